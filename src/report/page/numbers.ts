/** Numbers as the tables show them. */
import { largestOf, magnitudeOf, powerOfTen, signed, withUnit } from '../plot/magnitude.ts';

export type Value = number | null | undefined;

export const MISSING = '–';

export function isNumber(value: Value): value is number {
  return typeof value === 'number';
}

export interface Format {
  readonly unit: string;
  show(value: Value): string;
}

/** One magnitude and one number of decimals for a set of values. The largest gets four digits. */
export function formatFor(values: readonly Value[], baseUnit = ''): Format {
  const numbers = values.filter(isNumber);
  const { factor, unit } = magnitudeOf(numbers, baseUnit);
  const decimals = Math.max(0, 3 - Math.floor(Math.log10(largestOf(numbers) / factor || 1)));
  return { unit, show: (value) => (isNumber(value) ? signed((value / factor).toFixed(decimals)) : MISSING) };
}

/** One value by itself, to four digits. */
export function quantity(value: Value, baseUnit = ''): string {
  if (!isNumber(value)) return MISSING;
  const short = (number: number): string => signed(String(Number(number.toPrecision(4))));
  const { factor, unit } = magnitudeOf([value], baseUnit);
  if (!unit.startsWith('10')) return `${short(value / factor)} ${unit}`.trim();
  const [digits, exponent] = value.toExponential(3).split('e').map(Number);
  return `${short(digits)} × ${powerOfTen(exponent)} ${baseUnit}`.trim();
}

/** With three digits of what it lacks of 1, so that 0.99995 does not read as 1. */
export function humidity(value: Value): string {
  if (!isNumber(value)) return MISSING;
  return value.toFixed(Math.min(12, Math.max(4, 2 - Math.floor(Math.log10(Math.abs(1 - value) || 1)))));
}

/** A heading and its cells. */
export interface Column {
  readonly heading: string;
  readonly cells: readonly string[];
}

/** It is null if there is no number to show. */
export function column(label: string, values: readonly Value[], baseUnit = ''): Column | null {
  if (!values.some(isNumber)) return null;
  const { unit, show } = formatFor(values, baseUnit);
  return { heading: withUnit(label, unit), cells: values.map(show) };
}
