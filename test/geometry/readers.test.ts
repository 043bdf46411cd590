import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { InputError } from '../../geometry/input-error.ts';
import { isRawImage, readImage } from '../../geometry/readers/index.ts';
import { sharedData, testWithData } from '../support/needs.ts';
import { type TiffOptions, tiffBytes } from './tiff-writer.ts';

const folder = mkdtempSync(join(tmpdir(), 'meniscus-readers-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, ...parts: (string | Uint8Array)[]): string {
  writeFileSync(join(folder, name), Buffer.concat(parts.map((part) => Buffer.from(part))));
  return join(folder, name);
}

async function expectRefusal(reading: Promise<unknown>, message: RegExp): Promise<void> {
  await expect(reading).rejects.toBeInstanceOf(InputError);
  await expect(reading).rejects.toThrow(message);
}

const size = [4, 3, 2] as const;
const values = Uint16Array.from({ length: 24 }, (_, i) => (i * i * 1237) % 65536);
const little = Buffer.from(values.buffer);
const big = Buffer.from(little).swap16();
const pages = [0, 12].map((page) => [0, 4, 8].map((row) => [...values.subarray(page + row, page + row + 4)]));
const header = (lines: string, data = 'LOCAL') =>
  `NDims = 3\r\nDimSize = 4 3 2\nElementType = MET_USHORT\n${lines}\nElementDataFile = ${data}\n`;
const readTiff = (options: TiffOptions) => readImage(file('stack.tif', tiffBytes(pages, options)));

test('16-bit values keep their byte order in raw, MetaImage and TIFF files', async () => {
  file('offset data.raw', 'abc', big);
  const images = [
    await readImage(file('a.raw', little), { size, type: 'uint16' }),
    await readImage(file('b.RAW', big), { size, type: 'uint16', byteOrder: 'big' }),
    await readImage(file('c.mha', header(''), little)),
    await readImage(file('d.mha', header('CompressedData = True'), deflateSync(little))),
    await readImage(file('e.mhd', header('ElementByteOrderMSB = True\nHeaderSize = 3', 'offset data.raw'))),
    await readImage(
      file('f.mhd', header('BinaryDataByteOrderMSB = True\nHeaderSize = -1', 'offset data.raw')),
    ),
  ];
  for (const bigEndian of [false, true]) {
    for (const compression of ['none', 'deflate', 'lzw', 'packBits'] as const)
      images.push(await readTiff({ bigEndian, compression }));
  }
  for (const image of images) expect(image).toEqual({ size, values, warnings: [] });
  expect(['a.raw', 'a.tif', 'a.mhd', 'a.nrrd'].map(isRawImage)).toEqual([true, false, false, false]);
});

test('a MetaImage spacing is taken as µm, with a warning of its own', async () => {
  const image = await readImage(file('g.mha', header('ElementSpacing = 2.5 2.5 2.5'), little));
  expect(image).toMatchObject({ voxel: 2.5e-6, warnings: [] });
  expect(image.voxelWarning).toMatch(/µm.*geometry\.voxel/);
});

test('an ImageJ spacing is read in its unit, unless that is a print resolution', async () => {
  const spaced = (unit: string) =>
    readTiff({ description: `ImageJ=1.54\nunit=${unit}\nspacing=0.5\n`, resolution: [2, 2] });
  for (const unit of ['micron', '\\u00B5m', 'µm']) expect((await spaced(unit)).voxel).toBe(0.5e-6);
  expect((await spaced('nm')).voxel).toBe(0.5e-9);
  expect((await spaced('inch')).voxel).toBeUndefined();
});

test('unequal spacings give no voxel size, and a warning that always stands', async () => {
  for (const image of [
    await readImage(file('h.mha', header('ElementSpacing = 1 1 2'), little)),
    await readTiff({ description: 'ImageJ=1.54\nunit=um\nspacing=2\n', resolution: [1, 1] }),
  ]) {
    expect(image.voxel).toBeUndefined();
    expect(image.warnings).toEqual([expect.stringContaining('1 × 1 × 2')]);
  }
});

test.each([
  ['no size', () => readImage(file('i.raw', new Uint8Array(27))), /i\.raw.*geometry\.size.*\[3, 3, 3\]/],
  ['a wrong type', () => readImage(file('j.raw', little), { size }), /j\.raw.*geometry\.type.*uint16/],
  ['NaN', () => readImage(file('k.raw', Buffer.alloc(96, 255)), { size, type: 'float32' }), /NaN/],
  ['a missing file', () => readImage(join(folder, 'none.tif')), /none\.tif.*geometry\.image/],
  ['an unknown format', () => readImage(file('l.jpg', little)), /l\.jpg.*\.tif/],
  ['a missing data file', () => readImage(file('m.mhd', header('', 'none.raw'))), /none\.raw.*m\.mhd/],
  ['surplus data', () => readImage(file('n.mha', header(''), little, 'x')), /48 bytes.*49/],
  ['channels', () => readImage(file('o.mha', header('ElementNumberOfChannels = 3'))), /Channels/],
  [
    'a size against the header',
    () => readImage(file('p.mha', header(''), little), { size: [2, 3, 4] }),
    /geometry\.size/,
  ],
  ['unlike pages', () => readImage(file('q.tif', tiffBytes([[[1, 2]], [[1], [2]]]))), /page 2/],
  ['missing pages', () => readTiff({ description: 'ImageJ=1.54\nimages=3\n' }), /3 pages/],
  ['a hyperstack', () => readTiff({ description: 'ImageJ=1.54\nchannels=2\nslices=2\n' }), /hyperstack/],
] as const)('%s is refused', (_, read, message) => expectRefusal(read(), message));

test.each([
  ['cut.tif', tiffBytes(pages)],
  ['cut.mha', Buffer.concat([Buffer.from(header('CompressedData = True')), deflateSync(little)])],
])('%s is refused wherever it is cut', async (name, bytes) => {
  for (let length = 0; length < bytes.length; length += 3) {
    await expectRefusal(readImage(file(name, bytes.subarray(0, length))), /cut\.\w+ \(geometry\.image\)/);
  }
});

test('a TIFF whose pages run in a circle is refused', async () => {
  const bytes = tiffBytes(pages);
  bytes.copy(bytes, bytes.length - 4, 4, 8);
  await expectRefusal(readImage(file('circle.tif', bytes)), /circle\.tif.*circle/);
});

for (const [name, edge, isPore, porosity] of [
  ['berea_block00.mhd', 128, (value: number) => value === 0, 0.206915],
  ['berea_block06_lzw.tif', 128, (value: number) => value === 0, 0.184376],
  ['berea_block07.nrrd', 128, (value: number) => value === 0, 0.212705],
  ['berea_100_to_300.npz', 200, (value: number) => value === 1, 0.198715],
  ['cement_hydrated.img', 100, (value: number) => value === 1, 0.266253],
  ['artfibers_zlib.vti', 50, (value: number) => value < 128, 0.89992],
  ['artfibers_legacy.vtk', 50, (value: number) => value < 128, 0.89992],
  ['100_fiberform.tif', 100, (value: number) => value < 90, 0.83286],
  ['artfibers_uint16.tif', 50, (value: number) => value < 128, 0.89992],
  ['blobs_100_1bit.tif', 100, (value: number) => value === 1, 0.398309],
] as const) {
  testWithData(`${name} has its published porosity`, async () => {
    const image = await readImage(sharedData(name));
    expect(image.size).toEqual([edge, edge, edge]);
    expect(image.values.filter(isPore).length / edge ** 3).toBeCloseTo(porosity, 5);
  });
}

testWithData('half of a real TIFF is refused', async () => {
  const bytes = readFileSync(sharedData('100_fiberform.tif'));
  await expectRefusal(readImage(file('half.tif', bytes.subarray(0, bytes.length / 2))), /half\.tif/);
});

testWithData('the Menger sponge has its exact volume on a grid that fits it', async () => {
  const { values: inside } = await readImage(sharedData('menger_sponge.stl'), { size: [9, 9, 9] });
  expect(inside.filter(Boolean).length).toBe(20 ** 2);
});

test('a TIFF whose list skips a page draws a warning', async () => {
  const bytes = tiffBytes(pages);
  const first = bytes.readUInt32LE(4);
  bytes.writeUInt32LE(0, first + 2 + 12 * bytes.readUInt16LE(first));
  const { warnings } = await readImage(file('skips.tif', bytes));
  expect(warnings).toContainEqual(expect.stringContaining('more pages than the 1 that it lists'));
});
