import type { Grid } from './grid.ts';
import { axisFilter, filterSeparably, gaussianKernel } from './separable-filter.ts';

/** Convolves with a Gaussian of standard deviation `sigma` voxels, cut off at 4σ. It keeps the mean. */
export function gaussianSmooth(grid: Grid, field: Float32Array, sigma: number): Float32Array {
  if (sigma <= 0) return field.slice();
  const filters = grid.size.map((n) => axisFilter(gaussianKernel(sigma), n, n, grid.faces));
  return filterSeparably(grid.size, field, filters);
}
