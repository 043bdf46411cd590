import type { VerificationCase } from '../../case.ts';
import { evaporatingDrop } from './evaporating-drop.ts';
import { settledShrinkage } from './settled-shrinkage.ts';
import { stefan } from './stefan.ts';
import { twoLayers } from './two-layers.ts';

export const HEAT_CASES: readonly VerificationCase[] = [twoLayers, stefan, evaporatingDrop, settledShrinkage];
