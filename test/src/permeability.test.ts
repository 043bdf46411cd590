import { expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { formatResults } from '../../src/terminal/result-table.ts';
import { relativeError } from '../lbm/helpers.ts';
import { scratchFolder } from '../support/scratch.ts';
import { readVtkFolder, testWithVtk } from '../support/vtk.ts';

const slit = { shape: { kind: 'slit-pore', normal: 'y', width: '8 um' }, size: [12, 10, 1], voxel: '1 um' };
const POISEUILLE = (0.8 * 8e-6 ** 2) / 12;

test.each([
  ['pressure', 0.6],
  ['pressure', 2],
  ['body-force', 0.6],
  ['body-force', 2],
])("a slit has Poiseuille's permeability by %s at τ = %d, and none across it", async (drive, tau) => {
  const results = await run({ study: 'permeability', geometry: slit, drive, fluid: { tau } }, { threads: 1 });
  expect(relativeError(results.permeability.x, POISEUILLE)).toBeLessThan(2e-3);
  expect(results.permeability.y).toBe(0);
  expect(results.warnings).toEqual([expect.stringMatching(/do not run through the sample along y.* zero/)]);
  expect(formatResults(results)).toMatch(/mD\n +x +4\.2\d+e-12 +43\d\d/);
});

testWithVtk('the fields are those of a unit gradient and a unit viscosity', async () => {
  const out = scratchFolder();
  await run({ study: 'permeability', geometry: slit, axes: ['x'] }, { threads: 1, out });
  const { velocity, pressure } = readVtkFolder(out).datasets['fluid_0000.vti'].cellData;
  expect(relativeError(velocity.ranges[0][1], 8e-6 ** 2 / 8)).toBeLessThan(0.03);
  expect(relativeError(pressure.ranges[0][1], 11.5e-6)).toBeLessThan(1e-3);
});
