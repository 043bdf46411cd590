import type { VerificationCase } from '../../case.ts';

export const FLUID_CASES: readonly VerificationCase[] = [];
