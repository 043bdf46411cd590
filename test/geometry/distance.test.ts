import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distanceTo } from '../../geometry/distance.ts';
import { voxelAt } from '../../geometry/grid.ts';
import { cube, noisyCells, SEEDED, separation } from './helpers.ts';

test('distances equal those found by brute force', () => {
  fc.assert(
    fc.property(noisyCells(9), (cell) => {
      const centers = Array.from(cell.phase, (_, i) => voxelAt(cell.size, i));
      const targets = centers.filter((_, i) => cell.phase[i] !== 0);
      const direct = centers.map((from) => Math.min(...targets.map((to) => separation(cell, from, to))));
      expect(distanceTo(cell, cell.phase)).toEqual(Float32Array.from(direct));
    }),
    SEEDED,
  );
});

test('with no target, every distance is infinite', () => {
  expect([...distanceTo({ size: cube(2), faces: 'periodic' }, new Uint8Array(8))]).toEqual(
    Array(8).fill(Infinity),
  );
});
