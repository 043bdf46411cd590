import type { Grid } from './grid.ts';

/** The exact Euclidean distance from each voxel center to the nearest one with `target` ≠ 0, or Infinity. */
export function distanceTo(grid: Grid, target: Uint8Array): Float32Array {
  const distance = new Float32Array(target.length);
  for (let i = 0; i < target.length; i++) distance[i] = target[i] === 0 ? Infinity : 0;
  spreadSquaredDistance(grid, distance);
  for (let i = 0; i < distance.length; i++) distance[i] = Math.sqrt(distance[i]);
  return distance;
}

/** Lines that are copied out together, so that each cache line of a strided axis is fetched once. */
const LINES_PER_BATCH = 16;

/**
 * Replaces cost(p) by the least cost(q) + |p − q|² over all voxels q, one axis at a time
 * (Felzenszwalb and Huttenlocher 2012). Results that reach `ceiling` become Infinity, which saves work.
 */
export function spreadSquaredDistance(grid: Grid, cost: Float32Array, ceiling = Infinity): void {
  let stride = 1;
  for (const n of grid.size) {
    // A mirror image is never nearer than the original, so only periodic faces need care.
    const spreadLine = lineSpreader(n, grid.faces === 'periodic', ceiling);
    if (stride === 1) for (let start = 0; start < cost.length; start += n) spreadLine(cost, start);
    else spreadStridedLines(cost, n, stride, spreadLine);
    stride *= n;
  }
}

type LineSpreader = (values: Float32Array, start: number) => void;

function spreadStridedLines(cost: Float32Array, n: number, stride: number, spreadLine: LineSpreader): void {
  const batch = new Float32Array(LINES_PER_BATCH * n);
  for (let slab = 0; slab < cost.length; slab += n * stride) {
    for (let first = slab; first < slab + stride; first += LINES_PER_BATCH) {
      const lines = Math.min(LINES_PER_BATCH, slab + stride - first);
      for (let i = 0; i < n; i++) {
        for (let line = 0; line < lines; line++) batch[line * n + i] = cost[first + i * stride + line];
      }
      for (let line = 0; line < lines; line++) spreadLine(batch, line * n);
      for (let i = 0; i < n; i++) {
        for (let line = 0; line < lines; line++) cost[first + i * stride + line] = batch[line * n + i];
      }
    }
  }
}

/** Takes the lower envelope of the parabolas values[q] + (p − q)² along a line of `n` voxels. */
function lineSpreader(n: number, periodic: boolean, ceiling: number): LineSpreader {
  const apex = new Int32Array(n + 1);
  const height = new Float64Array(n + 1);
  const takesOverAt = new Float64Array(n + 2);
  return (values, start) => {
    let lowest = 0;
    for (let i = 1; i < n; i++) if (values[start + i] < values[start + lowest]) lowest = i;
    if (values[start + lowest] === Infinity) return;

    // Nothing beyond the lowest parabola can beat it, so a periodic line is cut open there.
    const first = periodic ? lowest : 0;
    const last = periodic ? lowest + n : n - 1;
    let top = -1;
    for (let q = first; q <= last; q++) {
      const value = values[start + (q < n ? q : q - n)];
      if (value === Infinity) continue;
      let crossing = -Infinity;
      for (; top >= 0; top--) {
        crossing = 0.5 * ((value - height[top]) / (q - apex[top]) + q + apex[top]);
        if (crossing > takesOverAt[top]) break;
      }
      top++;
      apex[top] = q;
      height[top] = value;
      takesOverAt[top] = crossing;
    }
    takesOverAt[top + 1] = Infinity;

    for (let p = first, k = 0; p < first + n; p++) {
      while (takesOverAt[k + 1] < p) k++;
      const least = height[k] + (p - apex[k]) * (p - apex[k]);
      values[start + (p < n ? p : p - n)] = least < ceiling ? least : Infinity;
    }
  };
}
