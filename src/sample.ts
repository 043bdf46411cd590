/** From a case to the voxels and materials that the solvers take. Bad geometry ends here. */
import { totalmem } from 'node:os';
import { isotropicStiffness, isStable } from '../fem/materials.ts';
import type { Stiffness } from '../fem/solver.ts';
import { AXES, porosity, type Vec3, type VoxelCell, voxelCount } from '../geometry/grid.ts';
import { cropImage, type LabelImage } from '../geometry/image.ts';
import { readImage } from '../geometry/readers/index.ts';
import { refineCell } from '../geometry/refine.ts';
import { type Shape, scaleShape, voxelizeShape } from '../geometry/shapes.ts';
import { keyError } from './case/messages.ts';
import { withoutRoundoff } from './case/quantity.ts';
import type { Case } from './case/schema.ts';
import type { Material } from './case/sections/solid.ts';
import { assignPhases, requirePoreRule } from './phases.ts';

export interface Sample {
  readonly cell: VoxelCell;
  /** The edge of a voxel of `cell`, in m. It is null only in a study that needs no length. */
  readonly voxel: number | null;
  /** In Pa. Entry n belongs to phase n + 1 of `cell`. */
  readonly materials: readonly Stiffness[];
  readonly warnings: readonly string[];
}

type Geometry = Case['geometry'];

/** The six displacement fields that the elastic solver keeps, in single precision. A run needs more. */
const LEAST_BYTES_PER_VOXEL = 6 * 3 * 4;
const SHAPE_PORE_LABELS = [0];

const times = ([x, y, z]: Vec3, factor: number): Vec3 => [x * factor, y * factor, z * factor];
const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(3))} GB`;

function requireFitsInMemory(size: Vec3, refine: number, cure: string): void {
  const bytesFor = (grid: Vec3): number => voxelCount(grid) * LEAST_BYTES_PER_VOXEL;
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const refined = times(size, refine);
  if (bytesFor(refined) <= available) return;
  throw keyError(
    'geometry',
    `a grid of ${refined.join(' × ')} voxels needs over ${gigabytes(bytesFor(refined))} of memory, and there is ${gigabytes(available)}. ` +
      (bytesFor(size) <= available ? 'Lower geometry.refine.' : cure),
  );
}

function requireCropInside({ from, size }: NonNullable<Geometry['crop']>, whole: Vec3): void {
  const axis = AXES.findIndex((_, i) => from[i] + size[i] > whole[i]);
  if (axis < 0) return;
  throw keyError(
    'geometry.crop',
    `from + size is ${from[axis] + size[axis]} along ${AXES[axis]}, but the sample has ${whole.join(' × ')} voxels. Lower from or size.`,
  );
}

/** Catches a slip in a unit, such as a radius in nm with a voxel in um. `shape` is in voxels. */
function requireGridShows(shape: Shape, size: Vec3): void {
  for (const [key, value] of Object.entries(shape)) {
    if (!['radius', 'radii', 'correlationLength'].includes(key)) continue;
    const length: number | undefined = [value]
      .flat()
      .find((voxels) => voxels < 1 || voxels > 2 * Math.max(...size));
    if (length === undefined) continue;
    throw keyError(
      `geometry.shape.${key}`,
      `this is ${Number(length.toPrecision(3))} voxels, which a grid of ${size.join(' × ')} cannot show. Check its unit and geometry.voxel.`,
    );
  }
}

function stiffnessOf({ young, poisson, bulk, shear }: Material): Stiffness {
  if (bulk !== undefined && shear !== undefined) return isotropicStiffness(bulk, shear);
  if (young === undefined || poisson === undefined) throw new Error('The schema requires a pair of moduli');
  return isotropicStiffness(young / (3 * (1 - 2 * poisson)), young / (2 * (1 + poisson)));
}

/** A refined shape is drawn again on the finer grid, which is more exact than smoothing its voxels. */
function shapeSample({ geometry, solid }: Case, shape: Shape): Sample {
  const { size, voxel, refine, crop, pore, faces } = geometry;
  if (!size)
    throw keyError(
      'geometry.size',
      'a shape needs it. Give the voxels along x, y and z, such as [64, 64, 64].',
    );
  if (!voxel) throw keyError('geometry.voxel', 'a shape needs it. Give the edge of one voxel, such as 1 nm.');
  if (pore && String(pore) !== String(SHAPE_PORE_LABELS)) {
    throw keyError('geometry.pore', 'a shape sets its own pores, with label 0. Remove this key.');
  }
  requireFitsInMemory(size, refine, 'Lower geometry.size.');
  if (crop) requireCropInside(crop, size);
  const fineSize = times(size, refine);
  const fineShape = scaleShape(shape, withoutRoundoff(refine / voxel));
  requireGridShows(fineShape, fineSize);

  const whole: LabelImage = { size: fineSize, values: voxelizeShape(fineShape, fineSize), warnings: [] };
  const image = crop ? cropImage(whole, times(crop.from, refine), times(crop.size, refine)) : whole;
  const { phase, materials, warnings } = assignPhases(image.values, SHAPE_PORE_LABELS, solid);
  return {
    cell: { size: image.size, faces, phase },
    voxel: withoutRoundoff(voxel / refine),
    materials: materials.map(stiffnessOf),
    warnings,
  };
}

async function imageSample({ study, geometry, solid }: Case, file: string): Promise<Sample> {
  const { size, type, byteOrder, crop, refine, faces } = geometry;
  const whole = await readImage(file, { size, type, byteOrder });
  if (crop) requireCropInside(crop, whole.size);
  requireFitsInMemory(crop?.size ?? whole.size, refine, 'Take a smaller block with geometry.crop.');
  const pore = requirePoreRule(geometry.pore, whole.values);
  const voxel = geometry.voxel ?? whole.voxel;
  if (voxel === undefined && study !== 'elasticity') {
    throw keyError(
      'geometry.voxel',
      `is missing. ${whole.voxelWarning ?? 'The image does not give it.'} Give the edge of one voxel, such as 5.345 um.`,
    );
  }

  const image = crop ? cropImage(whole, crop.from, crop.size) : whole;
  const { phase, materials, warnings } = assignPhases(image.values, pore, solid);
  const cell = { size: image.size, faces, phase };
  const voxelWarnings = geometry.voxel === undefined && whole.voxelWarning ? [whole.voxelWarning] : [];
  return {
    cell: refine > 1 ? refineCell(cell, refine) : cell,
    voxel: voxel === undefined ? null : withoutRoundoff(voxel / refine),
    materials: materials.map(stiffnessOf),
    warnings: [...whole.warnings, ...voxelWarnings, ...warnings],
  };
}

function requirePhases({ study, geometry }: Case, cell: VoxelCell): void {
  const key = geometry.shape ? 'geometry.shape' : 'geometry.pore';
  const cure = `Change it${geometry.crop ? ', or geometry.crop' : ''}.`;
  const pores = porosity(cell);
  if (pores === 1) throw keyError(key, `it leaves no solid, so nothing can deform. ${cure}`);
  if (pores === 0 && study === 'drying')
    throw keyError(key, `it leaves no pores, so nothing can dry. ${cure}`);
}

function requireStable(materials: readonly Stiffness[]): void {
  if (materials.every(isStable)) return;
  throw keyError('solid', 'the moduli are too far apart to compute with. Check their units.');
}

async function sampleOf(checked: Case): Promise<Sample> {
  const { shape, image } = checked.geometry;
  if (shape) return shapeSample(checked, shape);
  if (image) return imageSample(checked, image);
  throw new Error('The schema requires a shape or an image');
}

export async function buildSample(checked: Case): Promise<Sample> {
  const sample = await sampleOf(checked);
  requirePhases(checked, sample.cell);
  requireStable(sample.materials);
  return sample;
}
