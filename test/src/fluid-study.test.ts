import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, run } from '../../src/index.ts';
import { formatResults } from '../../src/terminal/result-table.ts';
import { relativeError } from '../lbm/helpers.ts';
import { scratchFolder } from '../support/scratch.ts';
import { readVtkFolder, testWithVtk } from '../support/vtk.ts';

const options = { threads: 1 };
const box = (...size) => ({ shape: { kind: 'empty' }, size, voxel: '1 nm' });
const slit = { shape: { kind: 'slit-pore', normal: 'y', width: '20 nm' }, size: [2, 24, 1], voxel: '1 nm' };

test("a drop obeys Laplace's law in physical units, for an equation of state of the user's own", async () => {
  const { series } = await run(
    {
      study: 'fluid',
      geometry: { ...box(40, 40, 1), faces: 'mirror' },
      fluid: {
        eos: { pressure: 'rho*T/(1 - 2/21*rho) - 9/392*rho^2', packedDensity: 10.5 },
        reducedTemperature: 0.7,
      },
      start: { drops: [{ center: ['0 nm', '0 nm', '0 nm'], radius: '28 nm' }] },
      steps: 12_000,
      output: { every: 6000 },
    },
    options,
  );
  expect(series.map(({ step }) => step)).toEqual([0, 6000, 12_000]);
  const { pressureJump, dropRadius, contactAngle, peakSpeed } = series[2];
  expect(relativeError(pressureJump * dropRadius, 0.0728)).toBeLessThan(0.05);
  expect(contactAngle).toBeNull();
  expect(peakSpeed).toBeGreaterThan(0);
});

test('a flow near the speed of sound draws a warning', async () => {
  const fluid = { gravity: ['1e12 m/s^2', '0 m/s^2', '0 m/s^2'] };
  const { warnings } = await run(
    { study: 'fluid', geometry: box(4, 4, 1), fluid, start: { saturation: 1 }, steps: 400 },
    options,
  );
  expect(warnings).toEqual([expect.stringMatching(/speed of sound/)]);
});

test('noise starts at its saturation, and the same seed gives the same run', async () => {
  const seriesOf = async (seed) =>
    (
      await run(
        { study: 'fluid', geometry: box(48, 48, 1), start: { saturation: 0.3, seed }, steps: 400 },
        options,
      )
    ).series;
  const series = await seriesOf(1);
  expect(series).toHaveLength(21);
  expect(series[0].saturation).toBeCloseTo(0.3, 4);
  expect(series[20].saturation).toBeCloseTo(0.3, 1);
  expect(await seriesOf(1)).toEqual(series);
  expect(await seriesOf(2)).not.toEqual(series);
});

testWithVtk(
  'flow in a slit has the parabola of its viscosity, and shears the walls by its weight',
  async () => {
    const out = scratchFolder();
    const [gravity, width] = [1e10, 20e-9];
    const fluid = { gravity: [`${gravity} m/s^2`, '0 m/s^2', '0 m/s^2'] };
    const input = {
      study: 'fluid',
      geometry: slit,
      solid: { bulk: '2 GPa', shear: '1 GPa' },
      fluid,
      start: { saturation: 1 },
      steps: 4000,
      output: { every: 4000 },
    };
    const results = await run(input, { ...options, out });
    const { series, lattice, bodies } = results;
    const wallShear = (998.2 * gravity * width) / 2;
    expect(
      relativeError(series[1].peakSpeed, (wallShear * width) / (4 * lattice.liquidViscosity)),
    ).toBeLessThan(0.01);
    expect(relativeError(bodies[0].force[0], wallShear * 2 * 2e-18)).toBeLessThan(0.002);

    expect(formatResults(results)).toMatch(
      /Step +Time \[s\] +Saturation +Peak speed \[m\/s\]\n.*\n4000 .*\n\nNet force/,
    );

    const { datasets } = readVtkFolder(out);
    for (const end of datasets['interfaces_0001.vtp'].pointData.traction.ranges[0])
      expect(relativeError(end, wallShear)).toBeLessThan(0.01);
    // The body force in the solid makes its shear stress fall linearly to its middle; the outer voxels' centers lie at 3/4.
    expect(
      relativeError(datasets['solid_0001.vti'].cellData.stress.ranges[3][1], 0.75 * wallShear),
    ).toBeLessThan(0.01);
    expect(readFileSync(join(out, 'series.csv'), 'utf8')).toMatch(
      /^step,time \[s\],saturation \[-\],peakSpeed \[m\/s\]/,
    );
  },
);

test.each([
  [{ steps: undefined }, /steps: is missing/],
  [{ start: { drops: [{ radius: '8 um' }] } }, /start.drops: the surface of a drop does not show/],
  [{ start: undefined }, /start: is missing/],
  [{ study: 'drying', steps: undefined, start: undefined }, /solid: is missing/],
  [
    { fluid: { reducedTemperature: 1.2 } },
    /fluid.reducedTemperature: 1.2 does not work.*from 0\.56 to 0\.96/,
  ],
  [{ fluid: { acentricFactor: 'co2' } }, /acentricFactor: belongs to eos: peng-robinson/],
  [
    { fluid: { eos: { pressure: 'rho*T + exp(rho)', packedDensity: 1 } } },
    /fluid.eos.pressure: "exp\(rho\)" is not known/,
  ],
  [{ fluid: { eos: { pressure: 'rho*T', packedDensity: 1 } } }, /no critical point/],
  [{ fluid: { gravity: ['1e15 m/s^2', '0 m/s^2', '0 m/s^2'] } }, /fluid.gravity: it is too strong/],
  [{ geometry: box(4, 4, 4), fluid: { lattice: 'D2Q9' } }, /D2Q9 needs a cell that is one voxel thick/],
])('%j is refused', async (change, message) => {
  const error = await run(
    { study: 'fluid', geometry: slit, start: { saturation: 1 }, steps: 10, ...change },
    options,
  ).catch((failure) => failure);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
