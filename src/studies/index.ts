import type { Case } from '../case/schema.ts';
import type { Study } from './context.ts';

/** One line for each study. A run loads only the solvers of its own. */
export const STUDIES: Readonly<Record<Case['study'] | 'heat', () => Promise<Study>>> = {
  drying: async () => (await import('./drying/index.ts')).drying,
  fluid: async () => (await import('./fluid/index.ts')).fluidStudy,
  heat: async () => (await import('./heat/index.ts')).heatStudy,
  elasticity: async () => (await import('./elasticity.ts')).elasticity,
};
