import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../geometry/input-error.ts';
import { CASE_KEYS } from '../../src/case/keys.ts';
import { loadCase } from '../../src/case/load.ts';
import { parseAssignments } from '../../src/case/overrides.ts';
import { LENGTH, quantity, TEMPERATURE } from '../../src/case/quantity.ts';
import type { Case } from '../../src/case/schema.ts';
import { formatCase } from '../../src/case/write.ts';
import { scratchFolder } from '../support/scratch.ts';
import { FORMAT_1_CASE, SHAPE_CASE } from './examples.ts';

const fixtureText = readFileSync(FORMAT_1_CASE, 'utf8');

function saved(contents: string | Uint8Array): string {
  const file = join(scratchFolder(), 'mine.yaml');
  writeFileSync(file, contents);
  return file;
}

async function loadWith(...assignments: string[]): Promise<Case> {
  return (await loadCase(SHAPE_CASE, parseAssignments(assignments))).case;
}

async function refusal(loading: Promise<unknown>): Promise<string> {
  const error = await loading.catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return (error as InputError).message;
}

describe('a case file', () => {
  test('of format 1 opens, in SI', async () => {
    expect((await loadCase(FORMAT_1_CASE)).case).toMatchObject({
      geometry: { shape: { radius: 7.5e-9 }, voxel: 1.5e-9 },
      solid: { young: 50e9, poisson: 0.25 },
      fluid: { liquid: { surfaceTension: 0.0728, molarVolume: 18.05e-6, temperature: 293.15 } },
      path: { saturation: [0.7, 0.5, 0.7] },
      solver: { tolerance: 1e-4 },
    });
  });

  test('of a newer format is refused for that alone', async () => {
    const message = await refusal(loadCase(saved('formatVersion: 2\nnovelty: 1\n')));
    expect(message).toMatch(/mine\.yaml: formatVersion: .* Upgrade meniscus\.$/);
  });

  test('gets the defaults that the fixture spells out', async () => {
    const [bare, full] = [await loadWith(), (await loadCase(FORMAT_1_CASE)).case];
    expect(bare.fluid).toEqual(full.fluid);
    expect(bare).toMatchObject({
      study: 'drying',
      path: { entry: 'largest-pore' },
      output: { fields: 'all' },
    });
    expect(bare.solver).toEqual({ precision: 'single', maxSteps: 60_000 });
  });

  test('finds its image beside itself, and lets vapor in at the faces', async () => {
    const file = saved('geometry: {image: a.raw}\nsolid: {bulk: 1 GPa, shear: 1 GPa}\nfluid:\n');
    expect((await loadCase(file)).case).toMatchObject({
      geometry: { image: join(dirname(file), 'a.raw'), type: 'uint8', byteOrder: 'little' },
      path: { entry: 'faces' },
    });
  });

  test.each<[string, string | Uint8Array]>([
    ['a byte-order mark and CRLF', `\uFEFF${fixtureText.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\uFEFF${fixtureText}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(fixtureText, 'utf16le').swap16()],
    ['no-break spaces', fixtureText.replaceAll(' ', '\u00a0')],
    ['Latin-1 in a comment', Buffer.from(`# 5 µm\n${fixtureText}`, 'latin1')],
  ])('reads the same with %s', async (_, contents) => {
    expect((await loadCase(saved(contents))).case).toEqual((await loadCase(FORMAT_1_CASE)).case);
  });

  test('reads as JSON, even indented with tabs', async () => {
    expect((await loadCase(saved(JSON.stringify(SHAPE_CASE, null, '\t')))).case).toEqual(await loadWith());
  });

  test.each<[string, string | Uint8Array, RegExp]>([
    ['nothing', '', /not a case/],
    ['broken YAML', 'geometry: {size: [1, 2\n', /not valid YAML.*line 2/],
    ['a key twice', 'study: drying\nstudy: elasticity\n', /unique at line 2/],
    ['Latin-1 in a value', Buffer.from('geometry: {voxel: 5 µm}', 'latin1'), /Save the file as UTF-8/],
    ['an image', new Uint8Array([1, 1, 0, 0, 1]), /not a text file/],
  ])('that holds %s is refused', async (_, contents, cause) => {
    const message = await refusal(loadCase(saved(contents)));
    expect(message).toContain('mine.yaml: ');
    expect(message).toMatch(cause);
  });

  test('is written so that it loads back the same', async () => {
    const original = await loadWith(
      'solid={phases: {1: {bulk: 37.123456789012 GPa, shear: 44 GPa}}}',
      'path.capillaryPressure=[0 Pa, 2 bar]',
    );
    const text = formatCase(original);
    expect(text).toContain('capillaryPressure: [0 Pa, 200 kPa]');
    expect(text).toContain('temperature: 20 degC');
    expect((await loadCase(saved(text))).case).toEqual(original);
  });

  test('has every key on its reference page', () => {
    const page = readFileSync(new URL('../../docs/case-file.md', import.meta.url), 'utf8');
    expect(CASE_KEYS.size).toBeGreaterThan(40);
    expect([...CASE_KEYS.keys()].filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
  });
});

describe('a quantity', () => {
  test.each(['5 um', '5 \u00b5m', '5 \u03bcm', '5um', '0.005 mm', '5e3nm', '5 microns', '50000 Å'])(
    'reads %s as a length',
    (text) => expect(quantity(LENGTH).parse(text)).toBe(5e-6),
  );

  test('reads the units of a liquid in their other spellings', async () => {
    const spelled =
      'fluid.liquid={surfaceTension: 72.8 dyn/cm, molarVolume: 18.05 cm³/mol, temperature: 20 °C}';
    expect(await loadWith(spelled, 'fluid.contactAngle=0°', 'solid.young=50GPa')).toEqual(await loadWith());
  });

  test('survives being written', () => {
    fc.assert(
      fc.property(fc.double({ min: 1e-3, max: 1e6, noNaN: true }), (magnitude) => {
        for (const [dimension, unit] of [
          [LENGTH, 'um'],
          [TEMPERATURE, 'degC'],
        ] as const) {
          const schema = quantity(dimension);
          const value = schema.parse(`${magnitude} ${unit}`);
          expect(schema.parse(schema.encode(value))).toBe(value);
        }
      }),
      { seed: 1 },
    );
  });
});

describe('--set', () => {
  test('adds, replaces and removes keys in order, and leaves its input alone', async () => {
    const before = structuredClone(SHAPE_CASE);
    const changed = await loadWith(
      'path.saturation=[0.5]',
      'path.relativeHumidity=[0.9]',
      'path.saturation=null',
      'geometry.shape.radius=4 nm',
    );
    expect(changed.path).toEqual({ relativeHumidity: [0.9], entry: 'largest-pore' });
    expect(changed.geometry.shape).toEqual({ kind: 'sphere-pore', radius: 4e-9 });
    expect(SHAPE_CASE).toEqual(before);
  });
});

describe('a mistake', () => {
  test.each<[string, RegExp]>([
    ['geometry.voxel=5', /geometry\.voxel \(from --set\): 5 has no unit.*5\.345 um/],
    ['geometry.voxel=5 GPa', /"5 GPa" is not a length/],
    ['geometry.voxel=5,345 um', /has a comma/],
    ['geometry.voxel=-1 nm', /must be above 0 m/],
    ['solid.young=37 500 MPa', /not one plain number/],
    ['solid.young=5.000.000 Pa', /not one plain number/],
    ['solid.young=50 gpa', /"gpa" is not a known unit/],
    ['solid={young: 50 GPa, poisson: 0,25}', /solid\.25.*not a comma/],
    ['solid.poisson=0.5', /must be below 0\.5/],
    ['solid.bulk=1 GPa', /Give young and poisson, or bulk and shear, or phases/],
    ['solid={phases: {quartz: {bulk: 1 GPa, shear: 1 GPa}}}', /phases\.quartz.*not a label/],
    ['solid={phases: {1: {bulk: 1 GPa, sheer: 1 GPa}}}', /^[^\n]*Did you mean shear\?$/],
    ['solid=null', /solid.*is missing.*young: 50 GPa/],
    ['geometry.voxelSize=1 nm', /Did you mean voxel\?/],
    ['refine=2', /Did you mean geometry\.refine\?/],
    ['geometry.faces=Mirror', /Did you mean mirror\?/],
    ['geometry.shape.kind=sphere-pores', /shape\.kind.*Did you mean sphere-pore\?/],
    ['geometry.shape.seed=1', /this kind of shape has no such key/],
    ['geometry.size=[8, 8]', /needs 3 values, but has 2/],
    ['geometry.size=[8, 8, 8.5]', /size\[2\].*whole number/],
    ['geometry.size.0=4', /Set geometry\.size as a whole/],
    ['geometry.pore=0', /such as \[0\]/],
    ['geometry.pore={belo: 9}', /Did you mean below\?/],
    ['geometry.image=a.tif', /both image and shape/],
    ['geometry.type=uint16', /for raw images only/],
    ['fluid.reducedTemperature=1', /reducedTemperature.*at most/],
    ['path.saturation=[0.5, 0]', /saturation\[1\].*above 0/],
    ['path.saturation=[]', /is empty/],
    ['path.relativeHumidity=[90]', /at most 1.*as fractions/],
    ['path.capillaryPressure=[-1 MPa]', /at least 0 Pa/],
    ['path={saturation: [0.5], relativeHumidity: [0.5]}', /Keep one/],
    ['__proto__.study=drying', /__proto__: unknown key/],
    ['study', /write KEY=VALUE/],
  ])('such as %s gets its cause and cure', async (assignment, expected) => {
    expect(await refusal(loadWith(assignment))).toMatch(expected);
  });

  test.each([
    'study=permeability',
    'steps=100',
    'geometry.mesh=cell.msh',
    'fluid.eos=peng-robinson',
    'fluid.forcing=guo',
    'fluid.tau=0.8',
    'fluid.contactAngle=30 deg',
  ])('is not how %s is reported: it is not available', async (assignment) => {
    const message = await refusal(loadWith(assignment));
    expect(message).toContain(assignment.split('=')[0]);
    expect(message).toContain('not available in this version');
  });
});
