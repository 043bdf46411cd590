import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isotropicStiffness, multiply } from '../../fem/materials.ts';
import { loadCase } from '../../src/case/load.ts';
import type { Overrides } from '../../src/case/overrides.ts';
import { type Results, run } from '../../src/index.ts';
import { scratchFolder } from '../support/scratch.ts';
import { readVtkFolder, testWithVtk } from '../support/vtk.ts';
import { SHAPE_CASE } from './examples.ts';

/** Every entry is coupled to every other. In GPa. */
const TRICLINIC = isotropicStiffness(30, 20).map((row, i) =>
  row.map((value, j) => value + ((i + 1) * (j + 1)) / 10),
);
const NO_PORES = { kind: 'sphere-lattice', lattice: 'sc', radius: '16 nm' };
const LONE_GRAIN = { ...NO_PORES, radius: '6 nm' };

const runWith = (set: Overrides, out?: string): Promise<Results> => run(SHAPE_CASE, { threads: 1, set, out });
const elastic = (set: Overrides, out?: string): Promise<Results> =>
  runWith({ study: 'elasticity', ...set }, out);

test('a block of an anisotropic solid returns its own stiffness, and the saved case loads back', async () => {
  const out = scratchFolder();
  const solid = { stiffness: { unit: 'GPa', values: TRICLINIC } };
  const load = { stress: { zz: '-5 MPa' } };
  const { stiffness = [] } = await elastic(
    { 'geometry.shape': NO_PORES, solid: { phases: { 1: solid } }, load },
    out,
  );
  for (const [n, value] of stiffness.flat().entries())
    expect(value / 1e9).toBeCloseTo(TRICLINIC.flat()[n], 4);
  const saved = await loadCase(join(out, 'case.yaml'));
  expect(saved.case).toMatchObject({ solid: { phases: { 1: solid } }, load: { stress: { zz: -5e6 } } });
});

test.each([
  [TRICLINIC.slice(1), /values.*needs 6 rows/],
  [TRICLINIC.with(2, [1, 2]), /row 3 has 2/],
  [TRICLINIC.with(0, TRICLINIC[0].with(3, 7)), /not symmetric: C14 is 7, but C41 is 0.4/],
  [isotropicStiffness(-5, 20), /not positive definite/],
])('a matrix that is no stiffness is refused (%#)', async (values, message) => {
  await expect(loadCase(SHAPE_CASE, { solid: { stiffness: { unit: 'GPa', values } } })).rejects.toThrow(
    message,
  );
});

test('a component is given as a strain or as a stress, not both', async () => {
  const load = { strain: { xx: 0, yy: 0 }, stress: { yy: '0 MPa' } };
  await expect(loadCase(SHAPE_CASE, { load })).rejects.toThrow(/both a strain and a stress for yy\./);
});

testWithVtk('a block between rigid walls pushes on them by ν/(1 − ν), and its fields say so', async () => {
  const out = scratchFolder();
  const load = { strain: { xx: 0, yy: 0 }, stress: { zz: '-6 MPa' } };
  const { strain, stress } = await elastic({ 'geometry.shape': NO_PORES, load }, out);
  expect(stress?.map((value) => value / 1e6)).toEqual(
    [-2, -2, -6, 0, 0, 0].map((value) => expect.closeTo(value, 4)),
  );
  expect(strain?.[2]).toBeCloseTo(-6e6 / 60e9, 9);
  const { ranges } = readVtkFolder(out).datasets['solid_0000.vti'].cellData.stress;
  expect(ranges[0].map((value) => value / 1e6)).toEqual([expect.closeTo(-2, 3), expect.closeTo(-2, 3)]);
});

testWithVtk('a restrained sample builds up the tension that undoes its shrinkage', async () => {
  const out = scratchFolder();
  const { states = [], stiffness = [] } = await runWith(
    { 'path.capillaryPressure': ['1 MPa'], 'load.strain': { xx: 0 } },
    out,
  );
  const [{ strain, stress, shrinkage }] = states;
  if (!strain || !stress || !shrinkage) throw new Error('The state has no response');
  expect([strain[0], ...stress.slice(1)]).toEqual([0, 0, 0, 0, 0, 0]);
  expect(stress[0]).toBeGreaterThan(0);
  const undoing = multiply(
    stiffness,
    strain.map((value, c) => value - shrinkage[c]),
  );
  for (const c of stress.keys()) expect(undoing[c]).toBeCloseTo(stress[c], 3);
  // The faces across y close in by the strain under the load, which Poisson's effect makes more than the shrinkage.
  const [least, most] = readVtkFolder(out).datasets['solid_0000.vti'].pointData.displacement.ranges[1];
  expect(strain[1]).toBeLessThan(1.1 * shrinkage[1]);
  expect(most - least).toBeGreaterThan(-0.999 * strain[1] * 16e-9);
});

test('a skeleton that falls apart responds only if every strain is given', async () => {
  const loose = await elastic({ 'geometry.shape': LONE_GRAIN, 'load.stress.xx': '1 MPa' });
  expect(loose).toMatchObject({ strain: null, stress: null });
  expect(loose.warnings.join()).toMatch(/response to the load is left empty/);
  const out = scratchFolder();
  const strain = { xx: 1e-3, yy: 0, zz: 0, yz: 0, xz: 0, xy: 0 };
  const held = await elastic({ 'geometry.shape': LONE_GRAIN, load: { strain } }, out);
  expect(Math.abs(Number(held.stress?.[0]))).toBeLessThan(1e-4 * 50e9 * strain.xx);
  expect(readdirSync(out)).toContain('solid_0000.vti');
});
