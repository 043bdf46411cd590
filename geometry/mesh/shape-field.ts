/** A shape as its voxels show it, which needs no CAD model. */
import { porosity, type Vec3, voxelCount } from '../grid.ts';
import { sampler } from '../sample.ts';
import { type Shape, scaleShape, voxelizeShape } from '../shapes.ts';
import { gaussianSmooth } from '../smooth.ts';
import type { Field } from './cut-lattice.ts';
import { perAxis } from './tetrahedra.ts';

const VOXELS_PER_ELEMENT = 8;
const MOST_VOXELS = 2 ** 23;
const VOXELS_FOR_POROSITY = 2 ** 18;
/** In fine voxels: just enough to hide the staircase. */
const BLUR = 1;

/** Rounds down, to a factor of 1 at least. */
function refined(
  shape: Shape,
  size: Vec3,
  wanted: number,
): { size: Vec3; phase: Uint8Array; factor: number } {
  // A random field this short has its noise on the voxels, so a finer grid would draw another field.
  const isTiedToGrid = shape.kind === 'gaussian-field' && shape.correlationLength < 2;
  const factor = isTiedToGrid ? 1 : Math.max(1, Math.floor(wanted));
  const fine = perAxis((axis) => Math.round(size[axis] * factor));
  return { size: fine, phase: voxelizeShape(scaleShape(shape, factor), fine), factor };
}

export function sampledPorosity(shape: Shape, size: Vec3): number {
  return porosity({
    ...refined(shape, size, Math.cbrt(VOXELS_FOR_POROSITY / voxelCount(size))),
    faces: 'periodic',
  });
}

/** Positive in the solid, and smooth enough for elements with an edge of `spacing`. */
export function shapeField(shape: Shape, size: Vec3, spacing: number): Field {
  const wanted = Math.min(Math.ceil(VOXELS_PER_ELEMENT / spacing), Math.cbrt(MOST_VOXELS / voxelCount(size)));
  const { size: fine, phase, factor } = refined(shape, size, wanted);
  const grid = { size: fine, faces: 'periodic' } as const;
  const solidShare = sampler(grid, gaussianSmooth(grid, Float32Array.from(phase), BLUR));
  return ([x, y, z]) => solidShare(x * factor, y * factor, z * factor) - 0.5;
}
