/** Groups the nodes of a level into aggregates that move rigidly (Vaněk, Mandel and Brezina 1996). */
import type { Grid } from '../../geometry/grid.ts';
import { motionAt } from '../rigid-motions.ts';
import { type BlockMatrix, withPattern } from './block-matrix.ts';

export interface Nodes {
  /** One for the nodes of a mesh, and two for aggregates, which also turn. */
  readonly blocksPerNode: 1 | 2;
  readonly positions: Float64Array;
  /** For each unknown, its value in the six rigid motions about its own node. */
  readonly motions: Float64Array;
}

export interface Aggregates {
  readonly nodes: Nodes;
  /** From the aggregates' motions to the nodes'. Each column has unit length, or is zero. */
  readonly prolongation: BlockMatrix;
}

/** Nodes that are coupled less than this, relative to their diagonals, do not start an aggregate together. */
const WEAK = 0.02;
const NONE = -1;

/** An unknown whose scale is zero is held, and takes no part in any motion. */
export function meshNodes(positions: Float64Array, scales: Float64Array): Nodes {
  const motions = new Float64Array(6 * scales.length);
  for (let i = 0; i < scales.length; i++) if (scales[i] > 0) motions[6 * i + (i % 3)] = 1;
  return { blocksPerNode: 1, positions, motions };
}

export function aggregate(matrix: BlockMatrix, nodes: Nodes, cell: Grid): Aggregates {
  const { blocksPerNode } = nodes;
  const { aggregateOf, roots } = groupNodes(matrix, blocksPerNode);
  const prolongation = withPattern(matrix.rows, 2 * roots.length, (row, add) => {
    const own = aggregateOf[Math.floor(row / blocksPerNode)];
    for (let half = 0; own !== NONE && half < 2; half++) add(2 * own + half);
  });
  const unknowns = roots.map((): number[] => []);
  for (let i = 0; i < 3 * matrix.rows; i++)
    unknowns[aggregateOf[Math.floor(i / (3 * blocksPerNode))]]?.push(i);

  const positions = new Float64Array(3 * roots.length);
  const motions = new Float64Array(36 * roots.length);
  roots.forEach((root, n) => {
    positions.set(nodes.positions.subarray(3 * root, 3 * root + 3), 3 * n);
    const columns = motionsAbout(root, unknowns[n], nodes, cell);
    orthonormalize(columns, motions.subarray(36 * n, 36 * n + 36));
    unknowns[n].forEach((unknown, i) => {
      const at = 9 * prolongation.starts[Math.floor(unknown / 3)] + 3 * (unknown % 3);
      for (let m = 0; m < 6; m++) prolongation.values[at + (m < 3 ? m : 6 + m)] = columns[m][i];
    });
  });
  return { nodes: { blocksPerNode: 2, positions, motions }, prolongation };
}

/** A node whose strong neighbors are all free takes them. The rest join the aggregate that pulls hardest. */
function groupNodes(
  matrix: BlockMatrix,
  blocksPerNode: number,
): { aggregateOf: Int32Array; roots: number[] } {
  const { starts, column } = matrix;
  const strength = strengths(matrix);
  const count = matrix.rows / blocksPerNode;
  const nodeAt = (block: number): number => Math.floor(column[block] / blocksPerNode);
  const seeded = new Int32Array(count).fill(NONE);
  const roots: number[] = [];
  for (let node = 0; node < count; node++) {
    if (seeded[node] !== NONE) continue;
    const neighbors: number[] = [];
    for (let block = starts[blocksPerNode * node]; block < starts[blocksPerNode * (node + 1)]; block++)
      if (strength[block] > WEAK && nodeAt(block) !== node) neighbors.push(nodeAt(block));
    if (neighbors.length === 0 || neighbors.some((other) => seeded[other] !== NONE)) continue;
    for (const member of [node, ...neighbors]) seeded[member] = roots.length;
    roots.push(node);
  }
  const aggregateOf = seeded.map((own, node) => {
    if (own !== NONE) return own;
    let [best, strongest] = [NONE, 0];
    for (let block = starts[blocksPerNode * node]; block < starts[blocksPerNode * (node + 1)]; block++) {
      if (seeded[nodeAt(block)] !== NONE && strength[block] > strongest)
        [best, strongest] = [seeded[nodeAt(block)], strength[block]];
    }
    return best;
  });
  return { aggregateOf, roots };
}

/** |A_ij| / √(|A_ii| |A_jj|) for each block. */
function strengths({ rows, starts, column, values }: BlockMatrix): Float64Array {
  const norms = new Float64Array(column.length);
  const diagonal = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    for (let block = starts[row]; block < starts[row + 1]; block++) {
      let squares = 0;
      for (let k = 9 * block; k < 9 * block + 9; k++) squares += values[k] * values[k];
      norms[block] = Math.sqrt(squares);
      if (column[block] === row) diagonal[row] = norms[block];
    }
  }
  for (let row = 0; row < rows; row++) {
    for (let block = starts[row]; block < starts[row + 1]; block++)
      norms[block] /= Math.sqrt(diagonal[row] * diagonal[column[block]]) || 1;
  }
  return norms;
}

/** The six rigid motions about the node `root`. Across a periodic face, a node counts at its nearest image. */
function motionsAbout(root: number, unknowns: readonly number[], nodes: Nodes, cell: Grid): Float64Array[] {
  const { positions, motions, blocksPerNode } = nodes;
  const columns = Array.from({ length: 6 }, () => new Float64Array(unknowns.length));
  const offset = (node: number, axis: number): number => {
    const direct = positions[3 * node + axis] - positions[3 * root + axis];
    return cell.faces === 'mirror' ? direct : direct - cell.size[axis] * Math.round(direct / cell.size[axis]);
  };
  unknowns.forEach((unknown, i) => {
    const node = Math.floor(unknown / (3 * blocksPerNode));
    for (let m = 3; m < 6; m++) columns[m][i] = motions[6 * unknown + m];
    for (let c = 0; c < 3; c++) {
      const translation = motions[6 * unknown + c];
      if (translation === 0) continue;
      const form = motionAt([offset(node, 0), offset(node, 1), offset(node, 2)], c);
      for (let m = 0; m < 6; m++) columns[m][i] += translation * form[m];
    }
  });
  return columns;
}

/** Gram-Schmidt in place, with the triangular factor in `factor`. A dependent column becomes zero. */
function orthonormalize(columns: readonly Float64Array[], factor: Float64Array): void {
  const inner = (a: Float64Array, b: Float64Array): number => {
    let total = 0;
    for (let i = 0; i < a.length; i++) total += a[i] * b[i];
    return total;
  };
  columns.forEach((column, m) => {
    const before = inner(column, column);
    for (let k = 0; k < m; k++) {
      factor[6 * k + m] = inner(columns[k], column);
      for (let i = 0; i < column.length; i++) column[i] -= factor[6 * k + m] * columns[k][i];
    }
    const after = inner(column, column);
    const length = after > 1e-12 * before ? Math.sqrt(after) : 0;
    factor[7 * m] = length;
    for (let i = 0; i < column.length; i++) column[i] = length > 0 ? column[i] / length : 0;
  });
}
