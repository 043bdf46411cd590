import type { VerificationCase } from '../../case.ts';
import { bccCycle } from './bcc-cycle.ts';
import { bccTetrahedra, bccVoxels } from './bcc-stiffness.ts';
import { bubbleInPore } from './bubble-in-pore.ts';
import { elasticSphere } from './elastic-sphere.ts';
import { moriTanakaTetrahedra, moriTanakaVoxels } from './mori-tanaka.ts';
import { prolatePore } from './prolate-pore.ts';

export const SOLID_CASES: readonly VerificationCase[] = [
  elasticSphere,
  bubbleInPore,
  prolatePore,
  moriTanakaVoxels,
  moriTanakaTetrahedra,
  bccVoxels,
  bccTetrahedra,
  bccCycle,
];
