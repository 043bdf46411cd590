/** Sparse matrices of 3 × 3 blocks in compressed rows, and the algebra that sets a multigrid up. */

/** Rows and columns count blocks. The columns of a row are in no particular order. */
export interface BlockMatrix {
  readonly rows: number;
  readonly columns: number;
  /** Where each row starts, and then the number of blocks. */
  readonly starts: Uint32Array;
  readonly column: Uint32Array;
  /** Nine for each block, row by row. */
  readonly values: Float64Array;
}

/** A matrix of zeros. `list` calls `add` with each column of a row, and may repeat columns. */
export function withPattern(
  rows: number,
  columns: number,
  list: (row: number, add: (column: number) => void) => void,
): BlockMatrix {
  const starts = new Uint32Array(rows + 1);
  const latestRow = new Int32Array(columns).fill(-1);
  let column = new Uint32Array(4 * rows + 16);
  let [row, blocks] = [0, 0];
  const add = (j: number): void => {
    if (latestRow[j] === row) return;
    latestRow[j] = row;
    if (blocks === column.length) {
      const full = column;
      column = new Uint32Array(2 * blocks);
      column.set(full);
    }
    column[blocks++] = j;
  };
  for (; row < rows; row++) {
    list(row, add);
    starts[row + 1] = blocks;
  }
  return { rows, columns, starts, column: column.slice(0, blocks), values: new Float64Array(9 * blocks) };
}

/** Where the values of a block start. It must be in the pattern. */
export function blockAt({ starts, column }: BlockMatrix, row: number, j: number): number {
  let block = starts[row];
  while (block < starts[row + 1] && column[block] !== j) block++;
  return 9 * block;
}

export function transpose({ rows, columns, starts, column, values }: BlockMatrix): BlockMatrix {
  const result = {
    rows: columns,
    columns: rows,
    starts: new Uint32Array(columns + 1),
    column: new Uint32Array(column.length),
    values: new Float64Array(values.length),
  };
  for (let block = 0; block < column.length; block++) result.starts[column[block] + 1]++;
  for (let j = 0; j < columns; j++) result.starts[j + 1] += result.starts[j];
  const next = result.starts.slice();
  for (let row = 0; row < rows; row++) {
    for (let block = starts[row]; block < starts[row + 1]; block++) {
      const target = next[column[block]]++;
      result.column[target] = row;
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) result.values[9 * target + 3 * j + i] = values[9 * block + 3 * i + j];
      }
    }
  }
  return result;
}

export function product(a: BlockMatrix, b: BlockMatrix): BlockMatrix {
  const result = withPattern(a.rows, b.columns, (row, add) => {
    for (let p = a.starts[row]; p < a.starts[row + 1]; p++) {
      const inner = a.column[p];
      for (let q = b.starts[inner]; q < b.starts[inner + 1]; q++) add(b.column[q]);
    }
  });
  const place = new Uint32Array(b.columns);
  const [left, right, out] = [a.values, b.values, result.values];
  for (let row = 0; row < a.rows; row++) {
    for (let r = result.starts[row]; r < result.starts[row + 1]; r++) place[result.column[r]] = r;
    for (let p = a.starts[row]; p < a.starts[row + 1]; p++) {
      const inner = a.column[p];
      for (let q = b.starts[inner]; q < b.starts[inner + 1]; q++)
        addBlockProduct(out, 9 * place[b.column[q]], left, 9 * p, right, 9 * q);
    }
  }
  return result;
}

function addBlockProduct(
  out: Float64Array,
  at: number,
  left: Float64Array,
  p: number,
  right: Float64Array,
  q: number,
): void {
  for (let i = 0; i < 9; i += 3) {
    const x = left[p + i];
    const y = left[p + i + 1];
    const z = left[p + i + 2];
    out[at + i] += x * right[q] + y * right[q + 3] + z * right[q + 6];
    out[at + i + 1] += x * right[q + 1] + y * right[q + 4] + z * right[q + 7];
    out[at + i + 2] += x * right[q + 2] + y * right[q + 5] + z * right[q + 8];
  }
}

export function diagonalOf(matrix: BlockMatrix): BlockMatrix {
  const diagonal = withPattern(matrix.rows, matrix.rows, (row, add) => add(row));
  for (let row = 0; row < matrix.rows; row++) {
    const at = blockAt(matrix, row, row);
    for (let k = 0; k < 9; k++) diagonal.values[9 * row + k] = matrix.values[at + k];
  }
  return diagonal;
}
