import { stringify } from 'csv-stringify/sync';
import { type StateResult, VOIGT_NAMES } from '../results.ts';

type Column = readonly [header: string, read: (state: StateResult, index: number) => unknown];

function tensorColumns(
  key: 'shrinkage' | 'biotLiquid' | 'biotVapor' | 'biotSurface',
  unit: string,
): Column[] {
  return VOIGT_NAMES.map((component, i) => [`${key}_${component} [${unit}]`, (state) => state[key]?.[i]]);
}

const COLUMNS: readonly Column[] = [
  ['state', (_, index) => index],
  ['branch', (state) => state.branch],
  ['saturation [-]', (state) => state.saturation],
  ['capillaryPressure [Pa]', (state) => state.capillaryPressure],
  ['pressureSpread [-]', (state) => state.pressureSpread],
  ['relativeHumidity [-]', (state) => state.relativeHumidity],
  ['volumeStrain [-]', (state) => state.volumeStrain],
  ['volumeStrain_pressure [-]', (state) => state.volumeStrainParts.pressure],
  ['volumeStrain_surface [-]', (state) => state.volumeStrainParts.surface],
  ['converged', (state) => String(state.converged)],
  ['resolved', (state) => String(state.resolved)],
  ['steps', (state) => state.steps],
  ...tensorColumns('shrinkage', '-'),
  ...tensorColumns('biotLiquid', '-'),
  ...tensorColumns('biotVapor', '-'),
  ...tensorColumns('biotSurface', '1/m'),
];

/** One row for each state. An undefined number is an empty cell. */
export function formatStatesCsv(states: readonly StateResult[]): string {
  const rows = states.map((state, index) => COLUMNS.map(([, read]) => read(state, index)));
  return stringify([COLUMNS.map(([header]) => header), ...rows]);
}
