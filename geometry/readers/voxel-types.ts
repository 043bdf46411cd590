import { endianness } from 'node:os';
import type { VoxelValues } from '../image.ts';

export const VOXEL_TYPES = [
  'uint8',
  'int8',
  'uint16',
  'int16',
  'uint32',
  'int32',
  'float32',
  'float64',
] as const;
export type VoxelType = (typeof VOXEL_TYPES)[number];
export type ByteOrder = 'little' | 'big';

interface ArrayType {
  new (length: number): VoxelValues;
  readonly BYTES_PER_ELEMENT: number;
}

export const ARRAY_TYPES: Record<VoxelType, ArrayType> = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

export const bytesPerVoxel = (type: VoxelType): number => ARRAY_TYPES[type].BYTES_PER_ELEMENT;

export function decodeVoxels(bytes: Uint8Array, type: VoxelType, byteOrder: ByteOrder): VoxelValues {
  const width = bytesPerVoxel(type);
  const values = new ARRAY_TYPES[type](bytes.length / width);
  const storage = Buffer.from(values.buffer);
  storage.set(bytes);
  if ((byteOrder === 'big') !== (endianness() === 'BE')) {
    if (width === 2) storage.swap16();
    if (width === 4) storage.swap32();
    if (width === 8) storage.swap64();
  }
  return values;
}
