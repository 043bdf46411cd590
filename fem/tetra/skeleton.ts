/** The elements that carry load: every part that spans an axis or, if none does, the largest part. */
import type { Spans } from '../../geometry/connectivity.ts';
import type { Vec3 } from '../../geometry/grid.ts';
import type { MeshCell } from '../../geometry/mesh/mesh-cell.ts';
import { addIfIndependent, along, type Body } from '../body.ts';
import { type Adjacency, NONE } from './adjacency.ts';

export interface MeshSkeleton {
  /** Their own coordinates are those of the box, unrolled across periodic sides. */
  readonly bodies: readonly Body[];
  /** For each element, its body, or NONE in a floating grain. */
  readonly bodyOf: Int32Array;
  /** For each element, by how many cells along x, y and z it is shifted in its body. */
  readonly shifts: Int32Array;
  /** The elements of the skeleton, with neighbors close together. */
  readonly order: Uint32Array;
  readonly spans: Spans;
  readonly floatingGrains: number;
}

interface Part extends Body {
  readonly volume: number;
}

export function findMeshSkeleton(
  mesh: MeshCell,
  { partner, side }: Adjacency,
  volumes: Float64Array,
): MeshSkeleton {
  const { size } = mesh;
  const partOf = new Int32Array(volumes.length).fill(NONE);
  const shifts = new Int32Array(3 * volumes.length);
  const queue = new Uint32Array(volumes.length);
  const parts: Part[] = [];
  let reached = 0;

  /** An element that is reached at two shifts reveals a period. */
  function explore(seed: number): Part {
    const periods: Vec3[] = [];
    const sides = new Set<number>();
    const shift = new Int32Array(3);
    let volume = 0;
    partOf[seed] = parts.length;
    queue[reached++] = seed;
    for (let next = reached - 1; next < reached; next++) {
      const element = queue[next];
      volume += volumes[element];
      for (let face = 4 * element; face < 4 * element + 4; face++) {
        if (side[face] !== NONE && mesh.faces === 'mirror') sides.add(side[face]);
        if (partner[face] === NONE) continue;
        const beyond = partner[face] >> 2;
        for (let axis = 0; axis < 3; axis++) shift[axis] = shifts[3 * element + axis];
        if (side[face] !== NONE) shift[side[face] >> 1] += 2 * (side[face] & 1) - 1;
        if (partOf[beyond] === NONE) {
          partOf[beyond] = parts.length;
          shifts.set(shift, 3 * beyond);
          queue[reached++] = beyond;
          continue;
        }
        for (let axis = 0; axis < 3; axis++) shift[axis] -= shifts[3 * beyond + axis];
        if (shift[0] || shift[1] || shift[2]) addIfIndependent(periods, [shift[0], shift[1], shift[2]]);
      }
    }
    for (let axis = 0; axis < 3; axis++)
      if (sides.has(2 * axis) && sides.has(2 * axis + 1)) periods.push(along(axis, 2));
    return {
      volume,
      periods: periods.map(([x, y, z]) => [x * size[0], y * size[1], z * size[2]]),
      mirrors: [...sides].map((own) => ({ axis: own >> 1, position: (own & 1) * size[own >> 1] })),
    };
  }

  for (let seed = 0; seed < volumes.length; seed++) if (partOf[seed] === NONE) parts.push(explore(seed));
  const bodies = parts.filter((part) => part.periods.length > 0);
  if (bodies.length === 0 && parts.length > 0)
    bodies.push(parts.reduce((best, part) => (part.volume > best.volume ? part : best)));
  const bodyOfPart = parts.map((part) => bodies.indexOf(part));
  const bodyOf = partOf.map((part) => bodyOfPart[part]);
  const spansAxis = (axis: number): boolean =>
    bodies.some(({ periods }) => periods.some((period) => period[axis] !== 0));
  return {
    bodies,
    bodyOf,
    shifts,
    order: queue.filter((element) => bodyOf[element] !== NONE),
    spans: [spansAxis(0), spansAxis(1), spansAxis(2)],
    floatingGrains: parts.length - bodies.length,
  };
}
