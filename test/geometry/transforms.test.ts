import { expect, test } from 'vitest';
import { components } from '../../geometry/connectivity.ts';
import { porosity } from '../../geometry/grid.ts';
import { cropImage } from '../../geometry/image.ts';
import { refineCell } from '../../geometry/refine.ts';
import { cellOf, cube, phaseAt, solidSphere, sum, unfolded } from './helpers.ts';

test('a crop keeps its values, type and spacing, and must lie in the image', () => {
  const image = {
    size: [4, 3, 2] as const,
    values: Int16Array.from({ length: 24 }, (_, i) => -i),
    voxel: 2,
    warnings: [],
  };
  expect(cropImage(image, [1, 1, 1], [2, 2, 1])).toEqual({
    ...image,
    size: [2, 2, 1],
    values: Int16Array.of(-17, -18, -21, -22),
  });
  expect(() => cropImage(image, [0, 2, 0], [1, 2, 1])).toThrow(/geometry\.crop.*along y/);
});

test.each([2, 3])(
  'a sphere refined by %d keeps its volume and is rounder than its repeated voxels',
  (factor) => {
    const coarse = solidSphere(7.3, 18);
    const fine = refineCell(coarse, factor);
    const exact = solidSphere(7.3 * factor, 18 * factor).phase;
    const repeated = cellOf(fine.size, (x, y, z) => phaseAt(coarse, [x / factor, y / factor, z / factor]));
    const wrong = (phase: Uint8Array) => sum(phase.map((value, i) => value ^ exact[i]));
    expect(Math.abs(porosity(fine) - porosity(coarse))).toBeLessThan(0.001);
    expect(wrong(fine.phase)).toBeLessThan(0.5 * wrong(repeated.phase));
  },
);

test.each([2, 3, 4])('a channel and a grain one voxel wide survive refining by %d', (factor) => {
  const cell = cellOf(cube(10), (x, y, z) =>
    z < 5 ? !(y === 2.5 && z === 2.5) : x === 3.5 && y === 3.5 && z === 7.5,
  );
  const fine = refineCell(cell, factor);
  expect(components(fine, fine.phase).parts).toHaveLength(2);
  const pores = components(
    fine,
    fine.phase.map((phase) => 1 - phase),
  ).parts;
  expect(pores.map((part) => part.spans)).toEqual([
    [true, false, false],
    [true, true, false],
  ]);
});

test('flat layers of several phases stay where they are', () => {
  const layers = (factor: number) =>
    cellOf([3 * factor, 2 * factor, 12 * factor], (_x, _y, z) => [0, 7, 2][Math.floor(z / factor / 4)]);
  expect(refineCell(layers(1), 3)).toEqual(layers(3));
});

test('cells of one phase stay so', () => {
  for (const phase of [0, 1])
    expect(
      new Set(
        refineCell(
          cellOf(cube(3), () => phase),
          2,
        ).phase,
      ),
    ).toEqual(new Set([phase]));
});

test('a mirror cell is refined like its unfolded cell', () => {
  const cell = cellOf([6, 7, 8], (x, y, z) => Math.hypot(x - 1, y, z - 2) < 4.6, 'mirror');
  expect(Buffer.compare(unfolded(refineCell(cell, 2)).phase, refineCell(unfolded(cell), 2).phase)).toBe(0);
});
