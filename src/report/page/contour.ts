/** From shares of blocks to a closed surface. Lengths are in blocks. */
import vtkDataArray from '@kitware/vtk.js/Common/Core/DataArray.js';
import vtkImageData from '@kitware/vtk.js/Common/DataModel/ImageData.js';
import type { vtkPolyData } from '@kitware/vtk.js/Common/DataModel/PolyData.js';
import vtkImageMarchingCubes from '@kitware/vtk.js/Filters/General/ImageMarchingCubes.js';
import type { Vec3 } from '../../../geometry/grid.ts';

/** Takes the steps off a surface of whole voxels. It is mild enough to keep a wall of one voxel. */
export function soften(shares: Uint8Array, size: Vec3): Uint8Array {
  let [values, step] = [shares, 1];
  for (const length of size) {
    const next = new Uint8Array(values.length);
    for (let i = 0; i < values.length; i++) {
      const at = Math.floor(i / step) % length;
      const neighbors = values[at > 0 ? i - step : i] + values[at < length - 1 ? i + step : i];
      next[i] = Math.round(0.56 * values[i] + 0.22 * neighbors);
    }
    [values, step] = [next, step * length];
  }
  return values;
}

/** The surface of what lies in the blocks from `from` up to `to`. A layer of zeros around them caps it. */
export function contour(shares: Uint8Array, size: Vec3, from: Vec3, to: Vec3): vtkPolyData {
  const [nx, ny, nz] = to.map((end, axis) => end - from[axis] + 2);
  const values = new Uint8Array(nx * ny * nz);
  for (let z = 1; z < nz - 1; z++) {
    for (let y = 1; y < ny - 1; y++) {
      const row = from[0] + size[0] * (from[1] + y - 1 + size[1] * (from[2] + z - 1));
      values.set(shares.subarray(row, row + nx - 2), 1 + nx * (y + ny * z));
    }
  }
  const image = vtkImageData.newInstance();
  image.setDimensions(nx, ny, nz);
  image.setOrigin([from[0] - 0.5, from[1] - 0.5, from[2] - 0.5]);
  image.getPointData().setScalars(vtkDataArray.newInstance({ values }));
  const cubes = vtkImageMarchingCubes.newInstance({
    contourValue: 127.5,
    computeNormals: true,
    mergePoints: false,
  });
  cubes.setInputData(image);
  return cubes.getOutputData();
}
