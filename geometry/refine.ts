import { PORE, porosity, type Vec3, type VoxelCell, voxelIndex, wrap } from './grid.ts';
import { InputError } from './input-error.ts';
import { quantileLevel } from './quantile.ts';
import { axisFilter, filterSeparably, LINEAR_KERNEL } from './separable-filter.ts';
import { gaussianSmooth } from './smooth.ts';

const SIGMA = 1;
/** The field keeps at least this size, and its sign, at every voxel center. */
const MARGIN = 0.1;
/** The size it takes in features one voxel thick, enough for a lone voxel to outlast interpolation. */
const THIN_MARGIN = 1.5;

/**
 * Splits each voxel into factor³. The new wall is a level of a smooth field that still parts the old solid
 * centers from the old pore centers (after Whitaker 2000); the level is set to keep the porosity.
 */
export function refineCell(cell: VoxelCell, factor: number): VoxelCell {
  if (!Number.isInteger(factor) || factor < 1) {
    throw new InputError(`geometry.refine is ${factor}. Give a whole number, 1 or more.`);
  }
  if (factor === 1) return cell;
  const { faces } = cell;
  const size: Vec3 = [cell.size[0] * factor, cell.size[1] * factor, cell.size[2] * factor];
  const filters = cell.size.map((n) => axisFilter(LINEAR_KERNEL, n, n * factor, faces));
  const field = filterSeparably(cell.size, solidness(cell), filters);
  const level = quantileLevel(field, porosity(cell));

  const phase = new Uint8Array(field.length);
  const solidPhaseNear = solidPhaseFinder(cell, factor);
  for (let z = 0, i = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      for (let x = 0; x < size[0]; x++, i++) if (field[i] >= level) phase[i] = solidPhaseNear(x, y, z);
    }
  }
  return { size, faces, phase };
}

/** Positive in the solid and negative in the pore. */
function solidness(cell: VoxelCell): Float32Array {
  const { phase } = cell;
  const [nx, ny, nz] = cell.size;
  const sharp = new Float32Array(phase.length);
  for (let i = 0; i < sharp.length; i++) sharp[i] = phase[i] === PORE ? -1 : 1;
  const field = gaussianSmooth(cell, sharp, SIGMA);
  const smoothedTwice = gaussianSmooth(cell, field, SIGMA);

  const isThinAlong = (i: number, at: number, n: number, stride: number) =>
    sharp[i + stride * (wrap(at - 1, n, cell.faces) - at)] !== sharp[i] &&
    sharp[i + stride * (wrap(at + 1, n, cell.faces) - at)] !== sharp[i];
  for (let z = 0, i = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      for (let x = 0; x < nx; x++, i++) {
        // Smoothing moves a curved wall toward its center; Tukey's (1977) twicing cancels that.
        const unshrunk = 2 * field[i] - smoothedTwice[i];
        const isThin =
          isThinAlong(i, x, nx, 1) || isThinAlong(i, y, ny, nx) || isThinAlong(i, z, nz, nx * ny);
        field[i] = sharp[i] * Math.max(sharp[i] * unshrunk, isThin ? THIN_MARGIN : MARGIN);
      }
    }
  }
  return field;
}

/** For a fine voxel, the solid phase with the most trilinear weight among the eight coarse voxels around. */
function solidPhaseFinder(cell: VoxelCell, factor: number): (x: number, y: number, z: number) => number {
  const first = cell.phase.find((phase) => phase !== PORE) ?? PORE;
  if (cell.phase.every((phase) => phase === PORE || phase === first)) return () => first;

  const [alongX, alongY, alongZ] = cell.size.map((n) => axisFilter(LINEAR_KERNEL, n, n * factor, cell.faces));
  const phases = new Uint8Array(8);
  const votes = new Float64Array(256);
  return (x, y, z) => {
    let winner = PORE;
    for (let corner = 0; corner < 8; corner++) {
      const i = alongX.width * x + (corner & 1);
      const j = alongY.width * y + ((corner >> 1) & 1);
      const k = alongZ.width * z + (corner >> 2);
      const phase =
        cell.phase[voxelIndex(cell.size, alongX.sources[i], alongY.sources[j], alongZ.sources[k])];
      phases[corner] = phase;
      if (phase === PORE) continue;
      votes[phase] += alongX.weights[i] * alongY.weights[j] * alongZ.weights[k];
      if (votes[phase] > votes[winner]) winner = phase;
    }
    for (let corner = 0; corner < 8; corner++) votes[phases[corner]] = 0;
    return winner;
  };
}
