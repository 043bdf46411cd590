/** The macroscopic law Σ = C : E + Σ₀, when each component is given either as a strain or as a stress. */
import { Matrix, solve } from 'ml-matrix';
import { multiply } from '../fem/materials.ts';
import type { Homogenized, Voigt } from '../fem/solver.ts';

/** One entry for each Voigt component. */
export type MeanLoad = readonly { readonly given: 'strain' | 'stress'; readonly value: number }[];

export interface MeanState {
  readonly strain: Voigt;
  readonly stress: Voigt;
}

/**
 * `prestress` is Σ₀, the mean stress at zero mean strain. Without a compliance the response is null, unless
 * every strain is given.
 */
export function respondTo(
  load: MeanLoad,
  { stiffness, compliance }: Pick<Homogenized, 'stiffness' | 'compliance'>,
  prestress: Voigt,
): MeanState | null {
  const stressAt = (strain: Voigt): Voigt =>
    multiply(stiffness, strain).map((part, c) => part + prestress[c]);
  const strain = load.map(({ given, value }) => (given === 'strain' ? value : 0));
  const free = [...load.keys()].filter((c) => load[c].given === 'stress');
  if (free.length > 0) {
    if (compliance === null) return null;
    const restrained = stressAt(strain);
    const block = new Matrix(free.map((i) => free.map((j) => stiffness[i][j])));
    const found = solve(block, Matrix.columnVector(free.map((c) => load[c].value - restrained[c])));
    for (const [row, c] of free.entries()) strain[c] = found.get(row, 0);
  }
  // A given stress comes back as it was given, free of rounding.
  const stress = stressAt(strain).map((value, c) => (load[c].given === 'stress' ? load[c].value : value));
  return { strain, stress };
}
