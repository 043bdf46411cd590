/** Stiffness in GPa, as independent codes give it for the same elements: FANS 0.6.2, and chfem for the iron. */
import { expect, test } from 'vitest';
import type { Homogenized, Stiffness } from '../../fem/solver.ts';
import type { Vec3 } from '../../geometry/grid.ts';
import { readImage } from '../../geometry/readers/index.ts';
import { voxelizeShape } from '../../geometry/shapes.ts';
import { expectClose, fromYoung, largest, STIFF, solverFor } from '../fem/cells.ts';
import { sharedData, testWithData } from '../support/needs.ts';

const CUBE: Vec3 = [100, 100, 100];

async function homogenized(
  size: Vec3,
  phase: Uint8Array,
  materials: readonly Stiffness[],
): Promise<Homogenized> {
  const result = await (
    await solverFor({ size, faces: 'periodic', phase }, materials, {}, 'auto', 2)
  ).homogenize();
  expect(result.converged).toBe(true);
  return result;
}

testWithData('cast iron', async () => {
  const { values } = await readImage(sharedData('ggg40_100.raw'), { size: CUBE });
  const phase = new Uint8Array(values).map((label) => (label === 87 ? 1 : 2));
  const { stiffness: c } = await homogenized(CUBE, phase, [fromYoung(39.7, 0.2225), fromYoung(210, 0.3)]);
  expectClose([c[1][1], c[0][1], c[2][1]], [233.1614, 94.1961, 92.8792], 0.003 * 233.1614);
});

testWithData('Berea sandstone', async () => {
  const { size, values } = await readImage(sharedData('berea_block00.mhd'));
  const { stiffness: c } = await homogenized(size, new Uint8Array(values).map(Math.sign), [STIFF]);
  expectClose([c[1][1], c[0][1], c[2][1]], [47.871, 5.895, 6.264], 0.003 * 47.871);
});

test('overlapping spheres on a body-centered cubic lattice', async () => {
  const phase = voxelizeShape({ kind: 'sphere-lattice', lattice: 'bcc', radius: 47.14 }, CUBE);
  const { stiffness: c, biot } = await homogenized(CUBE, phase, [fromYoung(50, 0.25)]);
  expectClose([c[0][0], c[0][1], c[3][3]], [28.376, 6.724, 10.387], 0.003 * 28.376);
  expectClose(biot, [0.582, 0.582, 0.582, 0, 0, 0], 0.003 * 0.582);
});

testWithData('loose fibers resist only along their axis', async () => {
  const size: Vec3 = [100, 100, 10];
  const { values } = await readImage(sharedData('fibers_100x100x10.raw'), { size });
  const { stiffness, compliance } = await homogenized(size, new Uint8Array(values).map(Math.sign), [STIFF]);
  expect(compliance).toBeNull();
  expect(largest([...stiffness[0], ...stiffness[1]])).toBeLessThan(1e-5 * stiffness[2][2]);
});
