import { type Vec3, voxelCount } from '../grid.ts';
import type { LabelImage } from '../image.ts';
import { badImage, readBytes } from './files.ts';
import { type ByteOrder, bytesPerVoxel, decodeVoxels, VOXEL_TYPES, type VoxelType } from './voxel-types.ts';

/** What a file without a header cannot say for itself. The defaults are uint8 and little-endian. */
export interface RawLayout {
  readonly size?: Vec3;
  readonly type?: VoxelType;
  readonly byteOrder?: ByteOrder;
}

export async function readRaw(path: string, layout: RawLayout): Promise<LabelImage> {
  const { size, type = 'uint8', byteOrder = 'little' } = layout;
  const bytes = await readBytes(path);
  if (!size?.every((n) => Number.isInteger(n) && n >= 1)) {
    throw badImage(
      path,
      'is read as raw voxels, so its size must be given',
      `Set geometry.size to three whole numbers [x, y, z]${suggestLayouts(bytes.length)}`,
    );
  }
  const needed = voxelCount(size) * bytesPerVoxel(type);
  if (bytes.length !== needed) {
    throw badImage(
      path,
      `holds ${bytes.length} bytes, but ${size.join(' × ')} voxels of ${type} take ${needed}`,
      `Check that the file is complete, and correct geometry.size or geometry.type${suggestLayouts(bytes.length, size)}`,
    );
  }
  return { size, values: decodeVoxels(bytes, type, byteOrder), warnings: [] };
}

/** The given size with another type, or else the cubes, that would fill the file exactly. */
function suggestLayouts(byteCount: number, size?: Vec3): string {
  const fitting = (sizeFor: (voxels: number) => Vec3) =>
    [1, 2, 4, 8].flatMap((width) => {
      const candidate = sizeFor(byteCount / width);
      if (byteCount === 0 || voxelCount(candidate) * width !== byteCount) return [];
      const types = VOXEL_TYPES.filter((type) => bytesPerVoxel(type) === width);
      return [`size [${candidate.join(', ')}] with type ${types.join(' or ')}`];
    });
  const cube = (voxels: number): Vec3 => {
    const edge = Math.round(Math.cbrt(voxels));
    return [edge, edge, edge];
  };
  const retyped = size ? fitting(() => size) : [];
  const layouts = retyped.length > 0 ? retyped : fitting(cube);
  return layouts.length > 0 ? `. These would fit: ${layouts.join('; ')}` : '';
}
