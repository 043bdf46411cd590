import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drainedSaturations, entryBalls, poreRadii } from '../../geometry/drainage.ts';
import { type Vec3, type VoxelCell, voxelAt } from '../../geometry/grid.ts';
import { cellOf, cube, noisyCells, phaseAt, SEEDED, separation } from './helpers.ts';

const largest = (cell: VoxelCell) => entryBalls(cell, poreRadii(cell), 'largest-pore', 3);

test.each([
  ['periodic', [12, 12, 12]],
  ['periodic', [0, 12.5, 0]],
  ['mirror', [0, 24, 12]],
] as const)('the largest ball of a %s cell finds a spherical pore at %j', (faces, center) => {
  const grid = { size: cube(24), faces };
  const [ball, ...others] = largest(cellOf(grid.size, (...at) => separation(grid, at, center) >= 9, faces));
  expect(others).toEqual([]);
  expect(ball.center).toEqual(center);
  expect(Math.abs(ball.radius - 8.75)).toBeLessThanOrEqual(0.25);
});

test('of two equal pores the first is taken, and the ball in a ring stays in the ring', () => {
  const twins = cellOf([20, 10, 10], (x, y, z) => Math.hypot((x % 10) - 5, y - 5, z - 5) >= 4);
  expect(largest(twins)[0].center).toEqual([5, 5, 5]);
  const ring = cellOf(
    [20, 20, 5],
    (x, y, z) => z < 1 || z > 4 || Math.abs(Math.hypot(x - 10, y - 10) - 6) > 3,
  );
  const [{ center, radius }] = largest(ring);
  expect(phaseAt(ring, center)).toBe(0);
  expect(radius).toBe(1.5);
});

test('balls at the faces are those of a plain greedy search', () => {
  fc.assert(
    fc.property(noisyCells(9), (cell) => {
      fc.pre(cell.phase.includes(1));
      const radii = poreRadii(cell);
      const picked: { center: Vec3; radius: number }[] = [];
      for (const i of [...radii.keys()].sort((a, b) => radii[b] - radii[a])) {
        const [x, y, z] = voxelAt(cell.size, i);
        const center: Vec3 = [x + 0.5, y + 0.5, z + 0.5];
        const atFace = center.some((at, axis) => Math.min(at, cell.size[axis] - at) <= radii[i]);
        const isFree = picked.every(
          (ball) => separation(cell, ball.center, center) > ball.radius + radii[i] - 1e-6,
        );
        if (radii[i] >= 0.9 && atFace && isFree) picked.push({ center, radius: radii[i] });
      }
      expect(entryBalls(cell, radii, 'faces', 0.9)).toEqual(picked);
    }),
    SEEDED,
  );
});

test('a pore behind a throat drains only when the meniscus passes the throat', () => {
  const inPore = (x: number, y: number, z: number) =>
    Math.hypot(x, y - 10, z - 10) < 8 ||
    Math.hypot(x - 22, y - 10, z - 10) < 7 ||
    (x < 22 && Math.hypot(y - 10, z - 10) < 3.2);
  const cell = cellOf([32, 20, 20], (x, y, z) => !inPore(x, y, z), 'mirror');
  const radii = poreRadii(cell);
  const [above, before, after] = drainedSaturations(
    cell,
    radii,
    entryBalls(cell, radii, 'faces', 2),
    [9, 5, 2],
  );
  const [mouth, body, throat] = [(2 / 3) * 8 ** 3, (4 / 3) * 7 ** 3, 3.2 ** 2 * 7.7];
  expect(above).toBe(1);
  expect(Math.abs(before - (body + throat) / (mouth + body + throat))).toBeLessThan(0.02);
  expect(after).toBeLessThan(0.005);
});

test('a square channel keeps the liquid in its corners', () => {
  const cell = cellOf([41, 41, 1], (x, y) => x < 1 || y < 1);
  const radii = poreRadii(cell);
  const [saturation] = drainedSaturations(cell, radii, largest(cell), [15.5]);
  // In each corner: a square of side r, less what lies within r + ½ of its inner vertex.
  const [r, reach] = [15.5, 16];
  const beyondWalls = reach ** 2 * Math.acos(r / reach) - r * Math.sqrt(reach ** 2 - r ** 2);
  const corner = r ** 2 - (Math.PI * reach ** 2) / 4 + beyondWalls;
  expect(saturation).toBeCloseTo((4 * corner) / 40 ** 2, 2);
});

test('a cell with no pore has no balls, and one with no solid has a finite ball', () => {
  expect(largest(cellOf(cube(4), () => 1))).toEqual([]);
  expect(largest(cellOf(cube(8), () => 0))).toEqual([{ center: [4, 4, 4], radius: 2 }]);
});
