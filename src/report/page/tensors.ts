import type { Voigt } from '../../../fem/solver.ts';
import { VOIGT_NAMES } from '../../results.ts';
import { withUnit } from '../plot/magnitude.ts';
import { formatFor } from './numbers.ts';

export const TENSOR_HEADINGS: readonly string[] = ['', ...VOIGT_NAMES];

/** One row of a table, or none if the tensor is undefined. */
export function tensorRow(label: string, tensor: Voigt | null | undefined, baseUnit = ''): string[][] {
  if (!tensor) return [];
  const { unit, show } = formatFor(tensor, baseUnit);
  return [[withUnit(label, unit), ...tensor.map(show)]];
}

export function meanNormal(tensor: Voigt): number {
  return (tensor[0] + tensor[1] + tensor[2]) / 3;
}
