/** Stacks one file per z, in natural order: slice 2 comes before slice 10. */
import { basename } from 'node:path';
import { type Vec3, voxelCount } from '../grid.ts';
import type { LabelImage } from '../image.ts';
import { severalImages } from './candidates.ts';
import { badImage } from './files.ts';
import type { Entry, ImageFile } from './image-file.ts';
import { emptyLike } from './voxel-types.ts';

type SliceReader = (entry: Entry, admit: ImageFile['admit']) => Promise<LabelImage>;

const NATURAL_ORDER = new Intl.Collator('en', { numeric: true });
const ONE_SERIES = 'Keep only the slices of one image in it';

const seriesOf = ({ path }: Entry): string => path.toLowerCase().replace(/\d+(?=[^\\/]*$)|(?<=\.tif)f/g, '');
const numberOf = ({ path }: Entry): number => Number(basename(path).match(/\d+/g)?.at(-1));

function orderWarnings(path: string, slices: readonly Entry[]): string[] {
  const numbers = slices.map(numberOf);
  if (numbers.every(Number.isNaN))
    return [`The slices in ${path} have no numbers, so they are stacked by name.`];
  const stranger = slices.find((slice) => seriesOf(slice) !== seriesOf(slices[0]));
  if (stranger) {
    throw badImage(
      path,
      `holds ${slices[0].path} and ${stranger.path}, which are not of one series`,
      ONE_SERIES,
    );
  }
  const steps = numbers.slice(1).map((number, z) => number - numbers[z]);
  const least = steps.reduce((a, b) => Math.min(a, b));
  const gap = steps.findIndex((step) => step !== least);
  if (gap < 0) return [];
  const [before, after] = [gap, gap + 1].map((z) => basename(slices[z].path));
  return [`The numbers in ${path} jump from ${before} to ${after}. Check that no slice is missing.`];
}

export async function stackSlices(
  path: string,
  entries: readonly Entry[],
  admit: ImageFile['admit'],
  readSlice: SliceReader,
): Promise<LabelImage> {
  const slices = entries.toSorted((a, b) => NATURAL_ORDER.compare(a.path, b.path));
  let layout: string | undefined;
  const read = (slice: Entry): Promise<LabelImage> =>
    readSlice(slice, ([width, height, pages], type) => {
      if (pages > 1) throw severalImages(path, slices);
      const own = `${width} × ${height} of ${type}`;
      if (layout === undefined) admit([width, height, slices.length], type);
      layout ??= own;
      if (own !== layout) {
        const [first, other] = [slices[0], slice].map((entry) => basename(entry.path));
        throw badImage(path, `has unlike slices: ${other} is ${own}, but ${first} is ${layout}`, ONE_SERIES);
      }
    });

  const first = await read(slices[0]);
  const warnings = [...first.warnings, ...orderWarnings(path, slices)];
  const size: Vec3 = [first.size[0], first.size[1], slices.length];
  const values = emptyLike(first.values, voxelCount(size));
  for (const [z, slice] of slices.entries()) {
    values.set(z === 0 ? first.values : (await read(slice)).values, z * first.values.length);
  }
  return { ...first, size, values, warnings };
}
