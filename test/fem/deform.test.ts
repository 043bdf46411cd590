import fc from 'fast-check';
import { EigenvalueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { IDENTITY, multiply, VOIGT_AXES, voigtIndex, ZERO } from '../../fem/materials.ts';
import type { ElasticSolver, VoxelFields } from '../../fem/solver.ts';
import { type Faces, porosity, type Vec3, voxelAt, voxelIndex } from '../../geometry/grid.ts';
import {
  cellOf,
  expectClose,
  largest,
  meanTensor,
  phaseAt,
  pressureForces,
  randomCell,
  randomForces,
  SOFT,
  STIFF,
  solverFor,
  TRICLINIC,
} from './cells.ts';

const STRAIN = [0.01, -0.02, 0.005, 0.03, -0.01, 0.02];
const FACES: Faces[] = ['periodic', 'mirror'];
const AXES = [0, 1, 2];

function displacementAt({ size, displacement }: VoxelFields, x: number, y: number, z: number): Float32Array {
  const corner = voxelIndex([size[0] + 1, size[1] + 1, size[2] + 1], x, y, z);
  return displacement.subarray(3 * corner, 3 * corner + 3);
}

const tensorAt = (field: Float32Array, voxel: number): number[] => [
  ...field.subarray(6 * voxel, 6 * voxel + 6),
];

test('the mean stress of forces needs no solve, whatever the skeleton and however unbalanced they are', async () => {
  const edge = fc.integer({ min: 1, max: 7 });
  const cells = fc
    .tuple(
      fc.tuple(edge, edge, edge),
      fc.constantFrom(0.2, 0.5, 0.65, 0.8),
      fc.nat(),
      fc.constantFrom(...FACES),
    )
    .map(([size, pores, seed, faces]) => randomCell(size, pores, 2, seed, faces));
  const property = fc.asyncProperty(cells, async (cell) => {
    const solver = await solverFor(cell, [STIFF, SOFT]);
    await solver.homogenize();
    const forces = randomForces(solver, 1);
    const fields = await solver.deform(ZERO, forces);
    expect(fields.converged).toBe(true);
    expect(largest(fields.displacement)).toBeLessThan(100);
    // Shear stresses cancel between the box and its mirror images.
    const mean = meanTensor(fields.stress).map((value, i) =>
      cell.faces === 'mirror' ? IDENTITY[i] * value : value,
    );
    expectClose(solver.meanStress(forces), mean, 1e-6);
  });
  await fc.assert(property, { seed: 3, numRuns: 25 });
});

test.each(FACES)('a pore pressure on %s walls gives the Biot constants of several phases', async (faces) => {
  const cell = cellOf(
    [7, 6, 5],
    (x, y, z) => (Math.hypot(x - 2, y - 1, z - 2) < 2.5 ? 0 : 1 + ((x * y + z) % 2)),
    faces,
  );
  const solver = await solverFor(cell, [TRICLINIC, SOFT]);
  const { biot, biotModulus } = await solver.homogenize();
  const forces = pressureForces(solver, 1);
  expectClose(
    solver.meanStress(forces),
    biot.map((value, i) => porosity(cell) * IDENTITY[i] - value),
    1e-8,
  );
  const strain = meanTensor((await solver.deform(ZERO, forces)).strain);
  expect(-(strain[0] + strain[1] + strain[2]) * biotModulus).toBeCloseTo(1, 6);
});

test.each(FACES)('two loads do the same work on each other between %s faces', async (faces) => {
  const phase = (...at: number[]): number =>
    Math.hypot(at[0] - 3, at[1] - 2, at[2] - 3) < 2 ? 0 : 1 + (at[0] % 2);
  const solver = await solverFor(cellOf([6, 5, 7], phase, faces), [TRICLINIC, SOFT]);
  const work = (forces: Float64Array, fields: VoxelFields, { wall }: ElasticSolver): number =>
    forces.reduce((sum, force, i) => {
      const [x, y, z] = wall.meshPoints.subarray(i - (i % 3));
      return sum + force * displacementAt(fields, x, y, z)[i % 3];
    }, 0);
  const [a, b] = [randomForces(solver, 1), randomForces(solver, 2)];
  const [underA, underB] = await Promise.all([solver.deform(ZERO, a), solver.deform(ZERO, b)]);
  expect(work(a, underB, solver) / work(b, underA, solver)).toBeCloseTo(1, 5);
});

test.each([
  ['inside the box', 6],
  ['across periodic faces', 1],
])('a lone sphere %s shrinks uniformly under pressure', async (_, center) => {
  const offset = (i: number): number => ((i - center + 18) % 12) - 6;
  const cell = cellOf([12, 12, 12], (...at) => Math.hypot(...at.map((i) => offset(i + 0.5))) < 4.5);
  const solver = await solverFor(cell, [STIFF.map((row) => row.map((value) => 1e9 * value))], {});
  const fields = await solver.deform(ZERO, pressureForces(solver, 1e3));
  const strain = -1e3 / (3 * 37e9);
  expect(fields.converged).toBe(true);
  cell.phase.forEach((solid, voxel) => {
    const at = voxelAt(cell.size, voxel);
    expectClose(
      tensorAt(fields.stress, voxel),
      IDENTITY.map((one) => -1e3 * one * solid),
      10,
    );
    if (solid)
      expectClose(
        displacementAt(fields, ...at),
        at.map((i) => strain * offset(i)),
        -0.02 * strain,
      );
  });
});

test('strain, stress and principal stress follow from the displacement', async () => {
  const cell = randomCell([9, 4, 5], 0.3, 2, 7);
  const materials = [TRICLINIC, SOFT];
  const solver = await solverFor(cell, materials, {});
  const fields = await solver.deform(STRAIN, randomForces(solver, 1));
  fields.skeleton.forEach((member, voxel) => {
    const [x, y, z] = voxelAt(cell.size, voxel);
    const gradient = (c: number, axis: number): number =>
      [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, k) => {
        const value = displacementAt(fields, x + (k & 1), y + ((k >> 1) & 1), z + (k >> 2))[c];
        return sum + ((k >> axis) & 1 ? value : -value) / 4;
      }, 0);
    const strain = VOIGT_AXES.map(([a, b]) => member * (gradient(a, b) + (a === b ? 0 : gradient(b, a))));
    const stress = member ? multiply(materials[cell.phase[voxel] - 1], strain) : ZERO;
    const tensor = AXES.map((a) => AXES.map((b) => stress[voigtIndex(a, b)]));
    expectClose(tensorAt(fields.strain, voxel), strain, 1e-6);
    expectClose(tensorAt(fields.stress, voxel), stress, 1e-4);
    const principal = Math.max(...new EigenvalueDecomposition(tensor).realEigenvalues);
    expectClose([fields.largestPrincipalStress[voxel]], [principal], 1e-4);
  });
});

test.each([
  [[1, 1, 1, 0, 0, 0], 111],
  [[1, 1, -2, 0, 0, 0], 88],
  [[-1, 2, -1, 0, 0, 0], 176],
  [[0, 0, 0, 0, 0, 0], 0],
])('the largest principal stress holds where eigenvalues meet: strain %j', async (strain, expected) => {
  const solver = await solverFor(
    cellOf([2, 2, 2], () => 1),
    [STIFF],
    {},
  );
  expect((await solver.deform(strain, new Float64Array())).largestPrincipalStress[0]).toBeCloseTo(
    expected,
    4,
  );
});

test('mirror faces deform like the doubled periodic cell, in shear too', async () => {
  const size: Vec3 = [5, 4, 3];
  const cell = randomCell(size, 0.2, 2, 8, 'mirror');
  const doubled = cellOf([10, 8, 6], (...at) => phaseAt(cell, ...at));
  const [half, whole] = await Promise.all(
    [cell, doubled].map(async (sample) => {
      const solver = await solverFor(sample, [STIFF, SOFT]);
      return solver.deform(STRAIN, pressureForces(solver, 0.5));
    }),
  );
  half.skeleton.forEach((_, voxel) => {
    const at = voxelAt(size, voxel);
    expectClose(tensorAt(half.stress, voxel), tensorAt(whole.stress, voxelIndex(doubled.size, ...at)), 1e-6);
    expectClose(displacementAt(half, ...at), displacementAt(whole, ...at), 1e-7);
  });
});

test('forces on a floating grain are ignored, even where it touches the skeleton', async () => {
  // The grain meets the stub on the plate along an edge.
  const cell = cellOf([5, 5, 6], (x, y, z) => z === 0 || (y === 2 && x === z && z < 3));
  const solver = await solverFor(cell, [STIFF]);
  await solver.homogenize();
  const { triangles, floating } = solver.wall;
  const forces = randomForces(solver, 1).map((force, i) =>
    floating[Math.floor(triangles.indexOf(Math.floor(i / 3)) / 3)] ? force : 0,
  );
  expect(largest(forces)).toBeGreaterThan(0);
  expect(largest(solver.meanStress(forces))).toBe(0);
  expect(largest((await solver.deform(ZERO, forces)).displacement)).toBe(0);
});

test('the default tolerance gives the stress field to 1 %', async () => {
  const cell = randomCell([13, 11, 12], 0.45, 1, 9);
  const [rough, exact] = await Promise.all(
    [await solverFor(cell, [STIFF], {}), await solverFor(cell, [STIFF])].map((solver) =>
      solver.deform(STRAIN, pressureForces(solver, 1)),
    ),
  );
  expectClose(rough.stress, exact.stress, 0.01 * largest(exact.stress));
});

test.each(FACES)('forces that the body force cancels deform nothing between %s faces', async (faces) => {
  // Every node of the plate is on the wall, and gets a force in proportion to its mass.
  const solver = await solverFor(
    cellOf([21, 19, 5], (_x, _y, z) => z === 2, faces),
    [STIFF],
    {},
  );
  const forces = pressureForces(solver, 0.3).map((force, i) => Math.abs(force) * (i % 3 === 2 ? 1 : 0));
  const fields = await solver.deform(ZERO, forces);
  expect(fields.converged).toBe(true);
  expect(largest(fields.stress)).toBeLessThan(1e-4);
  expect(largest(fields.displacement)).toBeLessThan(1e-4);
});
