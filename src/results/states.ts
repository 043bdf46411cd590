import type { Voigt } from '../../fem/solver.ts';

/** One equilibrium state of a drying or wetting path. */
export interface StateResult {
  readonly branch: 'drying' | 'wetting';
  readonly saturation: number;
  /** In Pa. */
  readonly capillaryPressure: number | null;
  /** 5th to 95th percentile of the pressure over bulk liquid, divided by the capillary pressure. */
  readonly pressureSpread: number | null;
  readonly relativeHumidity: number | null;
  readonly biotLiquid: Voigt;
  readonly biotVapor: Voigt;
  /** In 1/m. */
  readonly biotSurface: Voigt;
  /** The strain at zero mean stress, from the saturated state. Shrinkage is negative. */
  readonly shrinkage: Voigt | null;
  /** The trace of `shrinkage`. */
  readonly volumeStrain: number | null;
  readonly volumeStrainParts: { readonly pressure: number | null; readonly surface: number | null };
  readonly converged: boolean;
  /** Whether the grid resolves the menisci. If not, the state is no result. */
  readonly resolved: boolean;
  readonly steps: number;
}
