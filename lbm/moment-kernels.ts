export type { FluidModel } from './model.ts';
