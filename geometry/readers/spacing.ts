import type { LabelImage } from '../image.ts';

export type Spacing = Pick<LabelImage, 'voxel' | 'voxelWarning' | 'warnings'>;

/** Files round their spacings, and TIFF stores two of the three as fractions. */
const TOLERANCE = 1e-3;

/** Voxels that are not cubes distort the sample whatever `geometry.voxel` is, so that warning always stands. */
export function unequalSpacing(path: string, spacings: readonly number[]): Spacing | undefined {
  if (Math.max(...spacings) <= (1 + TOLERANCE) * Math.min(...spacings)) return undefined;
  const listed = spacings.map((spacing) => Number(spacing.toPrecision(6))).join(' × ');
  return {
    warnings: [
      `${path} has unequal spacings (${listed}), but voxels are taken as cubes, which distorts the sample. ` +
        'Resample the image to cubic voxels. Its spacing is ignored: only geometry.voxel sets the scale.',
    ],
  };
}

const UNITS_PER_METER: readonly (readonly [RegExp, number])[] = [
  [/^(nm|nanomet(er|re)s?)$/i, 1e9],
  // ImageJ writes µ as an escape, and older versions as one Latin-1 byte that is not valid UTF-8.
  [/^((u|µ|μ|\\u00b5|\\u03bc|\ufffd)m|microns?|micromet(er|re)s?)$/i, 1e6],
  [/^(mm|millimet(er|re)s?)$/i, 1e3],
  [/^(cm|centimet(er|re)s?)$/i, 1e2],
  [/^(m|met(er|re)s?)$/i, 1],
];

/** NaN for a name that is no unit of length. */
export function unitsPerMeter(unit: string): number {
  return UNITS_PER_METER.find(([pattern]) => pattern.test(unit))?.[1] ?? Number.NaN;
}

export const areUsable = (spacings: readonly number[]): boolean =>
  spacings.length > 0 && spacings.every((spacing) => spacing > 0 && spacing < Infinity);

/** A voxel of under a nanometer is unlikely, so a spacing below this is not in µm. */
const LARGEST_IN_METERS = 1e-3;

/** For formats whose writers put 1 where they know no spacing, and else use whatever unit they like. */
export function unitlessSpacing(path: string, spacings: readonly number[]): Spacing {
  if (!areUsable(spacings) || spacings.every((spacing) => spacing === 1)) return { warnings: [] };
  const unit = spacings[0] < LARGEST_IN_METERS ? 'm' : 'µm';
  return (
    unequalSpacing(path, spacings) ?? {
      voxel: spacings[0] / unitsPerMeter(unit),
      voxelWarning: `${path} gives a spacing of ${spacings[0]} with no unit. It is taken as ${unit}. Set geometry.voxel to override it.`,
      warnings: [],
    }
  );
}

/** `matrix` holds the direction of each axis of the array. `name` is what the format calls it. */
export function orientationWarnings(path: string, name: string, matrix: readonly number[]): string[] {
  const diagonalStep = Math.sqrt(matrix.length) + 1;
  if (matrix.every((entry, i) => Math.abs(entry - (i % diagonalStep === 0 ? 1 : 0)) < 1e-6)) return [];
  return [`${path} has a ${name}, which is ignored: x, y and z are the axes of the stored array.`];
}
