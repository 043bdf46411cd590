import { components } from './connectivity.ts';
import { distanceTo, spreadSquaredDistance } from './distance.ts';
import { type Ball, entryBalls } from './entry-balls.ts';
import { PORE, type VoxelCell, voxelIndex, wrap } from './grid.ts';
import { cellOf, cutPlanes, gridOf, innerPlanes, poresPerPlane, Slabs, wholeOf, widen } from './slabs.ts';

export { type Ball, entryBalls };

/** The margin that is tried first. It is enough for most rock. */
const USUAL_RADIUS = 16;

/**
 * For the planes of a slab, the distance from the center of each pore voxel to the wall: 0 in the solid,
 * Infinity if there is none.
 */
export function poreRadii(cell: VoxelCell, slab = wholeOf(cell)): Float32Array {
  for (let margin = USUAL_RADIUS; ; margin *= 2) {
    const window = widen(cell, slab, margin);
    const around = cellOf(cell, window);
    const all = distanceTo(around, around.phase);
    for (let i = 0; i < all.length; i++) if (around.phase[i] === PORE) all[i] -= 0.5;
    if (window.to - window.from === slab.to - slab.from) return all;
    const radii = innerPlanes(cell, { slab: window, values: all }, slab);
    // What lies beyond the margin cannot be nearer than that.
    if (margin >= cell.size[2] || radii.every((radius) => radius < margin)) return radii.slice();
  }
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
  slabs = Slabs.alone(cell),
): number[] {
  const { ranks, firstVoxel } = slabs;
  const poreVoxels = poresPerPlane(cell).reduce((a, b) => a + b);
  const [widest] = ranks.greatest([radii.reduce((a, b) => Math.max(a, b))]);
  const centers = widestVoxelsAround(slabs, radii, balls);
  const near = slabs.window(radii, Math.min(Math.ceil(widest) + 1, cell.size[2]));
  const plane = cell.size[0] * cell.size[1];
  const ownFits = new Uint8Array(radii.length);
  const power = new Float32Array(near.values.length);

  return meniscusRadii.map((meniscusRadius) => {
    const seeds = centers.filter((_, n) => balls[n].radius >= meniscusRadius);
    if (seeds.length === 0) return 1;
    if (widest === Infinity) return 0;
    for (let i = 0; i < ownFits.length; i++) ownFits[i] = radii[i] > 0 && radii[i] >= meniscusRadius ? 1 : 0;
    const fits = slabs.fetch(ownFits, Array(ranks.count).fill(wholeOf(cell)));
    // A ball centered between voxels can be larger than any ball centered on one.
    for (const seed of seeds) fits[seed] = 1;
    const { label, parts } = components(cell, fits);
    const entered = new Uint8Array(parts.length);
    for (const seed of seeds) entered[label[seed]] = 1;
    for (let i = 0; i < fits.length; i++) if (fits[i] === 1) fits[i] = entered[label[i]];

    // Each center that is reached drains every voxel nearer to it than the solid is: where the power
    // |x − center|² − clearance² is negative. Unlike balls of one size, this is monotonic on a grid.
    const reached = cutPlanes(cell, fits, near.slab);
    for (let i = 0; i < power.length; i++)
      power[i] = reached[i] === 1 ? -Math.round((near.values[i] + 0.5) ** 2) : Infinity;
    spreadSquaredDistance(gridOf(cell, near.slab), power, 0);
    const skipped = firstVoxel - plane * near.slab.from;
    let drained = 0;
    for (let i = 0; i < radii.length; i++) if (power[skipped + i] < 0 && radii[i] > 0) drained++;
    return 1 - ranks.sum([drained])[0] / poreVoxels;
  });
}

/** For each ball, of the voxels that touch its center, the one farthest from the wall. */
function widestVoxelsAround(slabs: Slabs, radii: Float32Array, balls: readonly Ball[]): number[] {
  const { size, faces } = slabs.grid;
  const touching = balls.map(({ center }) => {
    const [xs, ys, zs] = center.map((at, axis) =>
      [Math.ceil(at) - 1, Math.floor(at)].map((i) => wrap(i, size[axis], faces)),
    );
    return zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => voxelIndex(size, x, y, z))));
  });
  const found = slabs.valuesAt(radii, touching.flat());
  return touching.map((voxels, n) => {
    const own = found.slice(voxels.length * n, voxels.length * (n + 1));
    return voxels[own.indexOf(Math.max(...own))];
  });
}
