import { describe, expect, test } from 'vitest';
import { isotropicStiffness, ZERO } from '../../fem/materials.ts';
import type { Vec3 } from '../../geometry/grid.ts';
import { testWithCompiler } from '../support/engines.ts';
import {
  cellOf,
  expectClose,
  largest,
  randomCell,
  randomForces,
  SOFT,
  STIFF,
  solverFor,
  TRICLINIC,
} from './cells.ts';

const porous = randomCell([9, 8, 7], 0.4, 2, 1);

/** Round pores that keep their size, whatever the cell's. */
const foam = (size: Vec3, faces?: 'mirror') =>
  cellOf(
    size,
    (x, y, z) => Math.sin(0.7 * x + 0.2 * z) + Math.sin(0.6 * y) + Math.sin(0.5 * z + 0.3 * y) < 1,
    faces,
  );

describe('engines', () => {
  test('any number of threads gives the same bits', async () => {
    const results = [];
    for (const threads of [1, 3]) {
      const solver = await solverFor(foam([29, 27, 26]), [STIFF], {}, 'auto', threads);
      const { stress, displacement } = await solver.deform([1, 0, 0, 0, 1, 0], randomForces(solver, 1));
      results.push([
        await solver.homogenize(),
        Buffer.from(stress.buffer).toString('base64'),
        largest(displacement),
      ]);
    }
    expect(results[1]).toEqual(results[0]);
  });

  testWithCompiler('the back ends agree', async () => {
    for (const [cell, material] of [
      [porous, STIFF],
      [{ ...porous, faces: 'mirror' }, TRICLINIC],
    ] as const) {
      const results = [];
      for (const backend of ['wasm', 'native']) {
        const solver = await solverFor(cell, [material, SOFT], { tolerance: 1e-4 }, backend);
        const { stiffness, biot } = await solver.homogenize();
        const { stress } = await solver.deform([0.01, 0, 0, 0, 0, 0], randomForces(solver, 1));
        results.push([...stiffness.flat(), ...biot, ...stress]);
      }
      expectClose(results[0], results[1], 1e-3);
    }
  });
});

describe('convergence', () => {
  test.each<[Vec3, 'mirror'?]>([
    [[16, 16, 16]],
    [[37, 31, 33]],
    [[129, 67, 1]],
    [[67, 3, 65], 'mirror'],
    [[1, 97, 50], 'mirror'],
  ])('few iterations serve a cell of %j', async (size, faces) => {
    const { converged, iterations } = await (
      await solverFor(foam(size, faces), [STIFF], {}, 'auto')
    ).homogenize();
    expect(converged).toBe(true);
    expect(Math.max(...iterations)).toBeLessThan(25);
  });

  test('a tolerance beyond single precision is reported, and the result is still good', async () => {
    const exact = await (await solverFor(porous, [STIFF, SOFT])).homogenize();
    const solver = await solverFor(porous, [STIFF, SOFT], { tolerance: 1e-10 });
    const { converged, stiffness, iterations } = await solver.homogenize();
    expect(converged).toBe(false);
    expect(Math.max(...iterations)).toBeLessThan(100);
    expectClose(stiffness.flat(), exact.stiffness.flat(), 1e-4);
    expect((await solver.deform(ZERO, randomForces(solver, 1))).converged).toBe(false);
  });

  test('single precision reaches a tolerance of 1e-5', async () => {
    const solver = await solverFor(foam([48, 48, 48]), [STIFF], { tolerance: 1e-5 }, 'auto');
    expect((await solver.deform([0, 0, 1, 0, 0, 0], randomForces(solver, 1))).converged).toBe(true);
  });

  test('progress rises to one, with a report for each iteration', async () => {
    const shares: number[] = [];
    const { iterations } = await (await solverFor(porous, [STIFF, SOFT], {})).homogenize((done) => {
      shares.push(done);
    });
    expect(shares.length).toBeGreaterThanOrEqual(iterations.reduce((a, b) => a + b));
    expect(shares.every((share, i) => share >= (shares[i - 1] ?? 0))).toBe(true);
    expect(shares.at(-1)).toBe(1);
  });

  test('an observer can stop a solve, which can then start again', async () => {
    const solver = await solverFor(porous, [STIFF, SOFT], {});
    const stop = async (done: number): Promise<void> => {
      if (done > 0.4) throw new Error('stopped');
    };
    await expect(solver.homogenize(stop)).rejects.toThrow('stopped');
    expect(await solver.homogenize()).toEqual(
      await (await solverFor(porous, [STIFF, SOFT], {})).homogenize(),
    );
  });
});

test('misuse gets a plain message', async () => {
  await expect(solverFor(porous, [STIFF])).rejects.toThrow('phase 1 has no material');
  await expect(solverFor(porous, [STIFF, isotropicStiffness(1, -1)])).rejects.toThrow('positive definite');
  await expect(solverFor(porous, [STIFF, SOFT], { tolerance: 0 })).rejects.toThrow('tolerance');
  const solver = await solverFor(porous, [STIFF, SOFT]);
  const forces = randomForces(solver, 1);
  expect(() => solver.meanStress(forces)).toThrow('homogenize');
  await expect(solver.deform(ZERO, forces.subarray(3))).rejects.toThrow('force components');
  await expect(
    solver.deform(
      ZERO,
      forces.map(() => Number.NaN),
    ),
  ).rejects.toThrow('not finite');
  await expect(solver.deform([1, 2, 3], forces)).rejects.toThrow('six finite numbers');
  solver.dispose();
  await expect(solver.homogenize()).rejects.toThrow('disposed');
});
