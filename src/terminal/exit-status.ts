import { inspect } from 'node:util';
import { InputError } from '../../geometry/input-error.ts';
import { RunError } from '../run-error.ts';

export const EXIT_STATUS = { done: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

export function describeFailure(error: unknown): { status: number; message: string } {
  if (error instanceof InputError) return { status: EXIT_STATUS.badInput, message: error.message };
  const message =
    error instanceof RunError
      ? error.message
      : `this is a fault in meniscus, not in your case.\n${inspect(error)}`;
  return { status: EXIT_STATUS.failed, message };
}
