/** Refuses a grid that cannot be built, before anything is allocated. */
import { totalmem } from 'node:os';
import { AXES, type Vec3, voxelCount } from '../../geometry/grid.ts';
import { keyError } from '../case/messages.ts';
import type { Case } from '../case/schema.ts';

type Geometry = Case['geometry'];

/** The six displacement fields that the elastic solver keeps, in single precision. A run needs more. */
const LEAST_BYTES_PER_VOXEL = 6 * 3 * 4;

export const times = ([x, y, z]: Vec3, factor: number): Vec3 => [x * factor, y * factor, z * factor];
const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(3))} GB`;

export function requireFitsInMemory(size: Vec3, refine: number, cure: string): void {
  const bytesFor = (grid: Vec3): number => voxelCount(grid) * LEAST_BYTES_PER_VOXEL;
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const refined = times(size, refine);
  if (bytesFor(refined) <= available) return;
  throw keyError(
    'geometry',
    `a grid of ${refined.join(' × ')} voxels needs over ${gigabytes(bytesFor(refined))} of memory, and there is ${gigabytes(available)}. ` +
      (bytesFor(size) <= available ? 'Lower geometry.refine.' : cure),
  );
}

export function requireCropInside({ from, size }: NonNullable<Geometry['crop']>, whole: Vec3): void {
  const axis = AXES.findIndex((_, i) => from[i] + size[i] > whole[i]);
  if (axis < 0) return;
  throw keyError(
    'geometry.crop',
    `from + size is ${from[axis] + size[axis]} along ${AXES[axis]}, but the sample has ${whole.join(' × ')} voxels. Lower from or size.`,
  );
}
