/** What the user must know about a state that is no plain result. */
import type { FluidState, Shortfall, Target } from '../../../lbm/verdict.ts';
import type { Units } from '../../lattice-units.ts';
import { formatQuantity } from '../../terminal/numbers.ts';

const REASONS: Readonly<Record<Shortfall, string>> = {
  sharpMenisci: 'its menisci are sharper than the grid can show',
  onlyFilms:
    'only films are left, so there is no liquid pressure to read and the load is their tension alone',
  thinPools: 'its pools are too thin to hold one pressure',
  torn: 'the vapor got there by tearing the liquid, and not through throats that the grid resolves',
};

/** `resolvedTension` is in lattice units. */
export function doubtAbout(
  index: number,
  target: Target,
  state: FluidState,
  units: Units,
  resolvedTension: number,
  mostSteps: number,
): string | undefined {
  const pressure = (lattice: number): string => formatQuantity(lattice * units.pascals, 'Pa');
  const { shortfall, capillaryPressure } = state;
  if (shortfall === null) {
    if (state.converged) return undefined;
    if (state.steps >= mostSteps)
      return `State ${index} had not settled after ${state.steps} steps. Raise solver.maxSteps.`;
    return `State ${index} is steady, but spurious currents keep its pressure from being uniform. Toward a contact angle of 90 deg the capillary pressure is small beside them.`;
  }
  const limit =
    shortfall === 'sharpMenisci'
      ? ` It resolves capillary pressures up to ${pressure(resolvedTension)}.`
      : '';
  const cutShort =
    'capillaryPressure' in target &&
    capillaryPressure !== null &&
    capillaryPressure < 0.95 * target.capillaryPressure
      ? ` The state stops at ${pressure(capillaryPressure)}, short of the ${pressure(target.capillaryPressure)} that the path asks for.`
      : '';
  return `State ${index} is not resolved: ${REASONS[shortfall]}.${limit}${cutShort} Raise geometry.refine to reach further.`;
}
