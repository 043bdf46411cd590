/** The three middle slices as PNG files, one pixel for each voxel: pores black, and solid phases gray to white. */
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { AXES, PORE, type VoxelCell } from '../../geometry/grid.ts';
import { InputError } from '../../geometry/input-error.ts';
import { messageOf } from '../../geometry/readers/files.ts';

const [DARKEST_SOLID, WHITE] = [96, 255];

/** Of the two other axes, the first runs to the right and the second down. */
function slicePng({ size, phase }: VoxelCell, normal: number, phases: number): Uint8Array {
  const strides = [1, size[0], size[0] * size[1]];
  const [right, down] = [0, 1, 2].filter((axis) => axis !== normal);
  const [width, height] = [size[right], size[down]];
  const first = (size[normal] >> 1) * strides[normal];
  const data = Uint8Array.from({ length: width * height }, (_, pixel) => {
    const here = phase[first + (pixel % width) * strides[right] + Math.floor(pixel / width) * strides[down]];
    return here === PORE ? 0 : WHITE - ((WHITE - DARKEST_SOLID) * (here - 1)) / Math.max(1, phases - 1);
  });
  return encode({ width, height, data, channels: 1, depth: 8 });
}

/** Resolves to the files' paths. */
export async function writeSlices(cell: VoxelCell, folder: string): Promise<string[]> {
  const phases = cell.phase.reduce((a, b) => Math.max(a, b));
  const files = AXES.map((axis) => join(folder, `slice-${axis}.png`));
  const pictures = files.map((_, normal) => slicePng(cell, normal, phases));
  try {
    await mkdir(folder, { recursive: true });
    for (const [normal, file] of files.entries()) await writeFile(file, pictures[normal]);
  } catch (error) {
    throw new InputError(`--slices ${folder}: cannot write there (${messageOf(error)}).`);
  }
  return files;
}
