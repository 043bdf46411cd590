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
