import type { Diverged } from '../../lbm/divergence.ts';
import { RunError } from '../run-error.ts';

export function divergenceError(error: Diverged, cures: string, where = ''): RunError {
  return new RunError(`${where}${error.message} Try a higher fluid.reducedTemperature, ${cures}.`, {
    cause: error,
  });
}
