import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../geometry/input-error.ts';
import { loadCase } from '../../src/case/load.ts';
import { type OutputFolder, openOutputFolder, type StateFields } from '../../src/output/folder.ts';
import { formatStatesCsv } from '../../src/output/states-csv.ts';
import { writeDataset } from '../../src/output/vtk/appended.ts';
import { imageDataset } from '../../src/output/vtk/image.ts';
import { RunError } from '../../src/run-error.ts';
import { scratchFolder } from '../support/scratch.ts';
import { readVtkFolder, testWithVtk } from '../support/vtk.ts';
import { SHAPE_CASE, STATE } from './examples.ts';

const GRID = { size: [2, 3, 4], voxel: 0.25 } as const;
const VOXELS = 24;
const CORNERS = 60;

const repeated = (tuple: readonly number[], times: number): Float32Array =>
  new Float32Array(tuple.length * times).map((_, i) => tuple[i % tuple.length]);

const FIELDS: Required<StateFields> = {
  fluid: [{ name: 'a "name" <with> & markup', values: new Uint8Array(VOXELS).map((_, i) => i) }],
  interfaces: {
    points: new Float64Array([0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0, 4]),
    triangles: new Uint32Array([0, 1, 2, 0, 1, 3]),
    cellData: [{ name: 'class', values: new Int32Array([-1, 2]) }],
  },
  solid: {
    size: GRID.size,
    skeleton: new Uint8Array(VOXELS).fill(1),
    displacement: repeated([4, 8, 12], CORNERS),
    strain: repeated([1, 2, 3, 4, 5, 6], VOXELS),
    stress: repeated([1, 2, 3, 4, 5, 6], VOXELS),
    largestPrincipalStress: repeated([7], VOXELS),
    converged: true,
  },
};

async function open(folder: string): Promise<OutputFolder> {
  return openOutputFolder(folder, (await loadCase(SHAPE_CASE)).case);
}

testWithVtk('VTK reads the states, lined up in meters and with tensors in its own order', async () => {
  const folder = scratchFolder();
  const output = await open(folder);
  await output.writeFields(0, GRID, FIELDS);
  await output.writeFields(2, GRID, {
    interfaces: { points: new Float64Array(), triangles: new Uint32Array() },
  });
  // One array is exactly one compression block long, and the other ends in a partial block.
  await writeDataset(
    join(folder, 'large.vti'),
    imageDataset([64, 64, 64], 1e-9, {
      cellData: [{ name: 'index', values: new Float32Array(64 ** 3).map((_, i) => i) }],
      pointData: [{ name: 'index', values: new Float64Array(65 ** 3).map((_, i) => i) }],
    }),
  );
  const { datasets, collections } = readVtkFolder(folder);

  expect(collections['interfaces.pvd']).toEqual([
    { timestep: 0, file: 'interfaces_0000.vtp' },
    { timestep: 2, file: 'interfaces_0002.vtp' },
  ]);
  const [fluid, surface, solid] = ['fluid', 'interfaces', 'solid'].map(
    (series) => datasets[collections[`${series}.pvd`][0].file],
  );
  for (const { bounds } of [fluid, surface, solid]) expect(bounds).toEqual([0, 0.5, 0, 0.75, 0, 1]);
  expect(fluid.cellData[FIELDS.fluid[0].name].ranges).toEqual([[0, 23]]);
  expect(surface).toMatchObject({ points: 4, cells: 2, cellData: { class: { ranges: [[-1, 2]] } } });
  expect(datasets['interfaces_0002.vtp'].cells).toBe(0);

  expect(solid.activeVectors).toBe('displacement');
  expect(solid.pointData.displacement.ranges.map(([least]) => least)).toEqual([1, 2, 3]);
  expect(solid.cellData.stress.components).toEqual(['XX', 'YY', 'ZZ', 'XY', 'YZ', 'XZ']);
  expect(solid.cellData.stress.ranges.map(([least]) => least)).toEqual([1, 2, 3, 6, 4, 5]);
  expect(solid.cellData.strain.ranges.map(([least]) => least)).toEqual([1, 2, 3, 3, 2, 2.5]);

  expect(datasets['large.vti'].cellData.index.ranges).toEqual([[0, 64 ** 3 - 1]]);
  expect(datasets['large.vti'].pointData.index.ranges).toEqual([[0, 65 ** 3 - 1]]);
});

test('a field that is not finite fails the run, and leaves no file', async () => {
  const folder = scratchFolder();
  const fluid = [{ name: 'density', values: repeated([1, Number.NaN], VOXELS / 2) }];
  await expect((await open(folder)).writeFields(0, GRID, { fluid })).rejects.toThrow(RunError);
  expect(readdirSync(folder)).toEqual(['case.yaml']);
});

test("a new run clears the earlier one's files, and no others", async () => {
  const folder = scratchFolder();
  await (await open(folder)).writeFields(5, GRID, FIELDS);
  for (const name of ['notes.txt', 'fluid_view.vti']) writeFileSync(join(folder, name), 'mine');
  await open(folder);
  expect(readdirSync(folder).sort()).toEqual(['case.yaml', 'fluid_view.vti', 'notes.txt']);
});

test.each(['case.yaml', 'results.json', 'solid_0001.vti'])(
  "the user's own %s is never replaced",
  async (name) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, name), 'mine');
    await expect(open(folder)).rejects.toThrow(InputError);
    expect(readdirSync(folder)).toEqual([name]);
    expect(readFileSync(join(folder, name), 'utf8')).toBe('mine');
  },
);

test('states.csv has units in its header, and empty cells for undefined numbers', () => {
  const text = formatStatesCsv([
    STATE,
    { ...STATE, capillaryPressure: null, shrinkage: null, resolved: false },
  ]);
  const [header, ...rows] = text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  const column = (name: string): string[] => rows.map((row) => row[header.indexOf(name)]);
  expect(column('capillaryPressure [Pa]')).toEqual(['12500000', '']);
  expect(column('shrinkage_yy [-]')).toEqual(['-0.0002', '']);
  expect(column('biotSurface_xx [1/m]')).toEqual(['-20000000', '-20000000']);
  expect(column('resolved')).toEqual(['true', 'false']);
});
