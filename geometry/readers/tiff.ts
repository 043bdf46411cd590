import { fromArrayBuffer, type GeoTIFF, type GeoTIFFImage } from 'geotiff';
import { type Vec3, voxelCount } from '../grid.ts';
import type { LabelImage } from '../image.ts';
import { badImage } from './files.ts';
import type { ImageFile } from './image-file.ts';
import { imageJFields, imageJSpacing } from './imagej.ts';
import { decodePage } from './tiff-page.ts';
import { arrayTypeOf, type StoredType, storedTypeNamed, VOXEL_TYPES } from './voxel-types.ts';

const BITS_PER_SAMPLE_TAG = 258;
const SAMPLE_FORMATS = ['', 'uint', 'int', 'float'];
const EXPORT_AGAIN = 'Export it again as a gray-level stack with one page per slice';

/** Reads one page per z. Values come back as stored: neither WhiteIsZero nor a palette is applied. */
export async function readTiff(file: ImageFile): Promise<LabelImage> {
  const { bytes } = file;
  const fillsBuffer = bytes.length === bytes.buffer.byteLength;
  const tiff = await fromArrayBuffer((fillsBuffer ? bytes : new Uint8Array(bytes)).buffer as ArrayBuffer);
  // Left to load its tables of strips lazily, the library reads them as little-endian whatever the file is.
  tiff.parser.eager = true;
  const image = await readStack(file, await listPages(file.path, tiff));
  const pages = image.size[2];
  if (!holdsMorePages(bytes, tiff, pages)) return image;
  const unlisted = `${file.path} seems to hold more pages than the ${pages} that it lists. Check that no slice is missing.`;
  return { ...image, warnings: [...image.warnings, unlisted] };
}

/**
 * A damaged link skips pages and leaves a valid file. They show by their first tags, which all pages share.
 * An editor that rewrites a page's tags leaves the same trace, so this is no proof.
 */
function holdsMorePages(bytes: Buffer, { firstIFDOffset, bigTiff }: GeoTIFF, pages: number): boolean {
  const [countLength, tagLength] = bigTiff ? [8, 20] : [2, 12];
  const start = firstIFDOffset + countLength;
  const firstTags = bytes.subarray(start, start + 3 * tagLength);
  let found = 0;
  for (let at = bytes.indexOf(firstTags); at >= 0 && found <= pages; at = bytes.indexOf(firstTags, at + 1))
    found++;
  return found > pages;
}

async function listPages(path: string, tiff: GeoTIFF): Promise<GeoTIFFImage[]> {
  const pages: GeoTIFFImage[] = [];
  const seen = new Set<number>();
  for (let offset = tiff.firstIFDOffset; offset !== 0; ) {
    if (seen.has(offset))
      throw badImage(path, 'is damaged: its list of pages runs in a circle', EXPORT_AGAIN);
    seen.add(offset);
    const page = await tiff.getImage(pages.length);
    // The standard lets a 1-bit image leave this tag out, but the library needs it.
    const directory = page.fileDirectory;
    if (!directory.hasTag('BitsPerSample')) directory.actualizedFields.set(BITS_PER_SAMPLE_TAG, [1]);
    pages.push(page);
    offset = directory.nextIFDByteOffset;
  }
  if (pages.length === 0) throw badImage(path, 'has no pages', EXPORT_AGAIN);
  return pages;
}

async function readStack(file: ImageFile, pages: readonly GeoTIFFImage[]): Promise<LabelImage> {
  const { path } = file;
  const [first] = pages;
  const size: Vec3 = [first.getWidth(), first.getHeight(), pages.length];
  const type = storedTypeOf(path, first);
  file.admit(size, type);
  const fields = imageJFields(String((await first.fileDirectory.loadValue('ImageDescription')) ?? ''));
  checkImageJStack(path, fields, pages.length);
  for (const [z, page] of pages.entries()) {
    const problem = await problemWith(page, first);
    if (problem) throw badImage(path, `cannot be used: page ${z + 1} ${problem}`, EXPORT_AGAIN);
  }

  const values = new (arrayTypeOf(type))(voxelCount(size));
  const pageLength = size[0] * size[1];
  for (const [z, page] of pages.entries())
    await decodePage(file, page, type, values.subarray(z * pageLength, (z + 1) * pageLength));

  const pixel = [await pixelSize(first, 'XResolution'), await pixelSize(first, 'YResolution')] as const;
  return { size, values, ...imageJSpacing(path, fields, pixel) };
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

async function problemWith(page: GeoTIFFImage, first: GeoTIFFImage): Promise<string | undefined> {
  const directory = page.fileDirectory;
  if (page.getSamplesPerPixel() !== 1) return `has ${page.getSamplesPerPixel()} channels, such as colors`;
  if (describe(page) !== describe(first)) return `is ${describe(page)}, but page 1 is ${describe(first)}`;
  if (Number((await directory.loadValue('FillOrder')) ?? 1) !== 1) return 'stores its bits in reverse order';
  return undefined;
}

function storedTypeOf(path: string, page: GeoTIFFImage): StoredType {
  const bits = page.getBitsPerSample();
  const name = `${SAMPLE_FORMATS[page.getSampleFormat()]}${[1, 2, 4].includes(bits) ? 8 : bits}`;
  const type = storedTypeNamed(name);
  if (type) return type;
  throw badImage(
    path,
    `has pages ${describe(page)}`,
    `Export it as 1-bit or as one of ${VOXEL_TYPES.join(', ')}`,
  );
}

async function pixelSize(page: GeoTIFFImage, tag: 'XResolution' | 'YResolution'): Promise<number> {
  const fraction = (await page.fileDirectory.loadValue(tag)) as ArrayLike<number> | undefined;
  return fraction ? fraction[1] / fraction[0] : Number.NaN;
}
