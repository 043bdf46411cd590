import { forEachVoxelInEllipsoid } from './ellipsoid.ts';
import { type Grid, type Vec3, voxelCount } from './grid.ts';
import { InputError } from './input-error.ts';
import { quantileLevel } from './quantile.ts';
import { normalStream, uniformStream } from './random.ts';
import { axisFilter, filterSeparably, gaussianKernel } from './separable-filter.ts';

/** Solid spheres, free to overlap, at uniformly random centers. */
export interface RandomSpheres {
  readonly kind: 'random-spheres';
  readonly radius: number;
  readonly porosity: number;
  readonly seed: number;
}

/** A level cut of a Gaussian random field with covariance exp(−r² / correlationLength²). */
export interface GaussianField {
  readonly kind: 'gaussian-field';
  readonly correlationLength: number;
  readonly porosity: number;
  readonly seed: number;
}

const PROBE_POINTS = 2 ** 19;
const POROSITY_TOLERANCE = 5e-4;
const TRIES_FOR_LAST_SPHERE = 64;
/** Keeps a count the same when roundoff moves a ratio of scaled lengths across an integer. */
const ROUNDOFF = 1e-9;

const perAxis = (value: (axis: number) => number): Vec3 => [value(0), value(1), value(2)];

/**
 * The centers, in [0, n) on each axis. Spheres are added until the porosity is reached. It is measured on a
 * probe grid that depends on the cell's proportions alone, so that every resolution gets the same spheres.
 */
export function randomSpheres(shape: RandomSpheres, size: Vec3): Vec3[] {
  requireResolved('radius', shape.radius);
  const probesPerVoxel = Math.cbrt(PROBE_POINTS / voxelCount(size));
  const probe: Grid = {
    size: perAxis((axis) => Math.ceil(size[axis] * probesPerVoxel - ROUNDOFF)),
    faces: 'periodic',
  };
  const radii = perAxis((axis) => (shape.radius * probe.size[axis]) / size[axis]);
  const solid = new Uint8Array(voxelCount(probe.size));
  const forEachProbe = (place: Vec3, visit: (index: number) => void) =>
    forEachVoxelInEllipsoid(
      probe,
      perAxis((axis) => place[axis] * probe.size[axis]),
      radii,
      visit,
    );

  const uniform = uniformStream(shape.seed);
  const tolerance = POROSITY_TOLERANCE * solid.length;
  let excessPore = (1 - shape.porosity) * solid.length;
  const draw = () => {
    const place = perAxis(uniform);
    let excessAfter = excessPore;
    forEachProbe(place, (index) => {
      excessAfter -= 1 - solid[index];
    });
    return { place, excessAfter };
  };

  const centers: Vec3[] = [];
  while (excessPore > tolerance) {
    // One sphere can be a large share of a small cell, so one that overshoots is drawn again.
    let best = draw();
    for (let tries = 1; best.excessAfter < -tolerance && tries < TRIES_FOR_LAST_SPHERE; tries++) {
      const other = draw();
      if (Math.abs(other.excessAfter) < Math.abs(best.excessAfter)) best = other;
    }
    if (-best.excessAfter > excessPore && centers.length > 0) break;
    forEachProbe(best.place, (index) => {
      solid[index] = 1;
    });
    excessPore = best.excessAfter;
    centers.push(perAxis((axis) => best.place[axis] * size[axis]));
  }
  return centers;
}

/**
 * White noise convolved with a Gaussian, then cut (Quiblier 1984). The noise has two points per correlation
 * length whatever the resolution, so a finer grid samples the same field.
 */
export function voxelizeGaussianField(shape: GaussianField, size: Vec3): Uint8Array {
  requireResolved('correlationLength', shape.correlationLength);
  const sigma = shape.correlationLength / 2;
  const noiseSize = perAxis((axis) => Math.ceil(size[axis] / Math.max(1, sigma) - ROUNDOFF));
  const noise = new Float32Array(voxelCount(noiseSize));
  const normal = normalStream(shape.seed);
  for (let i = 0; i < noise.length; i++) noise[i] = normal();

  const filters = size.map((n, axis) =>
    axisFilter(gaussianKernel((sigma * noiseSize[axis]) / n), noiseSize[axis], n, 'periodic'),
  );
  const field = filterSeparably(noiseSize, noise, filters);
  const level = quantileLevel(field, shape.porosity);
  const solid = new Uint8Array(field.length);
  for (let i = 0; i < field.length; i++) solid[i] = field[i] < level ? 0 : 1;
  return solid;
}

function requireResolved(key: string, length: number): void {
  if (length >= 1) return;
  throw new InputError(
    `geometry.shape.${key} is ${Number(length.toPrecision(3))} voxels, which the grid cannot show. ` +
      'Make it at least one voxel, or make geometry.voxel smaller.',
  );
}
