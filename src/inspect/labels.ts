/** What values an image holds, and which of them are likely to be pore. */
import type { LabelImage, VoxelValues } from '../../geometry/image.ts';
import type { Case } from '../case/schema.ts';

export type PoreRule = NonNullable<Case['geometry']['pore']>;

export interface PoreChoice {
  readonly rule: PoreRule;
  /** Why, if the rule is a guess. */
  readonly guess?: string;
}

/** An image with more values than this is taken to hold gray levels, not labels. */
const MOST_LABELS = 40;
const MOST_COUNTED = 65_536;
const THRESHOLD_BINS = 256;

/** The volume fraction of each value, in rising order. It is empty for floats with too many values to list. */
export function labelFractions(values: VoxelValues): Map<number, number> {
  const counts = new Map<number, number>();
  for (let start = 0, end = 1; start < values.length; start = end++) {
    const label = values[start];
    while (end < values.length && values[end] === label) end++;
    counts.set(label, (counts.get(label) ?? 0) + end - start);
    if (counts.size > MOST_COUNTED) return new Map();
  }
  return new Map(
    [...counts].sort(([a], [b]) => a - b).map(([label, count]) => [label, count / values.length]),
  );
}

export const areGrayLevels = (count: number): boolean => count === 0 || count > MOST_LABELS;

export const percent = (fraction: number): string => `${Number((100 * fraction).toPrecision(3))} %`;

export function describeLabels(fractions: readonly (readonly [number, number])[]): string {
  if (fractions.length === 0) return 'gray levels';
  if (areGrayLevels(fractions.length))
    return `gray levels from ${fractions[0][0]} to ${fractions.at(-1)?.[0]}`;
  return fractions.map(([label, fraction]) => `${label} (${percent(fraction)})`).join(', ');
}

/** Otsu's threshold: the one that leaves the most variance between the values below it and the others. */
function otsuThreshold(values: VoxelValues): number {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
  }
  const isFloat = values instanceof Float32Array || values instanceof Float64Array;
  const width = isFloat
    ? (most - least) / (THRESHOLD_BINS - 1)
    : Math.ceil((most - least + 1) / THRESHOLD_BINS);
  const counts = new Float64Array(THRESHOLD_BINS);
  for (let i = 0; i < values.length; i++) counts[Math.floor((values[i] - least) / width)]++;

  const total = counts.reduce((sum, count) => sum + count);
  const mean = counts.reduce((sum, count, bin) => sum + bin * count, 0) / total;
  let [below, moment, best, bestVariance] = [0, 0, 0, 0];
  for (const [bin, count] of counts.entries()) {
    below += count;
    moment += bin * count;
    const variance = below < total ? (mean * below - moment) ** 2 / (below * (total - below)) : 0;
    if (variance > bestVariance) [best, bestVariance] = [bin, variance];
  }
  const threshold = least + (best + 1) * width;
  return isFloat ? Number(threshold.toPrecision(6)) : threshold;
}

/** For a case that does not say. */
export function choosePore({ values, pore, usualPore }: LabelImage): PoreChoice {
  if (pore) return { rule: pore };
  const labels = [...labelFractions(values).keys()];
  if (labels.length === 1) return { rule: [], guess: 'with one label, the image is taken as all solid' };
  const usual = usualPore?.labels.filter((label) => labels.includes(label)) ?? [];
  if (usual.length > 0 && usual.length < labels.length) return { rule: usual, guess: usualPore?.reason };
  if (!areGrayLevels(labels.length)) return { rule: [labels[0]], guess: 'the lowest label' };
  return { rule: { below: otsuThreshold(values) }, guess: "Otsu's threshold, with the dark side as pore" };
}
