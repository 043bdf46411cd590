import { stringify } from 'csv-stringify/sync';
import { type Moment, quantitiesIn, SERIES_QUANTITIES } from '../results/series.ts';
import { VOIGT_NAMES } from '../results.ts';

export function formatSeriesCsv(series: readonly Moment[]): string {
  const quantities = quantitiesIn(series);
  const components = series.some(({ shrinkage }) => shrinkage !== undefined) ? VOIGT_NAMES : [];
  return stringify([
    [
      'step',
      ...quantities.map((key) => `${key} [${SERIES_QUANTITIES[key].unit || '-'}]`),
      ...components.map((name) => `shrinkage_${name} [-]`),
    ],
    ...series.map((moment) => [
      moment.step,
      ...quantities.map((key) => moment[key]),
      ...components.map((_, c) => moment.shrinkage?.[c]),
    ]),
  ]);
}
