/** How forces at the wall's points reach the joints: through the shape functions of their faces. */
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
export function jointForces(model: Model, linked: MeshWall, forces: Float64Array): JointForces {
  const { mesh } = model;
  const { ofSlot, stride } = model.unknowns;
  const { wall, faceOf, placeOf, weights } = linked;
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
  if (mesh.nodesPerElement === 10) undoLumping(model, linked, forces, vector);
  return { vector, largest };
}

/**
 * The forces stand for a traction that was lumped on the wall's flat triangles. On a quadratic face with n
 * cuts, that gives the corners 1/n² of a uniform load, all of which belongs to the middles of the edges.
 */
function undoLumping(
  { mesh, unknowns: { ofSlot, stride } }: Model,
  { wall: { triangles, twin, points }, faces, cuts, areaShares }: MeshWall,
  forces: Float64Array,
  vector: Float64Array,
): void {
  const totals = new Float64Array(forces.length);
  for (let point = 0; point < twin.length; point++) {
    for (let c = 0, i = 3 * point; c < 3; c++, i++) {
      const isHeld = mesh.faces === 'mirror' && (points[i] === 0 || points[i] === mesh.size[c]);
      if (!isHeld) totals[3 * twin[point] + c] += forces[i];
    }
  }
  const perFace = 3 * cuts ** 2;
  faces.forEach((face, n) => {
    for (let c = 0; c < 3 && ofSlot[slotOf(mesh, face, 0)] !== NONE; c++) {
      let load = 0;
      for (let i = n * perFace; i < (n + 1) * perFace; i++)
        load += areaShares[i] * totals[3 * twin[triangles[i]] + c];
      for (let k = 0; k < 6; k++)
        vector[c * stride + ofSlot[slotOf(mesh, face, k)]] += (k < 3 ? -load : load) / perFace;
    }
  });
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
