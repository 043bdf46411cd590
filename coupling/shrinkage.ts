/** The strain at zero mean stress, from the saturated state, with p^v = 0 and p^l = −p_c (Adia et al. 2021, Eq. 47). */
import { multiply } from '../fem/materials.ts';
import type { Stiffness, Voigt } from '../fem/solver.ts';
import type { BiotTensors } from './coupling.ts';
import type { UnitLoads } from './loads.ts';

/** In the unit of the moduli, with lengths in voxels. */
export interface Capillarity {
  readonly capillaryPressure: number;
  readonly surfaceTension: number;
}

export interface Shrinkage {
  readonly total: Voigt;
  readonly pressure: Voigt;
  readonly surface: Voigt;
}

export function shrinkageOf(
  compliance: Stiffness,
  biot: BiotTensors,
  { capillaryPressure, surfaceTension }: Capillarity,
): Shrinkage {
  const pressure = multiply(compliance, biot.liquid).map((strain) => -capillaryPressure * strain);
  const surface = multiply(compliance, biot.surface).map((strain) => surfaceTension * strain);
  return { total: pressure.map((strain, c) => strain + surface[c]), pressure, surface };
}

/** The force on each point of the wall. */
export function wallForces(
  { liquid, surface }: UnitLoads,
  { capillaryPressure, surfaceTension }: Capillarity,
): Float64Array {
  return surface.forces.map((pull, i) => surfaceTension * pull - capillaryPressure * liquid.forces[i]);
}
