import fc from 'fast-check';
import { expect, test } from 'vitest';
import { components, findSkeleton } from '../../geometry/connectivity.ts';
import { type VoxelCell, voxelAt, voxelIndex, wrap } from '../../geometry/grid.ts';
import { cellOf, cube, noisyCells, SEEDED, solidSphere, sum } from './helpers.ts';

/** Walks from one voxel through unbounded space, and notes where it meets an image of a voxel it has seen. */
function walk({ size, faces, phase }: VoxelCell, start: number) {
  const seenAt = new Map<number, readonly number[]>([[start, voxelAt(size, start)]]);
  const winds = [false, false, false];
  for (const position of seenAt.values()) {
    for (let step = 0; step < 6; step++) {
      const next = position.map((at, axis) => at + (axis === step >> 1 ? 2 * (step & 1) - 1 : 0));
      const [x, y, z] = next.map((at, axis) => wrap(at, size[axis], faces));
      const voxel = voxelIndex(size, x, y, z);
      if (phase[voxel] === 0) continue;
      if (!seenAt.has(voxel)) seenAt.set(voxel, next);
      for (const axis of [0, 1, 2]) winds[axis] ||= seenAt.get(voxel)?.[axis] !== next[axis];
    }
  }
  const voxels = [...seenAt.keys()];
  const touches = (axis: number, end: number) => voxels.some((voxel) => voxelAt(size, voxel)[axis] === end);
  return {
    voxels,
    spans: faces === 'periodic' ? winds : size.map((n, axis) => touches(axis, 0) && touches(axis, n - 1)),
  };
}

test('parts and spans equal those of a plain walk', () => {
  fc.assert(
    fc.property(noisyCells(7), (cell) => {
      const label = new Int32Array(cell.phase.length).fill(-1);
      const parts = [];
      for (let i = 0; i < label.length; i++) {
        if (cell.phase[i] === 0 || label[i] >= 0) continue;
        const { voxels, spans } = walk(cell, i);
        for (const voxel of voxels) label[voxel] = parts.length;
        parts.push({ voxels: voxels.length, spans });
      }
      expect(components(cell, cell.phase)).toEqual({ label, parts });
    }),
    { ...SEEDED, numRuns: 150 },
  );
});

test('a part that touches both periodic faces need not span', () => {
  const crank = cellOf(
    [6, 6, 3],
    (x, y, z) => z < 1 && ((y < 1 && x < 3) || (x === 2.5 && y < 3) || (y === 2.5 && x > 2)),
  );
  expect(findSkeleton(crank).spans).toEqual([false, false, false]);
  expect(findSkeleton({ ...crank, faces: 'mirror' }).spans).toEqual([true, false, false]);
});

test('the skeleton is every part that spans, however small', () => {
  const cell = cellOf(cube(8), (x, y, z) =>
    x < 1 && (y < 1 || y === 2.5) ? 2 : Math.min(x, y, z) > 4 && Math.max(x, y, z) < 7,
  );
  const { member, ...rest } = findSkeleton(cell);
  expect(rest).toEqual({ spans: [false, false, true], floatingGrains: 1, floatingVoxels: 27 });
  expect(sum(member)).toBe(16);
});

test('when nothing spans, the skeleton is the largest part', () => {
  const cell = solidSphere(3, 10);
  const sphere = cell.phase.slice();
  cell.phase[0] = 1;
  expect(findSkeleton(cell)).toEqual({
    member: sphere,
    spans: [false, false, false],
    floatingGrains: 1,
    floatingVoxels: 1,
  });
  expect(findSkeleton(solidSphere(0, 3)).floatingGrains).toBe(0);
});
