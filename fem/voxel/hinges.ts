/**
 * Bodies that meet only at an edge or a corner carry no load between them, in keeping with connectivity
 * through faces. On one grid they would share nodes there, so they are sorted into groups that do not.
 */
import { type Grid, voxelIndex } from '../../geometry/grid.ts';
import { Bodies } from './bodies.ts';

export interface Group {
  /** For each voxel, 1 if it belongs to the group. */
  readonly member: Uint8Array;
  readonly bodies: Bodies;
}

/** Nearly every rock gives one group. So does a cell without solid. */
export function groupsWithoutHinges(grid: Grid, skeleton: Uint8Array): Group[] {
  const all = new Bodies(grid, skeleton);
  const groupOf: number[] = [];
  for (const neighbors of all.list.length > 1 ? hingedNeighbors(all) : []) {
    const taken = new Set([...neighbors].map((body) => groupOf[body]));
    let group = 0;
    while (taken.has(group)) group++;
    groupOf.push(group);
  }
  const groups = [...new Set(groupOf)];
  if (groups.length < 2) return [{ member: skeleton, bodies: all }];
  return groups.map((group) => {
    const member = new Uint8Array(skeleton.length);
    all.forEachSegment((from, to, y, z, { body }) => {
      const row = voxelIndex(grid.size, 0, y, z);
      if (groupOf[body] === group) member.fill(1, row + from, row + to);
    });
    return { member, bodies: new Bodies(grid, member) };
  });
}

/** For each body, those that it shares a node with. */
function hingedNeighbors(bodies: Bodies): Set<number>[] {
  const [nx, ny, nz] = bodies.grid.size.map((n) => (bodies.grid.faces === 'periodic' ? n : n + 1));
  const firstOwner = new Int32Array(nx * ny * nz).fill(-1);
  const owners = new Map<number, Set<number>>();
  bodies.forEachSegment((from, to, y, z, { body }) => {
    for (let edge = 0; edge < 4; edge++) {
      const row = nx * (((y + (edge & 1)) % ny) + ny * ((z + (edge >> 1)) % nz));
      for (let x = from; x <= to; x++) {
        const node = row + (x % nx);
        if (firstOwner[node] < 0) firstOwner[node] = body;
        if (firstOwner[node] !== body)
          owners.set(node, (owners.get(node) ?? new Set([firstOwner[node]])).add(body));
      }
    }
  });
  const neighbors = bodies.list.map(() => new Set<number>());
  for (const sharing of owners.values())
    for (const a of sharing) for (const b of sharing) neighbors[a].add(b);
  return neighbors;
}
