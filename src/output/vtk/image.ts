import { type Vec3, voxelCount } from '../../../geometry/grid.ts';
import { type Attributes, attributeSections, writeDataset } from './appended.ts';

/** Writes a .vti with one cell for each voxel and one point for each corner. The first corner is the origin. */
export function writeImage(file: string, size: Vec3, voxel: number, data: Attributes): Promise<void> {
  const extent = size.map((voxels) => `0 ${voxels}`).join(' ');
  const corners = voxelCount([size[0] + 1, size[1] + 1, size[2] + 1]);
  return writeDataset(file, {
    type: 'ImageData',
    attributes: { WholeExtent: extent, Origin: '0 0 0', Spacing: `${voxel} ${voxel} ${voxel}` },
    piece: { Extent: extent },
    sections: attributeSections(data, corners, voxelCount(size)),
  });
}
