import type { Case } from '../case/schema.ts';
import type { Study } from './context.ts';

/** One line for each study. A run loads only the solvers of its own. */
export const STUDIES: Readonly<Record<Case['study'], () => Promise<Study>>> = {
  drying: async () => (await import('./drying/index.ts')).drying,
  elasticity: async () => (await import('./elasticity.ts')).elasticity,
};
