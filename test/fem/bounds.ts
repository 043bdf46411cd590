/** What the bounds and the laminate formula are made of. */
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import type { Stiffness } from '../../fem/solver.ts';
import type { VoxelCell } from '../../geometry/grid.ts';

export const matrixOf = (rows: Stiffness): Matrix => new Matrix(rows.map((row) => [...row]));
export const leastEigenvalue = (matrix: Matrix): number =>
  Math.min(...new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues);
export const meanOver = (cell: Pick<VoxelCell, 'phase'>, of: (phase: number) => Matrix): Matrix =>
  [...cell.phase].reduce((sum, phase) => sum.add(of(phase)), Matrix.zeros(6, 6)).div(cell.phase.length);

/** Swaps stress and strain in the components that act on planes normal to `axis`. It is its own inverse. */
export function exchange(matrix: Matrix, axis: number): Matrix {
  const across = [axis, 3 + ((axis + 1) % 3), 3 + ((axis + 2) % 3)];
  const [given, sought] = [Matrix.eye(6), matrix.clone()];
  for (const i of across) {
    given.setRow(i, matrix.getRow(i));
    sought.setRow(i, Matrix.eye(6).getRow(i));
  }
  return sought.mmul(inverse(given));
}
