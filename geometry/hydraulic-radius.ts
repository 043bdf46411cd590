import { PORE, type VoxelCell } from './grid.ts';

/** About the pores' volume over their wall's area, in voxels. In an open cell it is a quarter of the cell. */
export function hydraulicRadius({ size, phase }: VoxelCell): number {
  let [pores, faces] = [0, 0];
  const strides = [1, size[0], size[0] * size[1]];
  for (let i = 0; i < phase.length; i++) {
    if (phase[i] !== PORE) continue;
    pores++;
    for (let axis = 0; axis < 3; axis++) if (phase[i + strides[axis]] > PORE) faces += 2;
  }
  return Math.min(pores / faces, Math.max(...size) / 4);
}
