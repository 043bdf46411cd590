/**
 * The motions that cost no energy. A rigid motion u = t + ω × x is six numbers, t and then ω.
 * A resultant is the six numbers that do work on it: the force, and the moment about the origin.
 */
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import type { Vec3 } from '../geometry/grid.ts';
import { VOIGT_AXES } from './materials.ts';

/** Six coefficients of a linear form that must vanish. */
export type Constraint = readonly number[];

/** ∫ 1, ∫ x and ∫ x ⊗ x over a body. */
export interface MassMoments {
  mass: number;
  readonly first: number[];
  readonly second: number[][];
}

const AXES = [0, 1, 2];

/** The form that gives one component of a rigid motion at a point. */
export function motionAt(point: Vec3, component: number): Constraint {
  const [next, last] = [(component + 1) % 3, (component + 2) % 3];
  const form = [0, 0, 0, 0, 0, 0];
  form[component] = 1;
  form[3 + next] = point[last];
  form[3 + last] = -point[next];
  return form;
}

/** The form that gives how much one component of a rigid motion changes over `offset`. */
export function motionAlong(offset: Vec3, component: number): Constraint {
  return motionAt(offset, component).with(component, 0);
}

/** A basis of the vectors that meet all constraints. */
function nullSpace(constraints: readonly Constraint[]): number[][] {
  const gram = Matrix.zeros(6, 6);
  for (const form of constraints) {
    const squaredNorm = form.reduce((total, value) => total + value * value, 0);
    if (squaredNorm === 0) continue;
    for (let i = 0; i < 6; i++) {
      for (let j = 0; j < 6; j++) gram.set(i, j, gram.get(i, j) + (form[i] * form[j]) / squaredNorm);
    }
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(gram, { assumeSymmetric: true });
  const rounding = 1e-13 * gram.trace();
  return realEigenvalues.flatMap((value, k) => (value <= rounding ? [eigenvectorMatrix.getColumn(k)] : []));
}

/**
 * The matrix from a resultant to the acceleration of a body that may move only within its constraints:
 * N (Nᵀ I N)⁻¹ Nᵀ, with the free motions N and the inertia I. It is null if the body cannot move.
 */
export function mobility(body: MassMoments, constraints: readonly Constraint[]): number[][] | null {
  const motions = nullSpace(constraints);
  if (motions.length === 0) return null;
  const free = new Matrix(motions);
  const freeInertia = free.mmul(inertia(body)).mmul(free.transpose());
  return free.transpose().mmul(solve(freeInertia, free)).to2DArray();
}

function inertia({ mass, first, second }: MassMoments): Matrix {
  const matrix = Matrix.zeros(6, 6);
  const polar = second[0][0] + second[1][1] + second[2][2];
  for (const a of AXES) {
    const coupling = motionAlong([first[0], first[1], first[2]], a);
    matrix.set(a, a, mass);
    for (const b of AXES) {
      matrix.set(a, 3 + b, coupling[3 + b]).set(3 + b, a, coupling[3 + b]);
      matrix.set(3 + a, 3 + b, (a === b ? polar : 0) - second[a][b]);
    }
  }
  return matrix;
}

/**
 * Whether every mean strain E deforms some body. `periods` holds, for each body, the translations that
 * take it into itself. It can follow E rigidly if, and only if, a · E · b = 0 for every two of them.
 */
export function resistsEveryStrain(periods: readonly (readonly Vec3[])[]): boolean {
  const constraints = periods.flatMap((own) =>
    own.flatMap((a) => own.map((b) => VOIGT_AXES.map(([i, j]) => a[i] * b[j] + a[j] * b[i]))),
  );
  return nullSpace(constraints).length === 0;
}
