import { type Vec3, voxelCount } from '../grid.ts';
import type { LabelImage } from '../image.ts';
import { InputError } from '../input-error.ts';
import { badImage } from './files.ts';
import type { ImageFile } from './image-file.ts';
import { describeLayouts, type FittingLayout, fittingLayouts } from './raw-layouts.ts';
import { type ByteOrder, bytesPerVoxel, decodeVoxels, type VoxelType } from './voxel-types.ts';

/** What a file without a header cannot say for itself. The defaults are uint8 and little-endian. */
export interface RawLayout {
  readonly size?: Vec3;
  readonly type?: VoxelType;
  readonly byteOrder?: ByteOrder;
}

/** A raw file's size is missing or wrong. */
export class WrongLayout extends InputError {
  readonly fitting: readonly FittingLayout[];

  constructor(message: string, fitting: readonly FittingLayout[]) {
    super(fitting.length > 0 ? `${message} These would fit: ${describeLayouts(fitting)}.` : message);
    this.fitting = fitting;
  }
}

export function readRaw({ path, bytes, admit }: ImageFile, layout: RawLayout): LabelImage {
  const { size, type = 'uint8', byteOrder = 'little' } = layout;
  const refusal = (problem: string, cure: string): WrongLayout =>
    new WrongLayout(badImage(path, problem, cure).message, fittingLayouts(path, bytes.length, size));
  if (!size?.every((n) => Number.isInteger(n) && n >= 1)) {
    throw refusal(
      'is read as raw voxels, so its size must be given',
      "Set geometry.size to three whole numbers, in the case or with --set 'geometry.size=[x, y, z]'",
    );
  }
  const needed = voxelCount(size) * bytesPerVoxel(type);
  if (bytes.length !== needed) {
    throw refusal(
      `holds ${bytes.length} bytes, but ${size.join(' × ')} voxels of ${type} take ${needed}`,
      'Check that the file is complete, and correct geometry.size or geometry.type',
    );
  }
  admit(size, type);
  return { size, values: decodeVoxels(bytes, type, byteOrder), warnings: [] };
}
