import type { VerificationCase } from '../../case.ts';
import { sessileFlat } from './flat-wall.ts';
import { slitPressure } from './slit.ts';
import { sessileSphere } from './sphere.ts';
import { sessileTilted } from './tilted-wall.ts';

export const WETTING_CASES: readonly VerificationCase[] = [
  sessileFlat,
  sessileTilted,
  sessileSphere,
  slitPressure,
];
