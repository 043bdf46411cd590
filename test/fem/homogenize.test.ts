import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { IDENTITY, invert, multiply, ZERO } from '../../fem/materials.ts';
import type { Stiffness } from '../../fem/solver.ts';
import { type Faces, porosity, type Vec3, type VoxelCell } from '../../geometry/grid.ts';
import { exchange, leastEigenvalue, matrixOf, meanOver } from './bounds.ts';
import {
  cellOf,
  EXACT,
  expectClose,
  largest,
  phaseAt,
  randomCell,
  reflected,
  SOFT,
  STIFF,
  solverFor,
  TRICLINIC,
} from './cells.ts';

const homogenized = async (cell: VoxelCell, materials: readonly Stiffness[], options = EXACT) =>
  (await solverFor(cell, materials, options)).homogenize();

const edge = fc.integer({ min: 1, max: 7 });
const sizes = fc.tuple(edge, edge, edge);
const anyFaces = fc.constantFrom<Faces>('periodic', 'mirror');

describe('exact solutions', () => {
  test.each<[Vec3]>([[[1, 1, 1]], [[2, 1, 3]], [[7, 5, 3]]])(
    'a homogeneous cell of %j is its material',
    async (size) => {
      for (const material of [STIFF, TRICLINIC]) {
        const result = await homogenized(
          cellOf(size, () => 1),
          [material],
          {},
        );
        expectClose(result.stiffness.flat(), material.flat(), 1e-4);
        expect(result).toMatchObject({ biot: ZERO, biotModulus: null, converged: true });
        expectClose(result.compliance.flat(), inverse(matrixOf(material)).to1DArray(), 1e-7);
      }
    },
  );

  test.each([0, 1, 2])('layers normal to axis %i give the laminate formula', async (axis) => {
    const cell = cellOf([7, 7, 7], (...at) => [1, 1, 2, 1, 2, 2, 2][at[axis]]);
    for (const materials of [
      [STIFF, SOFT],
      [TRICLINIC, SOFT],
    ]) {
      const exact = exchange(
        meanOver(cell, (phase) => exchange(matrixOf(materials[phase - 1]), axis)),
        axis,
      );
      expectClose((await homogenized(cell, materials)).stiffness.flat(), exact.to1DArray(), 1e-9);
    }
  });

  test('250 anisotropic layers give the laminate formula', async () => {
    const materials = Array.from({ length: 250 }, (_, m) =>
      reflected(TRICLINIC, m % 8).map((row) => row.map((value) => value * (1 + (m % 11)))),
    );
    const cell = cellOf([250, 1, 2], (x) => x + 1);
    const exact = exchange(
      meanOver(cell, (phase) => exchange(matrixOf(materials[phase - 1]), 0)),
      0,
    );
    expectClose((await homogenized(cell, materials)).stiffness.flat(), exact.to1DArray(), 1e-8);
  });
});

describe('invariants', () => {
  test('the stiffness is symmetric, positive definite, and within Voigt and Reuss', async () => {
    const property = fc.asyncProperty(sizes, anyFaces, fc.nat(), async (size, faces, seed) => {
      const materials = [STIFF, SOFT, faces === 'periodic' ? TRICLINIC : SOFT];
      const cell = randomCell(size, 0, 3, seed, faces);
      const stiffness = matrixOf((await homogenized(cell, materials)).stiffness);
      const voigt = meanOver(cell, (phase) => matrixOf(materials[phase - 1]));
      const reuss = inverse(meanOver(cell, (phase) => inverse(matrixOf(materials[phase - 1]))));
      expect(stiffness.isSymmetric()).toBe(true);
      expect(leastEigenvalue(stiffness)).toBeGreaterThan(0);
      expect(leastEigenvalue(Matrix.sub(voigt, stiffness))).toBeGreaterThan(-1e-9);
      expect(leastEigenvalue(Matrix.sub(stiffness, reuss))).toBeGreaterThan(-1e-9);
    });
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test('the defaults come within 0.05 % at any porosity, and find every mechanism', async () => {
    const porosities = fc.constantFrom(0.2, 0.5, 0.6, 0.7, 0.9);
    const property = fc.asyncProperty(
      sizes,
      anyFaces,
      porosities,
      fc.nat(),
      async (size, faces, pores, seed) => {
        const cell = randomCell(size, pores, 2, seed, faces);
        const [rough, exact] = [
          await homogenized(cell, [STIFF, SOFT], {}),
          await homogenized(cell, [STIFF, SOFT]),
        ];
        expect([rough.converged, exact.converged]).toEqual([true, true]);
        expectClose(
          rough.stiffness.flat(),
          exact.stiffness.flat(),
          5e-4 * largest(exact.stiffness.flat()) + 1e-6,
        );
        expectClose(rough.biot, exact.biot, 5e-4);
        if (leastEigenvalue(matrixOf(exact.stiffness)) < 1e-9) expect(rough.compliance).toBeNull();
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 25 });
  });

  test('translating a periodic cell changes nothing', async () => {
    const cell = randomCell([7, 6, 5], 0.35, 2, 3);
    const moved = cellOf(cell.size, (x, y, z) => phaseAt(cell, x + 3, y + 1, z + 4));
    const [a, b] = [await homogenized(cell, [TRICLINIC, SOFT]), await homogenized(moved, [TRICLINIC, SOFT])];
    expectClose(
      [...a.stiffness.flat(), ...a.biot, a.biotModulus],
      [...b.stiffness.flat(), ...b.biot, b.biotModulus],
      1e-9,
    );
  });

  test.each([
    ['isotropic', [5, 4, 3], STIFF],
    ['anisotropic', [4, 3, 5], TRICLINIC],
    ['flat', [7, 6, 1], STIFF],
  ])('mirror faces equal the doubled periodic cell: %s', async (_, size: Vec3, material) => {
    const cell = randomCell(size, 0.25, 1, 4, 'mirror');
    const octant = (at: number[]): number =>
      at.reduce((bits, i, axis) => bits | (Number(i >= size[axis]) << axis), 0);
    const doubled = cellOf(
      [2 * size[0], 2 * size[1], 2 * size[2]],
      (...at) => phaseAt(cell, ...at) * (1 + octant(at)),
    );
    const a = await homogenized(cell, [material]);
    const b = await homogenized(
      doubled,
      Array.from({ length: 8 }, (_, axes) => reflected(material, axes)),
    );
    expectClose(
      [...a.stiffness.flat(), ...a.biot, a.biotModulus],
      [...b.stiffness.flat(), ...b.biot, b.biotModulus],
      1e-8,
    );
  });

  test('moduli in pascals scale the result', async () => {
    const cell = randomCell([6, 6, 6], 0.3, 1, 5);
    const a = await homogenized(cell, [STIFF], {});
    const b = await homogenized(cell, [STIFF.map((row) => row.map((value) => 1e9 * value))], {});
    expectClose(
      [...a.stiffness.flat(), a.biotModulus],
      [...b.stiffness.flat(), b.biotModulus].map((value) => value / 1e9),
      1e-4,
    );
  });
});

describe('Biot constants', () => {
  // A pore with a grain afloat in it, and a pore without.
  const cell = cellOf([9, 7, 6], (x, y, z) => {
    if (x === 2 && y === 2 && z === 2) return 1;
    return (x < 5 && y < 5 && z < 4) || (x === 7 && y > 3) ? 0 : 1 + ((x + y) % 2);
  });

  test.each([[STIFF], [TRICLINIC]])(
    'the pressure solve meets the identities of one phase',
    async (material) => {
      // A phase that differs by a trifle keeps the solver from using the identities itself.
      const twin = material.map((row) => row.map((value) => value * (1 + 1e-10)));
      for (const other of [material, twin]) {
        const solver = await solverFor(cell, [material, other]);
        const { stiffness, biot, biotModulus, iterations } = await solver.homogenize();
        const swelling = multiply(invert(material), IDENTITY);
        expect(iterations).toHaveLength(other === twin ? 7 : 6);
        expect(solver.floating).toEqual({ grains: 1, volumeFraction: 1 / cell.phase.length });
        expectClose(
          biot,
          multiply(stiffness, swelling).map((value, i) => IDENTITY[i] - value),
          1e-8,
        );
        const compliance = swelling.reduce(
          (sum, value, i) => sum + value * (biot[i] - porosity(cell) * IDENTITY[i]),
          0,
        );
        expect(biotModulus * compliance).toBeCloseTo(1, 7);
      }
    },
  );
});

describe('skeletons that give way', () => {
  const young = (9 * 37 * 44) / (3 * 37 + 44);
  const diagonal = (values: number[]): number[] => Matrix.diag(values).to1DArray();

  test('no solid', async () => {
    const result = await homogenized(
      cellOf([4, 3, 5], () => 0),
      [],
      {},
    );
    expect(result).toMatchObject({ biot: IDENTITY, biotModulus: null, compliance: null, converged: true });
    expect(largest(result.stiffness.flat())).toBe(0);
  });

  test.each<Faces>(['periodic', 'mirror'])(
    'a lone grain between %s faces has no stiffness',
    async (faces) => {
      const cell = cellOf([11, 11, 11], (x, y, z) => Math.hypot(x - 5, y - 5, z - 5) < 4, faces);
      const result = await homogenized(cell, [STIFF], {});
      expect(result).toMatchObject({ compliance: null, converged: true });
      expect(largest(result.stiffness.flat())).toBeLessThan(1e-6);
      expectClose(result.biot, IDENTITY, 1e-6);
      expect(result.biotModulus).toBeCloseTo(37 / (1 - porosity(cell)), 2);
    },
  );

  test.each<Faces>(['periodic', 'mirror'])(
    'columns hinged at their edges resist only along them: %s',
    async (faces) => {
      const checkerboard = cellOf([8, 8, 3], (x, y) => ((x >> 1) + (y >> 1)) % 2, faces);
      const solver = await solverFor(checkerboard, [STIFF], {});
      const result = await solver.homogenize();
      expect(solver.spans).toEqual([false, false, true]);
      expect(result).toMatchObject({ compliance: null, converged: true });
      expectClose(result.stiffness.flat(), diagonal([0, 0, young / 2, 0, 0, 0]), 1e-4);
    },
  );

  test('three separate rods span every axis and still have no compliance', async () => {
    const rods = cellOf(
      [6, 6, 6],
      (x, y, z) => (y === 0 && z === 0) || (x === 0 && z === 3) || (x === 3 && y === 3),
    );
    const solver = await solverFor(rods, [STIFF], {});
    const result = await solver.homogenize();
    expect(solver.spans).toEqual([true, true, true]);
    expect(result).toMatchObject({ compliance: null, converged: true });
    expectClose(result.stiffness.flat(), diagonal([young / 36, young / 36, young / 36, 0, 0, 0]), 1e-5);
  });

  test('a slanted plate spans every axis and still has no compliance', async () => {
    const solver = await solverFor(
      cellOf([8, 8, 8], (x, y, z) => (x + y + z) % 8 < 3),
      [STIFF],
      {},
    );
    const result = await solver.homogenize();
    expect(solver.spans).toEqual([true, true, true]);
    expect(result).toMatchObject({ compliance: null, converged: true });
    expect(largest(multiply(result.stiffness, [1, 1, 1, 2, 2, 2]))).toBeLessThan(1e-3);
  });
});
