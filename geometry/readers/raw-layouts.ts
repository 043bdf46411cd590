/** The sizes and types that would fill a raw file exactly. */
import { basename } from 'node:path';
import { type Vec3, voxelCount } from '../grid.ts';
import { bytesPerVoxel, VOXEL_TYPES, type VoxelType } from './voxel-types.ts';

export interface FittingLayout {
  readonly size: Vec3;
  /** The types of one width, the most usual first. */
  readonly types: readonly VoxelType[];
  /** Why the fit is unlikely to be chance, if it is. */
  readonly evidence?: string;
}

const WIDTHS = [1, 2, 4, 8];
const MOST_OFFERS = 5;
const MOST_ASPECT = 20;

function sizeInName(path: string): Vec3[] {
  const match = /(\d+)[x×_](\d+)[x×_](\d+)(?![x×_]?\d+(?:[x×_.]|$))/i.exec(basename(path));
  return match ? [[Number(match[1]), Number(match[2]), Number(match[3])]] : [];
}

function cube(voxels: number): Vec3[] {
  const edge = Math.round(Math.cbrt(voxels));
  return [[edge, edge, edge]];
}

/** Scanners make square slices. The stacks that are nearest to a cube come first. */
function squareStacks(voxels: number): Vec3[] {
  const aspect = ([edge, , depth]: Vec3): number => Math.max(edge / depth, depth / edge);
  const stacks: Vec3[] = [];
  for (let edge = 2; edge * edge <= voxels; edge++) {
    if (voxels % (edge * edge) === 0) stacks.push([edge, edge, voxels / (edge * edge)]);
  }
  return stacks.filter((size) => aspect(size) <= MOST_ASPECT).sort((a, b) => aspect(a) - aspect(b));
}

/** The likeliest first. `given` is the size that the case has, if any. */
export function fittingLayouts(path: string, byteCount: number, given?: Vec3): FittingLayout[] {
  const fitting = (sizesFor: (voxels: number) => Vec3[], evidence?: string): FittingLayout[] =>
    WIDTHS.flatMap((width) => {
      const types = VOXEL_TYPES.filter((type) => bytesPerVoxel(type) === width);
      return sizesFor(byteCount / width)
        .filter((size) => size.every((n) => Number.isInteger(n) && n >= 1))
        .filter((size) => voxelCount(size) * width === byteCount)
        .map((size) => ({ size, types, evidence }));
    });
  const layouts = [
    ...fitting(() => (given ? [given] : []), 'it fits the given size'),
    ...fitting(() => sizeInName(path), "the file's name says so"),
    ...fitting(cube, 'a cube fills the file'),
    ...fitting((voxels) => (given ? [[given[0], given[1], voxels / (given[0] * given[1])]] : [])),
    ...fitting(squareStacks),
  ];
  return layouts
    .filter(({ size }, i) => layouts.findIndex((other) => String(other.size) === String(size)) === i)
    .slice(0, MOST_OFFERS);
}

export function describeLayouts(layouts: readonly FittingLayout[]): string {
  return layouts
    .map(({ size, types }) => `size [${size.join(', ')}] with type ${types.join(' or ')}`)
    .join('; ');
}
