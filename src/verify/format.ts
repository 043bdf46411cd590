/** The outcomes of verification cases, as text and as JSON. */
import { formatDuration } from '../terminal/numbers.ts';
import type { Check } from './case.ts';
import { type Outcome, passes } from './outcome.ts';

/** Rows are printed as each case ends, so the columns have fixed widths and the label comes last. */
function row(verdict: string, figures: readonly string[], label: string): string {
  return `  ${verdict.padEnd(7)}${figures.map((figure) => figure.padStart(12)).join('')}  ${label}`;
}

export const HEADER = row('Verdict', ['Measured', 'Reference', 'Tolerance'], 'Check');

export function figure(value: number): string {
  const rounded = Number(value.toPrecision(5));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential();
}

export function toleranceOf({ kind, tolerance }: Pick<Check, 'kind' | 'tolerance'>): string {
  const relative = `${figure(100 * tolerance)} %`;
  return { relative, absolute: figure(tolerance), atLeast: 'or more', atMost: 'or less' }[kind];
}

export function formatOutcome(outcome: Outcome): string {
  if ('reason' in outcome)
    return `  ${outcome.status === 'skipped' ? 'SKIPPED' : 'FAILED'}: ${outcome.reason}`;
  const rows = outcome.checks.map((check) =>
    row(
      passes(check) ? 'ok' : 'FAILED',
      [figure(check.measured), figure(check.reference), toleranceOf(check)],
      check.label,
    ),
  );
  return [...rows, `  (${formatDuration(outcome.seconds)})`].join('\n');
}

export function failures(outcomes: readonly Outcome[]): Outcome[] {
  return outcomes.filter(({ status }) => status === 'failed' || status === 'broken');
}

export function formatSummary(outcomes: readonly Outcome[]): string {
  const named = (some: readonly Outcome[], what: string): string[] =>
    some.length > 0 ? [`${some.length} ${what} (${some.map(({ name }) => name).join(', ')})`] : [];
  const passed = outcomes.filter(({ status }) => status === 'passed');
  const skipped = outcomes.filter(({ status }) => status === 'skipped');
  const counts = [
    `${passed.length} of ${outcomes.length} passed`,
    ...named(failures(outcomes), 'failed'),
    ...named(skipped, 'skipped'),
  ];
  return `${counts.join(', ')}, in ${formatDuration(outcomes.reduce((sum, { seconds }) => sum + seconds, 0))}`;
}

/** An entry of `verify --json`. `seconds` is the time of its whole case. */
export interface VerifyRecord extends Partial<Pick<Check, 'label' | 'kind' | 'curve'>> {
  readonly name: string;
  readonly measured: number | null;
  readonly reference: number | null;
  readonly tolerance: number | null;
  readonly passed: boolean;
  readonly case: string;
  readonly seconds: number;
  readonly error?: string;
}

/** A skipped case has neither passed nor failed, so it has no entry. */
export function recordsOf(outcome: Outcome): VerifyRecord[] {
  const { name, seconds } = outcome;
  if ('checks' in outcome) {
    return outcome.checks.map((check) => ({
      name: `${name}: ${check.label}`,
      ...check,
      passed: passes(check),
      case: name,
      seconds,
    }));
  }
  if (outcome.status === 'skipped') return [];
  return [
    {
      name,
      measured: null,
      reference: null,
      tolerance: null,
      passed: false,
      case: name,
      seconds,
      error: outcome.reason,
    },
  ];
}
