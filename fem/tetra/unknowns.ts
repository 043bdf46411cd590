/** Numbers the skeleton's joints: the nodes that carry unknowns, with periodic copies merged and hinges split. */
import type { MeshCell } from '../../geometry/mesh/mesh-cell.ts';
import { strideOf } from '../sparse/sliced-matrix.ts';
import { type Adjacency, NONE, slotOf } from './adjacency.ts';
import { nodesPerFace } from './element.ts';
import type { MeshSkeleton } from './skeleton.ts';

export interface Unknowns {
  readonly count: number;
  /** The joints at the corners of elements come first. */
  readonly corners: number;
  /** Component c of joint n is at c × stride + n in a vector. */
  readonly stride: number;
  /** For each slot, its joint, or NONE in a floating grain. */
  readonly ofSlot: Int32Array;
  readonly bodyOf: Int32Array;
  /** In the coordinates of the joint's body. */
  readonly positions: Float64Array;
  /** For each joint, a bit for each axis across which it lies on a mirror. */
  readonly mirrors: Uint8Array;
}

/** Within this many joints, those with equally many elements go together, so that slices need little padding. */
const WINDOW = 1024;

export function numberUnknowns(mesh: MeshCell, { joint, side }: Adjacency, skeleton: MeshSkeleton): Unknowns {
  const { nodesPerElement: nodes, elements, points, size } = mesh;
  const valence = new Uint32Array(joint.length);
  const [atCorners, onEdges]: number[][] = [[], []];
  for (const element of skeleton.order) {
    for (let a = 0; a < nodes; a++) {
      const first = joint[nodes * element + a];
      if (valence[first]++ === 0) (a < 4 ? atCorners : onEdges).push(first);
    }
  }
  const firstSlots = [atCorners, onEdges].flatMap((slots) =>
    Array.from({ length: Math.ceil(slots.length / WINDOW) }, (_, w) =>
      slots.slice(w * WINDOW, (w + 1) * WINDOW).sort((a, b) => valence[b] - valence[a]),
    ).flat(),
  );
  const count = firstSlots.length;
  const ofSlot = new Int32Array(joint.length).fill(NONE);
  const bodyOf = new Int32Array(count);
  const positions = new Float64Array(3 * count);
  firstSlots.forEach((slot, n) => {
    const element = Math.floor(slot / nodes);
    ofSlot[slot] = n;
    bodyOf[n] = skeleton.bodyOf[element];
    for (let c = 0; c < 3; c++)
      positions[3 * n + c] = points[3 * elements[slot] + c] + size[c] * skeleton.shifts[3 * element + c];
  });
  for (let slot = 0; slot < joint.length; slot++) ofSlot[slot] = ofSlot[joint[slot]];

  const mirrors = new Uint8Array(count);
  for (let face = 0; mesh.faces === 'mirror' && face < side.length; face++) {
    if (side[face] === NONE || skeleton.bodyOf[face >> 2] === NONE) continue;
    for (let k = 0; k < nodesPerFace(mesh); k++)
      mirrors[ofSlot[slotOf(mesh, face, k)]] |= 1 << (side[face] >> 1);
  }
  return { count, corners: atCorners.length, stride: strideOf(count), ofSlot, bodyOf, positions, mirrors };
}
