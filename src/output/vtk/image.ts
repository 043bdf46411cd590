import { type Vec3, voxelCount } from '../../../geometry/grid.ts';
import { type Slab, wholeOf } from '../../../geometry/slabs.ts';
import { type Attributes, attributeSections, type Dataset } from './appended.ts';

export const extentOf = ([nx, ny]: Vec3, { from, to }: Slab): string => `0 ${nx} 0 ${ny} ${from} ${to}`;

/** A .vti with one cell for each voxel of a slab and one point for each corner. The grid's first corner is the origin. */
export function imageDataset(size: Vec3, voxel: number, data: Attributes, slab = wholeOf({ size })): Dataset {
  const extent = extentOf(size, slab);
  const [nx, ny, nz] = [size[0], size[1], slab.to - slab.from];
  return {
    type: 'ImageData',
    attributes: { WholeExtent: extent, Origin: '0 0 0', Spacing: `${voxel} ${voxel} ${voxel}` },
    piece: { Extent: extent },
    sections: attributeSections(data, voxelCount([nx + 1, ny + 1, nz + 1]), voxelCount([nx, ny, nz])),
  };
}
