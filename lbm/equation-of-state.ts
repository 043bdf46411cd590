import { add, constant, div, type Expr, min, mul, sqrt, sub } from '../kernel/expression.ts';

/** An isotherm, in lattice units. */
export interface EquationOfState {
  pressure(density: Expr): Expr;
  readonly criticalDensity: number;
  /** Where the pressure grows without bound. */
  readonly packedDensity: number;
}

/**
 * p = ρRT (1 + η + η² − η³) / (1 − η)³ − aρ², η = bρ/4 (Carnahan and Starling 1969), with a = 1, b = 4, R = 1.
 * Adia et al. (2021) print it as their Eq. 10 without the attraction.
 */
export function carnahanStarling(reducedTemperature: number): EquationOfState {
  const temperature = 0.0943 * reducedTemperature;
  return {
    pressure(density: Expr): Expr {
      const free = sub(1, density);
      const repulsion = div(add(1, mul(density, add(1, mul(density, free)))), mul(free, free, free));
      return mul(density, sub(mul(temperature, repulsion), density));
    },
    criticalDensity: 0.1304,
    packedDensity: 1,
  };
}

/**
 * ψ = √(2 (p − ρ c_s²) / (G c_s²)), with G = −1 (Adia et al. 2021, Eq. 9).
 * A collapsing bubble crushes the liquid for a few steps. Past the density at which sound would outrun the lattice, ψ stays as it is.
 */
export function pseudopotential(eos: EquationOfState, density: Expr): Expr {
  const capped = min(
    density,
    bisect((dense) => soundSpeedSquared(eos, dense) - 1, eos.criticalDensity, eos.packedDensity),
  );
  return sqrt(sub(mul(2, capped), mul(6, eos.pressure(capped))));
}

export function pressureAt(eos: EquationOfState, density: number): number {
  return constant(eos.pressure(density));
}

/** dp/dρ. */
export function soundSpeedSquared(eos: EquationOfState, density: number): number {
  const step = 1e-6 * density;
  return (pressureAt(eos, density + step) - pressureAt(eos, density - step)) / (2 * step);
}

function bisect(rising: (x: number) => number, low: number, high: number): number {
  const middle = (low + high) / 2;
  if (high - low < 1e-13 * high) return middle;
  return rising(middle) < 0 ? bisect(rising, middle, high) : bisect(rising, low, middle);
}

/** The least dense liquid that is stable. */
export function spinodalDensity(eos: EquationOfState): number {
  return bisect((density) => soundSpeedSquared(eos, density), eos.criticalDensity, eos.packedDensity);
}

/** The density of the liquid at a pressure. Under more tension than it bears, that of the spinodal. */
export function liquidDensityAt(eos: EquationOfState, pressure: number): number {
  return bisect((density) => pressureAt(eos, density) - pressure, spinodalDensity(eos), eos.packedDensity);
}
