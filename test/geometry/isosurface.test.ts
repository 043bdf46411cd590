import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Grid, voxelAt, voxelCount } from '../../geometry/grid.ts';
import { isosurface } from '../../geometry/isosurface.ts';
import { sampler } from '../../geometry/sample.ts';
import { areaVectors, surfaceArea } from '../../geometry/surface-measures.ts';
import { cube, enclosedVolume, noisyCells, openEdges, SEEDED, separation } from './helpers.ts';

const ballField = (grid: Grid, at: number) =>
  Float32Array.from(
    { length: voxelCount(grid.size) },
    (_, i) => -separation(grid, voxelAt(grid.size, i), cube(at - 0.5)),
  );

test('a sphere is closed, with its area and with normals toward lower values', () => {
  const grid: Grid = { size: [24, 25, 26], faces: 'periodic' };
  const surface = isosurface(grid, ballField(grid, 12), -10);
  expect(openEdges(surface.triangles)).toEqual([]);
  expect(surfaceArea(surface) / (400 * Math.PI)).toBeCloseTo(1, 2);
  expect(Math.abs(enclosedVolume(surface) / ((4000 / 3) * Math.PI) - 1)).toBeLessThan(0.01);
});

test.each([
  ['periodic', 1],
  ['mirror', 1 / 8],
] as const)('a sphere on a corner of a %s cell is covered once', (faces, share) => {
  const grid: Grid = { size: [24, 25, 26], faces };
  expect(surfaceArea(isosurface(grid, ballField(grid, 0), -10)) / (share * 400 * Math.PI)).toBeCloseTo(1, 2);
});

test('on any field, points lie on the level, no triangle is empty, and only the faces cut the surface', () => {
  fc.assert(
    fc.property(noisyCells(5), fc.constantFrom(0.4, 0.5, 1), (cell, level) => {
      const field = Float32Array.from(cell.phase);
      const { points, triangles } = isosurface(cell, field, level);
      const valueAt = sampler(cell, field);
      const positions = Array.from({ length: points.length / 3 }, (_, p) =>
        points.subarray(3 * p, 3 * p + 3),
      );
      expect(positions.every(([x, y, z]) => Math.abs(valueAt(x, y, z) - level) < 2e-5)).toBe(true);
      expect(points.every((at, i) => at >= 0 && at <= cell.size[i % 3])).toBe(true);
      const areas = areaVectors(points, triangles);
      expect(areas.every((_, i) => i % 3 > 0 || Math.hypot(...areas.subarray(i, i + 3)) > 0)).toBe(true);
      const liesInFace = (edge: number[]) =>
        cell.size.some((n, k) => edge.every((p) => positions[p][k] % n === 0));
      expect(openEdges(triangles).every(liesInFace)).toBe(true);
    }),
    SEEDED,
  );
});
