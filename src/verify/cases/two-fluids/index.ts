import type { VerificationCase } from '../../case.ts';
import { layeredFlow, staticDrop, twoFluidMass } from './bulk.ts';
import { pinnedDrop, twoFluidAngles, washburn } from './contact-lines.ts';
import { pendularBridge, squareTube } from './menisci.ts';
import { liquidLens, threeLayers } from './three-phases.ts';

export const TWO_FLUID_CASES: readonly VerificationCase[] = [
  staticDrop,
  layeredFlow,
  twoFluidMass,
  twoFluidAngles,
  washburn,
  pinnedDrop,
  squareTube,
  pendularBridge,
  liquidLens,
  threeLayers,
];
