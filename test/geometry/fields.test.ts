import { expect, test } from 'vitest';
import { type Grid, voxelAt } from '../../geometry/grid.ts';
import { sampler } from '../../geometry/sample.ts';
import { gaussianSmooth } from '../../geometry/smooth.ts';

const fieldOf = ({ size }: Grid, value: (center: number[]) => number) =>
  Float32Array.from({ length: size[0] * size[1] * size[2] }, (_, i) =>
    value(voxelAt(size, i).map((at) => at + 0.5)),
  );

test.each([
  ['periodic', 2, 0.7],
  ['mirror', 1, 0],
] as const)('smoothing damps a wave that fits a %s cell by exp(−k²σ²/2)', (faces, halfWaves, offset) => {
  const grid: Grid = { size: [10, 13, 16], faces };
  const k = grid.size.map((n) => (halfWaves * Math.PI) / n);
  const wave = fieldOf(grid, (at) =>
    at.reduce((product, x, axis) => product * Math.cos(k[axis] * x + offset), 1),
  );
  const damping = Math.exp(-0.5 * (1.5 * Math.hypot(...k)) ** 2);
  const errors = gaussianSmooth(grid, wave, 1.5).map((value, i) => Math.abs(value - damping * wave[i]));
  expect(Math.max(...errors)).toBeLessThan(1e-4);
});

test('sampling is exact for a trilinear field, and follows the faces beyond the cell', () => {
  const grid: Grid = { size: [4, 5, 6], faces: 'periodic' };
  const exact = ([x, y, z]: number[]) => x + 2 * y - z + x * y * z;
  const field = fieldOf(grid, exact);
  expect(sampler(grid, field)(1.2, 3.9, 2.5)).toBeCloseTo(exact([1.2, 3.9, 2.5]), 10);
  expect(sampler(grid, field)(1.2 - 8, 3.9 + 5, 2.5)).toBeCloseTo(exact([1.2, 3.9, 2.5]), 10);
  expect(sampler(grid, field)(0, 1, 1)).toBeCloseTo(exact([2, 1, 1]), 10);
  expect(sampler({ ...grid, faces: 'mirror' }, field)(-1.2, 6.1, 0)).toBeCloseTo(exact([1.2, 3.9, 0.5]), 10);
});
