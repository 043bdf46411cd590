import type { VerificationCase } from '../../case.ts';

export const HEAT_CASES: readonly VerificationCase[] = [];
