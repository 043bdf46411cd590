import { fileURLToPath } from 'node:url';
import type { CaseInput } from '../../src/case/schema.ts';
import type { StateResult } from '../../src/results.ts';

export const FORMAT_1_CASE = fileURLToPath(new URL('../fixtures/case-format-1.yaml', import.meta.url));

export const SHAPE_CASE: CaseInput = {
  geometry: { shape: { kind: 'sphere-pore', radius: '6 nm' }, size: [8, 8, 8], voxel: '2 nm' },
  solid: { young: '50 GPa', poisson: 0.25 },
};

export const STATE: StateResult = {
  branch: 'drying',
  saturation: 0.7,
  capillaryPressure: 1.25e7,
  pressureSpread: 0.01,
  relativeHumidity: 0.91,
  biotLiquid: [0.3, 0.31, 0.32, 0, 0, 0],
  biotVapor: [0.1, 0.1, 0.1, 0, 0, 0],
  biotSurface: [-2e7, -2e7, -2e7, 0, 0, 0],
  shrinkage: [-1e-4, -2e-4, -3e-4, 0, 0, 0],
  volumeStrain: -6e-4,
  volumeStrainParts: { pressure: -4e-4, surface: -2e-4 },
  converged: true,
  resolved: true,
  steps: 4000,
};

export const PAIR = {
  tension: '30 mN/m',
  wetting: { viscosity: '1 mPa s', density: '1000 kg/m^3' },
  nonwetting: { viscosity: '2 mPa s', density: '850 kg/m^3' },
};
