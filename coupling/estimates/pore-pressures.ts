/** The single pressures that macroscopic models put in place of the fluid's loads. Suction is positive. */

export interface RetentionPoint {
  readonly saturation: number;
  readonly capillaryPressure: number | null;
}

/** S p_c. */
export function bishopPressure({ saturation, capillaryPressure }: RetentionPoint): number | null {
  return capillaryPressure === null ? null : saturation * capillaryPressure;
}

/**
 * Coussy's S p_c + (2/3) U at the end of `path`. U = −∫ p_c dS is the work done on the interfaces per pore volume,
 * and 2/3 of it is the mean tension of interfaces that face every way. The integral starts saturated, at the
 * first point's pressure, and follows the trapezoidal rule. It is null once a point has no pressure.
 */
export function equivalentPorePressure(path: readonly RetentionPoint[]): number | null {
  let [work, saturation, pressure] = [0, 1, path[0].capillaryPressure ?? 0];
  for (const next of path) {
    if (next.capillaryPressure === null) return null;
    work += ((saturation - next.saturation) * (pressure + next.capillaryPressure)) / 2;
    [saturation, pressure] = [next.saturation, next.capillaryPressure];
  }
  return saturation * pressure + (2 / 3) * work;
}
