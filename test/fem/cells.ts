import { expect, onTestFinished } from 'vitest';
import { isotropicStiffness, VOIGT_AXES } from '../../fem/materials.ts';
import type { ElasticSolver, Stiffness } from '../../fem/solver.ts';
import { createVoxelSolver, type VoxelSolverOptions } from '../../fem/voxel/solver.ts';
import {
  type Faces,
  type Vec3,
  type VoxelCell,
  voxelAt,
  voxelCount,
  voxelIndex,
  wrap,
} from '../../geometry/grid.ts';
import { uniformStream } from '../../geometry/random.ts';
import { engineFor } from '../support/engines.ts';

export const EXACT: VoxelSolverOptions = { precision: 'double', tolerance: 1e-9 };

export const fromYoung = (young: number, poisson: number): Stiffness =>
  isotropicStiffness(young / (3 - 6 * poisson), young / (2 + 2 * poisson));

export const STIFF = isotropicStiffness(37, 44);
export const SOFT = fromYoung(9, 0.35);

/** Diagonally dominant, and without any symmetry. */
export const TRICLINIC: Stiffness = [
  [60, 14, 9, 3, -5, 2],
  [14, 45, 11, -4, 2, 6],
  [9, 11, 80, 5, 7, -3],
  [3, -4, 5, 22, 2, -1],
  [-5, 2, 7, 2, 28, 3],
  [2, 6, -3, -1, 3, 17],
];

/** A solver that lasts as long as the test. Small cells use wasm, which needs no time to compile. */
export async function solverFor(
  cell: VoxelCell,
  materials: readonly Stiffness[],
  options: VoxelSolverOptions = EXACT,
  backend = 'wasm',
  threads = 1,
): Promise<ElasticSolver> {
  const solver = createVoxelSolver(await engineFor(backend, threads), cell, materials, options);
  onTestFinished(() => solver.dispose());
  return solver;
}

export function cellOf(
  size: Vec3,
  phaseAt: (x: number, y: number, z: number) => number | boolean,
  faces: Faces = 'periodic',
): VoxelCell {
  const phase = Uint8Array.from({ length: voxelCount(size) }, (_, i) => Number(phaseAt(...voxelAt(size, i))));
  return { size, faces, phase };
}

export function randomCell(
  size: Vec3,
  porosity: number,
  phases: number,
  seed: number,
  faces?: Faces,
): VoxelCell {
  const uniform = uniformStream(seed);
  return cellOf(size, () => (uniform() < porosity ? 0 : 1 + Math.floor(phases * uniform())), faces);
}

export function phaseAt({ size, faces, phase }: VoxelCell, x: number, y: number, z: number): number {
  return phase[voxelIndex(size, wrap(x, size[0], faces), wrap(y, size[1], faces), wrap(z, size[2], faces))];
}

/** The material seen in mirrors across the axes whose bits are set. */
export function reflected(material: Stiffness, axes: number): Stiffness {
  const signs = VOIGT_AXES.map(([a, b]) => (((axes >> a) ^ (axes >> b)) & 1 ? -1 : 1));
  return material.map((row, i) => row.map((value, j) => value * signs[i] * signs[j]));
}

/** The nodal forces of a uniform pressure on the staircase. */
export function pressureForces({ wall }: ElasticSolver, pressure: number): Float64Array {
  const forces = new Float64Array(wall.meshPoints.length);
  for (let t = 0; t < wall.triangles.length; t += 6) {
    const [a, b, c] = [0, 1, 2].map((k) => wall.meshPoints.subarray(3 * wall.triangles[t + k]));
    for (let axis = 0; axis < 3; axis++) {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      const normal = (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
      for (const point of new Set(wall.triangles.subarray(t, t + 6)))
        forces[3 * point + axis] -= (pressure * normal) / 4;
    }
  }
  return forces;
}

/** They balance neither in force nor in moment. */
export function randomForces({ wall }: ElasticSolver, seed: number): Float64Array {
  const uniform = uniformStream(seed);
  return wall.meshPoints.map(() => uniform() - 0.3);
}

export function meanTensor(field: Float32Array): number[] {
  const mean = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < field.length; i++) mean[i % 6] += (6 * field[i]) / field.length;
  return mean;
}

export function largest(values: ArrayLike<number>): number {
  return Array.from(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, allowed: number): void {
  expect(actual.length).toBe(expected.length);
  expect(largest(Array.from(actual, (value, i) => value - expected[i]))).toBeLessThanOrEqual(allowed);
}
