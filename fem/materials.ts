/** Linear elastic materials in Voigt notation. */
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { VOIGT_AXES } from '../geometry/grid.ts';
import type { Stiffness, Voigt } from './solver.ts';

export { VOIGT_AXES };

export const IDENTITY: Voigt = [1, 1, 1, 0, 0, 0];
export const ZERO: Voigt = [0, 0, 0, 0, 0, 0];

export function voigtIndex(a: number, b: number): number {
  return a === b ? a : 6 - a - b;
}

export function unitStrain(component: number): Voigt {
  return ZERO.with(component, 1);
}

export function trace(tensor: Voigt): number {
  return tensor[0] + tensor[1] + tensor[2];
}

/** The double contraction of a stress with a strain. */
export function contract(stress: Voigt, strain: Voigt): number {
  return stress.reduce((sum, value, i) => sum + value * strain[i], 0);
}

export function multiply(matrix: Stiffness, tensor: Voigt): Voigt {
  return matrix.map((row) => contract(row, tensor));
}

/** σ = (K − 2G/3) tr(ε) 1 + 2G ε, in the unit of the moduli. */
export function isotropicStiffness(bulk: number, shear: number): Stiffness {
  const lame = bulk - (2 * shear) / 3;
  return IDENTITY.map((normal, i) =>
    IDENTITY.map((other, j) => lame * normal * other + (i === j ? (1 + normal) * shear : 0)),
  );
}

/** The moduli of the stiffness averaged over all orientations (Hill 1952). */
export function isotropicModuli(stiffness: Stiffness): { readonly bulk: number; readonly shear: number } {
  const diagonal = stiffness.map((row, i) => row[i]);
  const bulk = trace(multiply(stiffness, IDENTITY)) / 9;
  return { bulk, shear: (trace(diagonal) + 2 * trace(diagonal.slice(3)) - 3 * bulk) / 10 };
}

export function sameStiffness(a: Stiffness, b: Stiffness): boolean {
  const rounding = 1e-13 * Math.max(...a.flat());
  return a.every((row, i) => row.every((value, j) => Math.abs(value - b[i][j]) <= rounding));
}

export function isIsotropic(stiffness: Stiffness): boolean {
  const { bulk, shear } = isotropicModuli(stiffness);
  return sameStiffness(stiffness, isotropicStiffness(bulk, shear));
}

/** The eigenvalues of the fourth-order tensor, in rising order: 2G five times and 3K once, if isotropic. */
export function kelvinModuli(stiffness: Stiffness): number[] {
  const weight = (i: number): number => (i < 3 ? 1 : Math.SQRT2);
  const mandel = stiffness.map((row, i) => row.map((value, j) => value * weight(i) * weight(j)));
  const { realEigenvalues } = new EigenvalueDecomposition(mandel, { assumeSymmetric: true });
  return realEigenvalues.toSorted((a, b) => a - b);
}

/** Whether the matrix is 6 × 6, finite, symmetric and positive definite. */
export function isStable(stiffness: Stiffness): boolean {
  if (stiffness.length !== 6 || !stiffness.every((row) => row.length === 6 && row.every(Number.isFinite))) {
    return false;
  }
  const rounding = 1e-9 * Math.max(...stiffness.flat());
  const symmetric = stiffness.every((row, i) =>
    row.every((value, j) => Math.abs(value - stiffness[j][i]) <= rounding),
  );
  return symmetric && kelvinModuli(stiffness)[0] > 0;
}

/** The compliance of a stiffness, and the reverse. */
export function invert(matrix: Stiffness): Stiffness {
  const inverse = solve(new Matrix(matrix.map((row) => [...row])), Matrix.eye(6));
  return matrix.map((row, i) => row.map((_, j) => (inverse.get(i, j) + inverse.get(j, i)) / 2));
}

/** S : 1, the strain under a unit tension from all sides. Its trace is the compressibility. */
export function hydrostaticStrain(stiffness: Stiffness): Voigt {
  return multiply(invert(stiffness), IDENTITY);
}
