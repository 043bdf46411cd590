import type { Vec3 } from '../geometry/grid.ts';
import type { Expr } from '../kernel/expression.ts';
import type { Precision, Scalars } from '../kernel/kernel.ts';
import { type EquationOfState, liquidDensityOfStiffness } from './equation-of-state.ts';
import type { Forcing } from './forcing.ts';
import type { Lattice } from './lattice.ts';
import { maxwell } from './maxwell.ts';

export interface Relaxation {
  readonly forcing: Forcing;
  /** `mrt` relaxes only the shear stress at 1/τ, and is the more stable near τ = 1/2. */
  readonly collision: 'bgk' | 'mrt';
  readonly tau: { readonly liquid: number; readonly vapor: number };
  /** σ of the `li` forcing. */
  readonly liParameter?: number;
}

/** Everything is in lattice units. */
export interface FluidModel {
  readonly lattice: Lattice;
  readonly eos: EquationOfState;
  readonly precision: Precision;
  readonly relaxation?: Relaxation;
  readonly gravity?: Vec3;
  /** The temperature at a node, if it is not the isotherm's. It may load the field `temperature`. */
  readonly localTemperature?: Expr;
}

export const DEFAULT_RELAXATION: Relaxation = {
  forcing: 'velocity-shift',
  collision: 'bgk',
  tau: { liquid: 1, vapor: 1 },
};

/** Whether every collision ends at an equilibrium, so that a node needs no populations. */
export function endsAtEquilibrium({
  relaxation: { forcing, tau } = DEFAULT_RELAXATION,
}: FluidModel): boolean {
  return (
    tau.liquid === 1 && tau.vapor === 1 && (forcing === 'velocity-shift' || forcing === 'exact-difference')
  );
}

/** The numbers of a model are parameters of its kernels, so that changing one compiles nothing. */
export function paramsOf({ eos, relaxation = DEFAULT_RELAXATION, gravity = [0, 0, 0] }: FluidModel): Scalars {
  const { liquid, vapor } = relaxation.tau;
  const { liquidDensity, vaporDensity } =
    liquid === vapor ? { liquidDensity: 1, vaporDensity: 0 } : maxwell(eos);
  return {
    temperature: eos.temperature,
    crushedDensity: liquidDensityOfStiffness(eos, 1),
    liParameter: relaxation.liParameter ?? 0,
    liquidTau: liquid,
    vaporTau: vapor,
    vaporDensity,
    perDensityJump: 1 / (liquidDensity - vaporDensity),
    gx: gravity[0],
    gy: gravity[1],
    gz: gravity[2],
  };
}
