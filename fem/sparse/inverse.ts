/**
 * Inverses of matrices that may be singular. Each unknown has a scale: what its diagonal entry would be if
 * nothing had canceled in it. That tells a free motion from a soft one. A scale of zero holds the unknown at zero.
 */
import { type BlockMatrix, withPattern } from './block-matrix.ts';

/** A pivot below this share of its scale is rounding. */
const LEAST_PIVOT = 1e-11;

/** Gauss-Jordan elimination in place, best pivot first. Unknowns without a pivot get rows and columns of zeros. */
function invertDense(a: Float64Array, scales: Float64Array, swept: Uint8Array): void {
  const n = scales.length;
  swept.fill(0);
  for (;;) {
    let k = -1;
    for (let i = 0, best = LEAST_PIVOT; i < n; i++) {
      if (swept[i] || scales[i] === 0 || !(a[i * n + i] > best * scales[i])) continue;
      best = a[i * n + i] / scales[i];
      k = i;
    }
    if (k < 0) break;
    swept[k] = 1;
    const inverse = 1 / a[k * n + k];
    a[k * n + k] = 1;
    for (let j = 0; j < n; j++) a[k * n + j] *= inverse;
    for (let i = 0; i < n; i++) {
      const factor = a[i * n + k];
      if (i === k || factor === 0) continue;
      a[i * n + k] = 0;
      for (let j = 0; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
    }
  }
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++)
      a[i * n + j] = a[j * n + i] = swept[i] && swept[j] ? (a[i * n + j] + a[j * n + i]) / 2 : 0;
  }
}

export function invertDiagonal(diagonal: BlockMatrix, scales: Float64Array): BlockMatrix {
  const values = diagonal.values.slice();
  const swept = new Uint8Array(3);
  for (let row = 0; row < diagonal.rows; row++)
    invertDense(values.subarray(9 * row, 9 * row + 9), scales.subarray(3 * row, 3 * row + 3), swept);
  return { ...diagonal, values };
}

/** The result is full, so the matrix must be small. */
export function invertWhole(
  { rows, starts, column, values }: BlockMatrix,
  scales: Float64Array,
): BlockMatrix {
  const n = 3 * rows;
  const dense = new Float64Array(n * n);
  const place = (row: number, j: number, k: number): number =>
    (3 * row + Math.floor(k / 3)) * n + 3 * j + (k % 3);
  for (let row = 0; row < rows; row++) {
    for (let block = starts[row]; block < starts[row + 1]; block++) {
      for (let k = 0; k < 9; k++) dense[place(row, column[block], k)] = values[9 * block + k];
    }
  }
  invertDense(dense, scales, new Uint8Array(n));
  const inverse = withPattern(rows, rows, (_, add) => {
    for (let j = 0; j < rows; j++) add(j);
  });
  for (let block = 0; block < rows * rows; block++) {
    for (let k = 0; k < 9; k++)
      inverse.values[9 * block + k] = dense[place(Math.floor(block / rows), block % rows, k)];
  }
  return inverse;
}
