/** What an engineer reads from a stiffness. Moduli are in its unit. */
import {
  contract,
  invert,
  isotropicModuli,
  kelvinModuli,
  multiply,
  VOIGT_AXES,
} from '../../../fem/materials.ts';
import type { Stiffness } from '../../../fem/solver.ts';
import type { Vec3 } from '../../../geometry/grid.ts';

export interface EngineeringConstants {
  /** Along x, y and z. A skeleton has none along an axis that it does not span. */
  readonly young: readonly (number | null)[];
  /** In the planes yz, xz and xy, as is `poisson`. */
  readonly shear: readonly (number | null)[];
  /** ν_ij = −ε_j/ε_i under a stress along i. */
  readonly poisson: readonly (number | null)[];
  /** It is null if some strain meets no resistance. */
  readonly compliance: Stiffness | null;
}

/** A stiffness this far below the largest is the solver's noise. */
const NEGLIGIBLE = 1e-6;

export function engineeringConstants(stiffness: Stiffness): EngineeringConstants {
  const largest = Math.max(...stiffness.map((row, i) => row[i]));
  const stiff = stiffness.map((row, i) => row[i] > NEGLIGIBLE * largest);
  // A component without stiffness is coupled to no other, so a stand-in lets the rest be inverted.
  const filled = stiffness.map((row, i) =>
    row.map((value, j) => (stiff[i] && stiff[j] ? value : Number(i === j) * largest)),
  );
  const inverse = largest > 0 && kelvinModuli(filled)[0] > NEGLIGIBLE * largest ? invert(filled) : null;
  const moduli = stiff.map((isStiff, i) => (inverse && isStiff ? 1 / inverse[i][i] : null));
  return {
    young: moduli.slice(0, 3),
    shear: moduli.slice(3),
    poisson: VOIGT_AXES.slice(3).map(([i, j]) =>
      inverse && stiff[i] && stiff[j] ? -inverse[i][j] / inverse[i][i] : null,
    ),
    compliance: stiff.every(Boolean) ? inverse : null,
  };
}

/** 1/E = (n n) : S : (n n), for a unit vector n. */
export function youngAlong(compliance: Stiffness, direction: Vec3): number {
  const stress = VOIGT_AXES.map(([i, j]) => direction[i] * direction[j]);
  return 1 / contract(stress, multiply(compliance, stress));
}

export type IsotropicConstants = Readonly<Record<'bulk' | 'shear' | 'young' | 'poisson', number>>;

/** The mean of Voigt's and Reuss's averages over all orientations (Hill 1952). */
export function hillAverage(stiffness: Stiffness, compliance: Stiffness): IsotropicConstants {
  const voigt = isotropicModuli(stiffness);
  const sum = (term: (i: number) => number): number => term(0) + term(1) + term(2);
  const normal = sum((i) => compliance[i][i]);
  const cross = sum((i) => compliance[i][(i + 1) % 3]);
  const shearing = sum((i) => compliance[i + 3][i + 3]);
  const bulk = (voigt.bulk + 1 / (normal + 2 * cross)) / 2;
  const shear = (voigt.shear + 15 / (4 * (normal - cross) + 3 * shearing)) / 2;
  const young = (9 * bulk * shear) / (3 * bulk + shear);
  return { bulk, shear, young, poisson: young / (2 * shear) - 1 };
}
