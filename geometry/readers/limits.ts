/** What a file may claim. Each limit is checked before the memory for it is taken. */
import { totalmem } from 'node:os';
import { type Vec3, voxelCount } from '../grid.ts';
import { badImage } from './files.ts';
import { bytesPerVoxel, type StoredType } from './voxel-types.ts';

/** Voxels are indexed with 32-bit integers. */
const MOST_VOXELS = 2 ** 31 - 1;
/** The most that Node reads as one file. It also bounds what one archive unpacks to. */
export const MOST_BYTES = 2 ** 31 - 1;
/** Enough for an .npz in a .tar.gz. */
export const MOST_NESTED_ARCHIVES = 3;
export const MOST_ARCHIVE_MEMBERS = 100_000;

export const machineMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

export function requireReadable(path: string, size: Vec3, type: StoredType): void {
  const claim = `claims ${size.join(' × ')} voxels`;
  if (!size.every((n) => Number.isInteger(n) && n >= 1)) throw badImage(path, `${claim}, which is no grid`);
  // The stored bytes and the decoded voxels are held at the same time.
  const mostBytes = Math.min(MOST_BYTES, machineMemory() / 2);
  const most = Math.min(MOST_VOXELS, Math.floor(mostBytes / bytesPerVoxel(type)));
  if (voxelCount(size) <= most) return;
  throw badImage(
    path,
    `${claim} of ${type}, and ${most} is the most that can be read`,
    'If that size is right, export a part of the image',
  );
}
