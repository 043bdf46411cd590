import { fromArrayBuffer, type GeoTIFF, type GeoTIFFImage } from 'geotiff';
import { type Vec3, voxelCount } from '../grid.ts';
import type { LabelImage, VoxelValues } from '../image.ts';
import { InputError } from '../input-error.ts';
import { badImage, messageOf, readBytes } from './files.ts';
import { imageJFields, imageJSpacing } from './imagej.ts';
import { ARRAY_TYPES, VOXEL_TYPES, type VoxelType } from './voxel-types.ts';

const TAG = { bitsPerSample: 258, predictor: 317 };
const HORIZONTAL_PREDICTOR = 2;
const SAMPLE_FORMATS = ['', 'uint', 'int', 'float'];
const MOST_VOXELS = 2 ** 31 - 1;
const EXPORT_AGAIN = 'Export it again as a gray-level stack with one page per slice';

/** Reads one page per z. Values come back as stored: neither WhiteIsZero nor a palette is applied. */
export async function readTiff(path: string): Promise<LabelImage> {
  const bytes = await readBytes(path);
  try {
    const tiff = await fromArrayBuffer(new Uint8Array(bytes).buffer);
    // Left to load its tables of strips lazily, the decoder reads them as little-endian whatever the file is.
    tiff.parser.eager = true;
    return await readStack(path, await listPages(path, tiff), bytes.length);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const problem = `is cut short, damaged, or a kind of TIFF that cannot be decoded (${messageOf(error)})`;
    throw badImage(path, problem, EXPORT_AGAIN);
  }
}

async function listPages(path: string, tiff: GeoTIFF): Promise<GeoTIFFImage[]> {
  const pages: GeoTIFFImage[] = [];
  const seen = new Set<number>();
  for (let offset = tiff.firstIFDOffset; offset !== 0; ) {
    if (seen.has(offset))
      throw badImage(path, 'is damaged: its list of pages runs in a circle', EXPORT_AGAIN);
    seen.add(offset);
    const page = await tiff.getImage(pages.length);
    // The standard lets a 1-bit image leave this tag out, but the decoder needs it.
    const directory = page.fileDirectory;
    if (!directory.hasTag('BitsPerSample')) directory.actualizedFields.set(TAG.bitsPerSample, [1]);
    pages.push(page);
    offset = directory.nextIFDByteOffset;
  }
  if (pages.length === 0) throw badImage(path, 'has no pages', EXPORT_AGAIN);
  return pages;
}

async function readStack(
  path: string,
  pages: readonly GeoTIFFImage[],
  fileLength: number,
): Promise<LabelImage> {
  const [first] = pages;
  const size: Vec3 = [first.getWidth(), first.getHeight(), pages.length];
  if (!(voxelCount(size) >= 1 && voxelCount(size) <= MOST_VOXELS)) {
    throw badImage(
      path,
      `claims ${size.join(' × ')} voxels, where 1 to ${MOST_VOXELS} can be read`,
      EXPORT_AGAIN,
    );
  }
  const fields = imageJFields(String((await first.fileDirectory.loadValue('ImageDescription')) ?? ''));
  checkImageJStack(path, fields, pages.length);
  for (const [z, page] of pages.entries()) {
    const problem = await problemWith(page, first, fileLength);
    if (problem) throw badImage(path, `cannot be used: page ${z + 1} ${problem}`, EXPORT_AGAIN);
  }

  const values = new ARRAY_TYPES[voxelTypeOf(path, first)](voxelCount(size));
  const pageLength = size[0] * size[1];
  for (const [z, page] of pages.entries())
    await decodePage(page, values.subarray(z * pageLength, (z + 1) * pageLength));

  const pixel = [await pixelSize(first, 'XResolution'), await pixelSize(first, 'YResolution')] as const;
  const spacing = imageJSpacing(path, fields, pixel);
  const flat = pages.length === 1 ? [`${path} has only one page, so the sample is one voxel thick.`] : [];
  return { size, values, ...spacing, warnings: [...spacing.warnings, ...flat] };
}

function checkImageJStack(path: string, fields: ReadonlyMap<string, string>, pageCount: number): void {
  const count = (key: string) => Number(fields.get(key) ?? 1);
  if (fields.has('images') && count('images') !== pageCount) {
    throw badImage(path, `should have ${fields.get('images')} pages but has ${pageCount}`, EXPORT_AGAIN);
  }
  if (['channels', 'slices', 'frames'].filter((key) => count(key) > 1).length > 1) {
    throw badImage(path, 'is a hyperstack, with several channels or times', 'Export one channel at one time');
  }
}

const describe = (page: GeoTIFFImage) =>
  `${page.getWidth()} × ${page.getHeight()} of ${SAMPLE_FORMATS[page.getSampleFormat()]}${page.getBitsPerSample()}`;

/** What the decoder would get wrong, or pass over, without a word. */
async function problemWith(
  page: GeoTIFFImage,
  first: GeoTIFFImage,
  fileLength: number,
): Promise<string | undefined> {
  const directory = page.fileDirectory;
  if (page.getSamplesPerPixel() !== 1) return `has ${page.getSamplesPerPixel()} channels, such as colors`;
  if (describe(page) !== describe(first)) return `is ${describe(page)}, but page 1 is ${describe(first)}`;
  if (Number((await directory.loadValue('FillOrder')) ?? 1) !== 1) return 'stores its bits in reverse order';
  if (
    !page.littleEndian &&
    SAMPLE_FORMATS[page.getSampleFormat()] === 'float' &&
    (await predictorOf(page)) > 1
  ) {
    return 'holds big-endian floats under a predictor';
  }

  const block = page.isTiled ? 'Tile' : 'Strip';
  const blocks =
    Math.ceil(page.getWidth() / page.getTileWidth()) * Math.ceil(page.getHeight() / page.getTileHeight());
  for (let i = 0; i < blocks; i++) {
    const offset = Number(await directory.loadValueIndexed(`${block}Offsets`, i));
    const length = Number(await directory.loadValueIndexed(`${block}ByteCounts`, i));
    if (!(offset > 0 && length > 0 && offset + length <= fileLength))
      return 'lacks data, as if the file were cut short';
  }
  return undefined;
}

function voxelTypeOf(path: string, page: GeoTIFFImage): VoxelType {
  const bits = page.getBitsPerSample();
  const name = `${SAMPLE_FORMATS[page.getSampleFormat()]}${[1, 2, 4].includes(bits) ? 8 : bits}`;
  const type = VOXEL_TYPES.find((known) => known === name);
  if (type) return type;
  throw badImage(
    path,
    `has pages ${describe(page)}`,
    `Export it as 1-bit or as one of ${VOXEL_TYPES.join(', ')}`,
  );
}

async function predictorOf(page: GeoTIFFImage): Promise<number> {
  return Number((await page.fileDirectory.loadValue('Predictor')) ?? 1);
}

async function decodePage(page: GeoTIFFImage, values: VoxelValues): Promise<void> {
  // The decoder undoes this predictor before it swaps bytes, which garbles big-endian words.
  const sumsHere = !page.littleEndian && (await predictorOf(page)) === HORIZONTAL_PREDICTOR;
  if (sumsHere) page.fileDirectory.actualizedFields.set(TAG.predictor, 1);

  values.set(await page.readRasters({ interleave: true }));
  if (!sumsHere) return;
  const [width, tileWidth] = [page.getWidth(), page.getTileWidth()];
  for (let i = 0; i < values.length; i++) if ((i % width) % tileWidth > 0) values[i] += values[i - 1];
}

async function pixelSize(page: GeoTIFFImage, tag: 'XResolution' | 'YResolution'): Promise<number> {
  const fraction = (await page.fileDirectory.loadValue(tag)) as ArrayLike<number> | undefined;
  return fraction ? fraction[1] / fraction[0] : Number.NaN;
}
