import type { VerificationCase } from '../../case.ts';

export const WETTING_CASES: readonly VerificationCase[] = [];
