import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { porosity } from '../../geometry/grid.ts';
import { InputError } from '../../geometry/input-error.ts';
import { loadCase } from '../../src/case/load.ts';
import { parseAssignments } from '../../src/case/overrides.ts';
import type { CaseInput } from '../../src/case/schema.ts';
import { buildSample } from '../../src/sample/index.ts';
import type { Sample } from '../../src/sample/sample.ts';
import { sharedData, testWithData } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { SHAPE_CASE } from './examples.ts';

/** 4 × 4 × 4 voxels, by default with the labels 0, 7, 7 and 9 along x. */
function imageCase(label: (index: number) => number = (index) => [0, 7, 7, 9][index % 4]): CaseInput {
  const image = join(scratchFolder(), 'layers.raw');
  writeFileSync(
    image,
    new Uint8Array(64).map((_, index) => label(index)),
  );
  return { geometry: { image, size: [4, 4, 4], voxel: '2 um', pore: [0] }, solid: SHAPE_CASE.solid };
}

async function sampleOf(input: CaseInput, ...assignments: string[]): Promise<Sample> {
  return buildSample((await loadCase(input, parseAssignments(assignments))).case);
}

test('a refined shape is the shape on a finer grid', async () => {
  const refined = await sampleOf(SHAPE_CASE, 'geometry.refine=2');
  expect(refined).toEqual(await sampleOf(SHAPE_CASE, 'geometry.size=[16, 16, 16]', 'geometry.voxel=1 nm'));
  expect(porosity(refined.cell)).toBeCloseTo(((4 / 3) * Math.PI * 6 ** 3) / 16 ** 3, 1);
});

test('both pairs of moduli give the same material, in Pa', async () => {
  for (const solid of ['{young: 45 GPa, poisson: 0.25}', '{bulk: 30 GPa, shear: 18 GPa}']) {
    const [stiffness] = (await sampleOf(SHAPE_CASE, `solid=${solid}`)).materials;
    expect(stiffness[0][0] / 1e9).toBeCloseTo(54, 9);
    expect(stiffness[3][3] / 1e9).toBeCloseTo(18, 9);
  }
});

test('each solid label gets its own material', async () => {
  const material = (shear: number): string => `{bulk: 9 Pa, shear: ${shear} Pa}`;
  const phases = `solid={phases: {9: ${material(9)}, 8: ${material(8)}, 7: ${material(7)}}}`;
  const { cell, materials, warnings } = await sampleOf(imageCase(), phases);
  expect([...cell.phase.subarray(0, 4)].map((phase) => phase && materials[phase - 1][3][3])).toEqual([
    0, 7, 7, 9,
  ]);
  expect(warnings).toEqual([expect.stringContaining('does not have: 8')]);
});

test('an image is thresholded, cropped, then refined', async () => {
  const crop = 'geometry.crop={from: [2, 0, 1], size: [2, 4, 3]}';
  const { cell, voxel } = await sampleOf(imageCase(), 'geometry.pore={below: 9}', crop, 'geometry.refine=2');
  expect([cell.size, voxel, porosity(cell)]).toEqual([[4, 8, 6], 1e-6, 0.5]);
});

test('elasticity needs neither pores nor a voxel size', async () => {
  const { cell, voxel } = await sampleOf(
    imageCase(),
    'study=elasticity',
    'geometry.pore=[]',
    'geometry.voxel=null',
  );
  expect([porosity(cell), voxel]).toEqual([0, null]);
});

test('pore labels on gray levels draw a warning', async () => {
  expect((await sampleOf(imageCase((index) => index))).warnings).toEqual([
    expect.stringContaining('{below: N}'),
  ]);
});

test.each<[string, RegExp]>([
  ['geometry.pore=null', /geometry\.pore: is missing.* 0 \(25 %\), 7 \(50 %\), 9 \(25 %\)/],
  ['geometry.pore=[1]', /no voxel has the label 1/],
  ['geometry.pore={below: 0}', /no voxel is below 0/],
  ['geometry.pore=[]', /no pores, so nothing can dry/],
  ['geometry.pore=[0, 7, 9]', /no solid/],
  ['geometry.voxel=null', /geometry\.voxel: is missing/],
  ['geometry.size=null', /Set geometry\.size/],
  ['geometry.size=[4, 4, 5]', /layers\.raw.* 64 bytes/],
  ['geometry.image=absent.raw', /absent\.raw.*geometry\.image/],
  ['geometry.crop={from: [0, 3, 0], size: [4, 2, 4]}', /geometry\.crop: .* 5 along y/],
  ['geometry.refine=100000', /GB of memory.*Lower geometry\.refine/],
  ['solid={phases: {7: {bulk: 1 Pa, shear: 1 Pa}}}', /solid\.phases: .*labels: 9\./],
  ['solid={phases: {0: {bulk: 1 Pa, shear: 1 Pa}}}', /solid\.phases\.0: this label is pore/],
])('an image with %s is refused', async (assignment, expected) => {
  const building = sampleOf(imageCase(), assignment);
  await expect(building).rejects.toThrow(InputError);
  await expect(building).rejects.toThrow(expected);
});

test.each<[string, RegExp]>([
  ['geometry.size=[100000, 100000, 100000]', /GB of memory.*Lower geometry\.size/],
  ['geometry.voxel=null', /geometry\.voxel: a shape needs it/],
  ['geometry.voxel=2 um', /radius: this is 0\.003 voxels/],
  ['geometry.shape.radius=6 um', /radius: this is 3000 voxels/],
  ['geometry.shape={kind: empty}', /no solid/],
  ['solid={bulk: 1e300 Pa, shear: 1 Pa}', /solid: the moduli are too far apart/],
  ['geometry.pore=[1]', /a shape sets its own pores/],
])('a shape with %s is refused', async (assignment, expected) => {
  const building = sampleOf(SHAPE_CASE, assignment);
  await expect(building).rejects.toThrow(InputError);
  await expect(building).rejects.toThrow(expected);
});

testWithData("a scan gives its own voxel size, unless the case's wins", async () => {
  const berea = { geometry: { image: sharedData('berea_block00.mhd'), pore: [0] }, solid: SHAPE_CASE.solid };
  const sample = await sampleOf(berea);
  expect(porosity(sample.cell)).toBeCloseTo(0.206915, 6);
  expect(sample.voxel).toBe(5.345e-6);
  expect(await sampleOf(berea, 'geometry.voxel=1 um')).toMatchObject({ voxel: 1e-6, warnings: [] });
});
