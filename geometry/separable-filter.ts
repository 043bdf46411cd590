import { type Faces, type Vec3, wrap } from './grid.ts';

/** A linear map along one axis: output i is Σ_k weights[i·width + k] · input[sources[i·width + k]]. */
export interface AxisFilter {
  readonly length: number;
  readonly width: number;
  readonly sources: Int32Array;
  readonly weights: Float64Array;
}

export interface FilterKernel {
  /** The weight is taken as zero beyond this distance, in input voxels. */
  readonly reach: number;
  readonly weight: (distance: number) => number;
}

export const gaussianKernel = (sigma: number): FilterKernel => ({
  reach: Math.max(1, 4 * sigma),
  weight: (distance) => Math.exp(-0.5 * (distance / sigma) ** 2),
});

export const LINEAR_KERNEL: FilterKernel = { reach: 1, weight: (distance) => 1 - distance };

/** Convolves an axis of `from` voxels with the normalized kernel, and samples it on `to` voxels. */
export function axisFilter(kernel: FilterKernel, from: number, to: number, faces: Faces): AxisFilter {
  const width = Math.floor(2 * kernel.reach) + 1;
  const sources = new Int32Array(to * width);
  const weights = new Float64Array(to * width);
  for (let i = 0; i < to; i++) {
    const center = ((i + 0.5) * from) / to - 0.5;
    const first = Math.ceil(center - kernel.reach);
    let total = 0;
    for (let k = 0; k < width; k++) {
      const distance = Math.abs(first + k - center);
      sources[i * width + k] = wrap(first + k, from, faces);
      weights[i * width + k] = distance <= kernel.reach ? kernel.weight(distance) : 0;
      total += weights[i * width + k];
    }
    for (let k = 0; k < width; k++) weights[i * width + k] /= total;
  }
  return { length: to, width, sources, weights };
}

/** Applies one filter along each of x, y and z. */
export function filterSeparably(
  size: Vec3,
  field: Float32Array,
  filters: readonly AxisFilter[],
): Float32Array {
  const [alongX, alongY, alongZ] = filters;
  const afterX = filterRows(field, size[0], alongX);
  const afterY = filterAcrossRows(afterX, alongX.length, size[1], alongY);
  return filterAcrossRows(afterY, alongX.length * alongY.length, size[2], alongZ);
}

function filterRows(input: Float32Array, inputLength: number, filter: AxisFilter): Float32Array {
  const { length, width, sources, weights } = filter;
  const rows = input.length / inputLength;
  const output = new Float32Array(rows * length);
  for (let row = 0; row < rows; row++) {
    const start = row * inputLength;
    for (let i = 0; i < length; i++) {
      let sum = 0;
      for (let k = i * width; k < (i + 1) * width; k++) sum += weights[k] * input[start + sources[k]];
      output[row * length + i] = sum;
    }
  }
  return output;
}

/** Filters an axis whose neighbors lie `stride` apart, a contiguous run at a time for the cache's sake. */
function filterAcrossRows(
  input: Float32Array,
  stride: number,
  inputLength: number,
  filter: AxisFilter,
): Float32Array {
  const { length, width, sources, weights } = filter;
  const slabs = input.length / (stride * inputLength);
  const output = new Float32Array(slabs * length * stride);
  const sums = new Float64Array(stride);
  for (let slab = 0; slab < slabs; slab++) {
    for (let i = 0; i < length; i++) {
      sums.fill(0);
      for (let k = i * width; k < (i + 1) * width; k++) {
        if (weights[k] !== 0) addScaled(sums, weights[k], input, (slab * inputLength + sources[k]) * stride);
      }
      output.set(sums, (slab * length + i) * stride);
    }
  }
  return output;
}

function addScaled(sums: Float64Array, weight: number, input: Float32Array, start: number): void {
  for (let j = 0; j < sums.length; j++) sums[j] += weight * input[start + j];
}
