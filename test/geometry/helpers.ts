import fc from 'fast-check';
import {
  type Faces,
  type Grid,
  type Vec3,
  type VoxelCell,
  voxelAt,
  voxelCount,
  voxelIndex,
  wrap,
} from '../../geometry/grid.ts';
import { uniformStream } from '../../geometry/random.ts';
import type { Surface } from '../../geometry/surface.ts';
import { areaVectors } from '../../geometry/surface-measures.ts';

export const SEEDED = { seed: 1, numRuns: 60 };

export const cube = (n: number): Vec3 => [n, n, n];

/** `phaseAt` is given the center of each voxel. */
export function cellOf(
  size: Vec3,
  phaseAt: (x: number, y: number, z: number) => boolean | number,
  faces: Faces = 'periodic',
): VoxelCell {
  const phase = new Uint8Array(voxelCount(size));
  for (let i = 0; i < phase.length; i++) {
    const [x, y, z] = voxelAt(size, i);
    phase[i] = Number(phaseAt(x + 0.5, y + 0.5, z + 0.5));
  }
  return { size, faces, phase };
}

export const solidSphere = (radius: number, n: number): VoxelCell =>
  cellOf(cube(n), (x, y, z) => Math.hypot(x - n / 2, y - n / 2, z - n / 2) < radius);

export function noisyCells(longest: number): fc.Arbitrary<VoxelCell> {
  const edge = fc.integer({ min: 1, max: longest });
  return fc
    .tuple(
      fc.tuple(edge, edge, edge),
      fc.constantFrom<Faces>('periodic', 'mirror'),
      fc.constantFrom(0.03, 0.3, 0.5, 0.8),
      fc.nat(),
    )
    .map(([size, faces, solidShare, seed]) => {
      const uniform = uniformStream(seed);
      return cellOf(size, () => uniform() < solidShare, faces);
    });
}

export function phaseAt({ size, faces, phase }: VoxelCell, position: readonly number[]): number {
  const [x, y, z] = position.map((at, axis) => wrap(Math.floor(at), size[axis], faces));
  return phase[voxelIndex(size, x, y, z)];
}

/** The periodic cell that a cell and its mirror images make up. */
export const unfolded = (cell: VoxelCell): VoxelCell =>
  cellOf([2 * cell.size[0], 2 * cell.size[1], 2 * cell.size[2]], (...position) => phaseAt(cell, position));

export function separation({ size, faces }: Grid, a: Vec3, b: Vec3): number {
  const gaps = a.map((at, axis) => Math.abs(at - b[axis]));
  return Math.hypot(
    ...gaps.map((gap, axis) => (faces === 'periodic' ? Math.min(gap, size[axis] - gap) : gap)),
  );
}

export const sum = (values: Iterable<number>): number =>
  [...values].reduce((total, value) => total + value, 0);

/** By the divergence theorem; positive when the normals point outward. */
export function enclosedVolume({ points, triangles }: Surface): number {
  return sum(
    areaVectors(points, triangles).map(
      (area, i) => (area * points[3 * triangles[i - (i % 3)] + (i % 3)]) / 3,
    ),
  );
}

/** The edges that are not run through as often in one direction as in the other. */
export function openEdges(triangles: Uint32Array): number[][] {
  const balance = new Map<string, number>();
  triangles.forEach((from, i) => {
    const to = triangles[i % 3 === 2 ? i - 2 : i + 1];
    const key = `${Math.min(from, to)} ${Math.max(from, to)}`;
    balance.set(key, (balance.get(key) ?? 0) + Math.sign(to - from));
  });
  return [...balance].filter(([, count]) => count !== 0).map(([key]) => key.split(' ').map(Number));
}
