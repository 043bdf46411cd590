import { components } from './connectivity.ts';
import { distanceTo, spreadSquaredDistance } from './distance.ts';
import { type Ball, entryBalls } from './entry-balls.ts';
import { PORE, type Vec3, type VoxelCell, voxelIndex, wrap } from './grid.ts';

export { type Ball, entryBalls };

/** The distance from the center of each pore voxel to the wall: 0 in the solid, Infinity if there is none. */
export function poreRadii(cell: VoxelCell): Float32Array {
  const radii = distanceTo(cell, cell.phase);
  for (let i = 0; i < radii.length; i++) if (cell.phase[i] === PORE) radii[i] -= 0.5;
  return radii;
}

/**
 * For each radius, the share of the pore space that stays liquid once a ball of that radius has rolled
 * wherever it can from the entry balls that hold it (Hilpert and Miller 2001). Liquid is never trapped.
 * Vapor reaches to the nearest solid center, so no false film is left, and corners drain half a voxel too far.
 */
export function drainedSaturations(
  cell: VoxelCell,
  radii: Float32Array,
  balls: readonly Ball[],
  meniscusRadii: readonly number[],
): number[] {
  let poreVoxels = 0;
  for (let i = 0; i < radii.length; i++) if (cell.phase[i] === PORE) poreVoxels++;
  const fits = new Uint8Array(radii.length);
  const power = new Float32Array(radii.length);

  return meniscusRadii.map((meniscusRadius) => {
    const seeds = balls
      .filter((ball) => ball.radius >= meniscusRadius)
      .map((ball) => widestVoxelAround(cell, radii, ball.center));
    if (seeds.length === 0) return 1;
    if (radii[seeds[0]] === Infinity) return 0;
    for (let i = 0; i < fits.length; i++) fits[i] = radii[i] > 0 && radii[i] >= meniscusRadius ? 1 : 0;
    // A ball centered between voxels can be larger than any ball centered on one.
    for (const seed of seeds) fits[seed] = 1;
    const { label, parts } = components(cell, fits);
    const entered = new Uint8Array(parts.length);
    for (const seed of seeds) entered[label[seed]] = 1;

    // Each center that is reached drains every voxel nearer to it than the solid is: where the power
    // |x − center|² − clearance² is negative. Unlike balls of one size, this is monotonic on a grid.
    for (let i = 0; i < power.length; i++) {
      power[i] = fits[i] === 1 && entered[label[i]] === 1 ? -Math.round((radii[i] + 0.5) ** 2) : Infinity;
    }
    spreadSquaredDistance(cell, power, 0);
    let drained = 0;
    for (let i = 0; i < power.length; i++) if (power[i] < 0 && cell.phase[i] === PORE) drained++;
    return 1 - drained / poreVoxels;
  });
}

/** Of the voxels that touch a position, the one farthest from the wall. */
function widestVoxelAround({ size, faces }: VoxelCell, radii: Float32Array, position: Vec3): number {
  const [xs, ys, zs] = position.map((at, axis) =>
    [Math.ceil(at) - 1, Math.floor(at)].map((i) => wrap(i, size[axis], faces)),
  );
  const touching = zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => voxelIndex(size, x, y, z))));
  return touching.reduce((best, voxel) => (radii[voxel] > radii[best] ? voxel : best));
}
