import { extname } from 'node:path';
import type { LabelImage } from '../image.ts';
import { badImage } from './files.ts';
import { type RawLayout, readRaw } from './raw.ts';

export { type ByteOrder, VOXEL_TYPES, type VoxelType } from './voxel-types.ts';
export type { RawLayout };

interface Format {
  readonly extensions: readonly string[];
  /** Imports the reader only when it is needed, as some decoders are slow to load. */
  readonly load: () => Promise<(path: string) => Promise<LabelImage>>;
}

const FORMATS: readonly Format[] = [
  { extensions: ['.mhd', '.mha'], load: async () => (await import('./metaimage.ts')).readMetaImage },
  { extensions: ['.tif', '.tiff'], load: async () => (await import('./tiff.ts')).readTiff },
];

const RAW_EXTENSIONS = ['.raw', '.bin', '.dat', '.vol', ''];

const extensionOf = (path: string) => extname(path).toLowerCase();

/** Whether the file is taken as bare voxels, so that `geometry.size` must describe it. */
export function isRawImage(path: string): boolean {
  return RAW_EXTENSIONS.includes(extensionOf(path));
}

/** Reads an image in the format that its extension names. A header must agree with `raw.size`, if given. */
export async function readImage(path: string, raw: RawLayout = {}): Promise<LabelImage> {
  const image = isRawImage(path) ? await readRaw(path, raw) : await readWithHeader(path, raw);
  const { values } = image;
  if ((values instanceof Float32Array || values instanceof Float64Array) && values.includes(Number.NaN)) {
    const cure = isRawImage(path)
      ? 'Check geometry.type and geometry.byteOrder'
      : 'Replace them with numbers';
    throw badImage(path, 'holds NaN values, which are neither pore nor solid', cure);
  }
  return image;
}

async function readWithHeader(path: string, { size }: RawLayout): Promise<LabelImage> {
  const format = FORMATS.find(({ extensions }) => extensions.includes(extensionOf(path)));
  if (!format) {
    const known = FORMATS.flatMap(({ extensions }) => extensions).join(', ');
    throw badImage(
      path,
      `has the extension ${extensionOf(path)}, which is no known image format`,
      `Convert it to one of ${known} or, if it holds bare voxels, name it .raw`,
    );
  }
  const image = await (await format.load())(path);
  if (size?.some((n, axis) => n !== image.size[axis])) {
    throw badImage(
      path,
      `is ${image.size.join(' × ')}, but geometry.size says ${size.join(' × ')}`,
      'Remove geometry.size; to take a part of the image, use geometry.crop',
    );
  }
  return image;
}
