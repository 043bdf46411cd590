/** The one place where lattice units meet SI. The voxel sets the length, and the surface tension the stress. */
import type { Case } from './case/schema.ts';

/** In J/(mol K). */
const GAS_CONSTANT = 8.314462618;

export interface Units {
  /** In m. */
  readonly voxel: number;
  /** The Pa in a lattice unit of pressure. */
  readonly pascals: number;
  /** The real surface tension in Pa × voxel, as the elastic solver takes it. */
  readonly surfaceTension: number;
  /** Kelvin's law for the real liquid. The lattice vapor is too thin to take the humidity from. */
  humidityAt(capillaryPressure: number): number;
  capillaryPressureAt(humidity: number): number;
}

export function unitsFor(
  liquid: Case['fluid']['liquid'],
  voxel: number,
  latticeSurfaceTension: number,
): Units {
  const kelvinPressure = (GAS_CONSTANT * liquid.temperature) / liquid.molarVolume;
  return {
    voxel,
    pascals: liquid.surfaceTension / (voxel * latticeSurfaceTension),
    surfaceTension: liquid.surfaceTension / voxel,
    humidityAt: (capillaryPressure) => Math.exp(-capillaryPressure / kelvinPressure),
    capillaryPressureAt: (humidity) => Math.abs(kelvinPressure * Math.log(humidity)),
  };
}
