/** How forces at the wall's points reach the joints: through the shape functions, so that they do the same work. */
import { checkForceCount, checkLargestForce } from '../guards.ts';
import { NONE, slotOf } from './adjacency.ts';
import type { Model } from './assembly.ts';
import { nodesPerFace } from './element.ts';
import type { MeshWall } from './wall.ts';

export interface JointForces {
  readonly vector: Float64Array;
  /** The largest component at a point of the skeleton. */
  readonly largest: number;
}

/** Forces on floating grains are ignored. Throws unless the forces fit the wall. */
export function jointForces(
  { mesh, unknowns: { ofSlot, stride } }: Model,
  { wall, faceOf, placeOf, weights }: MeshWall,
  forces: Float64Array,
): JointForces {
  checkForceCount(wall, forces);
  const vector = new Float64Array(3 * stride);
  let largest = 0;
  for (let point = 0; point < faceOf.length; point++) {
    if (ofSlot[slotOf(mesh, faceOf[point], 0)] === NONE) continue;
    const own = weights[placeOf[point]];
    for (let c = 0; c < 3; c++) largest = Math.max(largest, Math.abs(forces[3 * point + c]));
    for (let k = 0; k < own.length; k++) {
      const joint = ofSlot[slotOf(mesh, faceOf[point], k)];
      for (let c = 0; c < 3; c++) vector[c * stride + joint] += own[k] * forces[3 * point + c];
    }
  }
  checkLargestForce(largest);
  return { vector, largest };
}

/** The positions in a vector that wall forces can reach. */
export function wallUnknowns(
  { mesh, unknowns: { ofSlot, stride } }: Model,
  wallFaces: Uint32Array,
): Uint32Array {
  const joints = new Set<number>();
  for (const face of wallFaces) {
    for (let k = 0; k < nodesPerFace(mesh); k++) joints.add(ofSlot[slotOf(mesh, face, k)]);
  }
  joints.delete(NONE);
  return Uint32Array.from([0, 1, 2].flatMap((c) => Array.from(joints, (joint) => c * stride + joint)));
}
