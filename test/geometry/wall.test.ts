import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findSkeleton } from '../../geometry/connectivity.ts';
import { type Vec3, type VoxelCell, voxelAt } from '../../geometry/grid.ts';
import type { Wall } from '../../geometry/surface.ts';
import { areaVectors, surfaceArea } from '../../geometry/surface-measures.ts';
import { voxelWall } from '../../geometry/wall.ts';
import {
  cellOf,
  cube,
  enclosedVolume,
  noisyCells,
  openEdges,
  phaseAt,
  SEEDED,
  solidSphere,
  sum,
  unfolded,
} from './helpers.ts';

const wallOf = (cell: VoxelCell) => voxelWall(cell, findSkeleton(cell).member);
const triple = (values: Float64Array, i: number) => [...values.subarray(3 * i, 3 * i + 3)];
const dot = (a: number[], b: number[]) => sum(a.map((value, k) => value * b[k]));

/** Each point's outward area vector, and its curvature ∂(area)/∂(volume) along that vector. */
function pointGeometry({ points, triangles, twin }: Wall) {
  const areas = areaVectors(points, triangles);
  const outward = new Float64Array(points.length);
  const areaGradient = new Float64Array(points.length);
  triangles.forEach((point, i) => {
    const t = Math.floor(i / 3);
    const area = triple(areas, t);
    const [b, c] = [1, 2].map((k) => triple(points, triangles[3 * t + ((i + k) % 3)]));
    for (let k = 0; k < 3; k++) {
      const [u, v] = [(k + 1) % 3, (k + 2) % 3];
      outward[3 * twin[point] + k] += area[k] / 3;
      areaGradient[3 * twin[point] + k] +=
        (area[u] * (c[v] - b[v]) - area[v] * (c[u] - b[u])) / (2 * Math.hypot(...area));
    }
  });
  const normals = Array.from(twin, (p) => triple(outward, p));
  return { normals, curvatures: normals.map((n, p) => dot(triple(areaGradient, twin[p]), n) / dot(n, n)) };
}

const rootMeanSquare = (values: number[]) =>
  Math.sqrt(sum(values.map((value) => value ** 2)) / values.length);

test.each([8, 12.3, 20])('a sphere of radius %d has its area, volume, normals and curvature', (radius) => {
  const n = 2 * Math.ceil(radius) + 2;
  const cell = solidSphere(radius, n);
  const wall = wallOf(cell);
  expect(Math.abs(surfaceArea(wall) / (4 * Math.PI * radius ** 2) - 1)).toBeLessThan(0.012);
  expect(enclosedVolume(wall) / sum(cell.phase)).toBeCloseTo(1, 3);
  const { normals, curvatures } = pointGeometry(wall);
  expect(rootMeanSquare(curvatures.map((curvature) => (curvature * radius) / 2 - 1))).toBeLessThan(0.2);
  const tilts = normals.map((normal, p) => {
    const radial = triple(wall.points, p).map((at) => at - n / 2);
    return Math.acos(Math.min(1, dot(normal, radial) / Math.hypot(...normal) / Math.hypot(...radial)));
  });
  expect(rootMeanSquare(tilts)).toBeLessThan((2 * Math.PI) / 180);
});

test.each([
  [1, 0, 0],
  [1, 1, 1],
  [1, 2, 3],
  [4, 0, 1],
])('planes of normal (%d, %d, %d) come out flat', (a, b, c) => {
  const n = 24;
  const wall = wallOf(cellOf(cube(n), (x, y, z) => (a * x + b * y + c * z + 0.25) % n < n / 2));
  expect(surfaceArea(wall) / (2 * n * n * Math.hypot(a, b, c))).toBeCloseTo(1, 3);
  expect(rootMeanSquare(pointGeometry(wall).curvatures)).toBeLessThan(0.01);
});

test.each<Vec3>([
  [1, 1, 1],
  [1, 1, 10],
  [2, 2, 10],
  [1, 10, 10],
  [1, 2, 9],
])('a grain or a pore of %d × %d × %d voxels neither collapses nor folds', (...extent) => {
  for (const isGrain of [true, false]) {
    const wall = wallOf(
      cellOf(cube(12), (...at) => at.every((x, k) => x > 1 && x < 1 + extent[k]) === isGrain),
    );
    const volume = extent[0] * extent[1] * extent[2] * (isGrain ? 1 : -1);
    expect(Math.abs(enclosedVolume(wall) / volume - 1)).toBeLessThan(0.1);
    const areas = areaVectors(wall.points, wall.triangles);
    const { normals } = pointGeometry(wall);
    expect(
      wall.triangles.every((point, i) => dot(triple(areas, Math.floor(i / 3)), normals[point]) > 0),
    ).toBe(true);
  }
});

test('the staircase has each solid-pore face once, facing the pore, and is closed across periodic faces', () => {
  fc.assert(
    fc.property(noisyCells(5), (cell) => {
      const skeleton = { ...cell, phase: findSkeleton(cell).member };
      const { meshPoints, triangles, twin, floating } = voxelWall(cell, skeleton.phase);
      const facesAtVoxels = Array.from(cell.phase, (phase, i) =>
        [0, 1, 2].filter(
          (axis) =>
            phaseAt(
              cell,
              voxelAt(cell.size, i).map((at, k) => at - Number(k === axis)),
            ) !== phase,
        ),
      );
      expect(triangles.length).toBe(6 * facesAtVoxels.flat().length);
      const areas = areaVectors(meshPoints, triangles);
      const sides = Array.from(floating, (floats, t) => {
        const beside = (side: number) =>
          [0, 1, 2].map(
            (k) =>
              sum([0, 1, 2].map((j) => meshPoints[3 * triangles[3 * t + j] + k])) / 3 +
              side * areas[3 * t + k],
          );
        return `${phaseAt(cell, beside(1))} ${phaseAt(cell, beside(-1))} ${phaseAt(skeleton, beside(-1)) + floats}`;
      });
      expect(sides.filter((found) => found !== '0 1 1')).toEqual([]);
      if (cell.faces === 'periodic') expect(openEdges(triangles.map((point) => twin[point]))).toEqual([]);
    }),
    SEEDED,
  );
});

test('copies move together, mirror faces hold their points, and floating grains share none', () => {
  fc.assert(
    fc.property(noisyCells(6), (cell) => {
      const { points, meshPoints, triangles, twin, floating } = wallOf(cell);
      const shift = points.map((at, i) => at - meshPoints[i]);
      expect(shift.every((moved) => Math.abs(moved) <= 0.75 + 1e-12)).toBe(true);
      expect(
        shift.every((moved, i) => Math.abs(moved - shift[3 * twin[Math.floor(i / 3)] + (i % 3)]) < 1e-12),
      ).toBe(true);
      if (cell.faces === 'mirror') {
        expect(shift.every((moved, i) => meshPoints[i] % cell.size[i % 3] !== 0 || moved === 0)).toBe(true);
      }
      const pointsOf = (floats: number) =>
        triangles.filter((_, i) => floating[Math.floor(i / 3)] === floats).map((p) => twin[p]);
      const ofSkeleton = new Set(pointsOf(0));
      expect(pointsOf(1).some((point) => ofSkeleton.has(point))).toBe(false);
    }),
    SEEDED,
  );
});

test('a mirror cell has an eighth of the wall of its unfolded cell', () => {
  const octant = cellOf([9, 10, 11], (x, y, z) => Math.hypot(x - 1.3, 1.2 * y, 0.9 * z - 0.4) < 7, 'mirror');
  expect((8 * surfaceArea(wallOf(octant))) / surfaceArea(wallOf(unfolded(octant)))).toBeCloseTo(1, 4);
});
