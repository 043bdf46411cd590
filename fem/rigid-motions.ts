/**
 * The motions that cost no energy. A rigid motion u = t + ω × x is six numbers, t and then ω.
 * A resultant is the six numbers that do work on it: the force, and the moment about the origin.
 */
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import type { Faces, Vec3 } from '../geometry/grid.ts';
import { along, type Body } from './body.ts';
import { multiply, VOIGT_AXES, ZERO } from './materials.ts';
import { isHeld, type Symmetry } from './symmetry.ts';

/** Six coefficients of a linear form that must vanish. */
type Constraint = readonly number[];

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
function motionAlong(offset: Vec3, component: number): Constraint {
  return motionAt(offset, component).with(component, 0);
}

/** t + ω × x. */
export function velocity(motions: Float64Array, body: number, x: number, y: number, z: number): number[] {
  const at = 6 * body;
  return [
    motions[at] + motions[at + 4] * z - motions[at + 5] * y,
    motions[at + 1] + motions[at + 5] * x - motions[at + 3] * z,
    motions[at + 2] + motions[at + 3] * y - motions[at + 4] * x,
  ];
}

/** Adds the force (fx, fy, fz) at (x, y, z) to a body's resultant. */
export function addResultant(
  resultants: Float64Array,
  body: number,
  x: number,
  y: number,
  z: number,
  fx: number,
  fy: number,
  fz: number,
): void {
  const at = 6 * body;
  resultants[at] += fx;
  resultants[at + 1] += fy;
  resultants[at + 2] += fz;
  resultants[at + 3] += y * fz - z * fy;
  resultants[at + 4] += z * fx - x * fz;
  resultants[at + 5] += x * fy - y * fx;
}

function periodicConstraints({ periods }: Body): Constraint[] {
  return periods.flatMap((period) => AXES.map((c) => motionAlong(period, c)));
}

/** A held component vanishes at one point of the mirror, and does not change along it. */
function mirrorConstraints({ mirrors }: Body, symmetry: Symmetry): Constraint[] {
  return mirrors.flatMap(({ axis, position }) =>
    AXES.filter((c) => isHeld(symmetry, axis, c)).flatMap((c) =>
      AXES.map((a) => (a === axis ? motionAt(along(a, position), c) : motionAlong(along(a, 1), c))),
    ),
  );
}

/** How the faces let each body move. Motions and resultants are six numbers for each body. */
export class Mobilities {
  private readonly known = new Map<Symmetry, (number[][] | null)[]>();

  constructor(
    private readonly bodies: readonly Body[],
    private readonly moments: readonly MassMoments[],
    private readonly faces: Faces,
  ) {}

  under(symmetry: Symmetry): (number[][] | null)[] {
    const constraints = (body: Body): Constraint[] =>
      this.faces === 'mirror' ? mirrorConstraints(body, symmetry) : periodicConstraints(body);
    const matrices =
      this.known.get(symmetry) ?? this.bodies.map((body, b) => mobility(this.moments[b], constraints(body)));
    this.known.set(symmetry, matrices);
    return matrices;
  }

  accelerate(resultants: Float64Array, symmetry: Symmetry): Float64Array {
    const motions = new Float64Array(resultants.length);
    this.under(symmetry).forEach((matrix, body) => {
      const own = [...resultants.subarray(6 * body, 6 * body + 6)];
      motions.set(matrix ? multiply(matrix, own) : ZERO, 6 * body);
    });
    return motions;
  }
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
function mobility(body: MassMoments, constraints: readonly Constraint[]): number[][] | null {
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
