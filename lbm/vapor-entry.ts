/** A full cell would stretch far past its entry pressure before it tore, so vapor is let in as bubbles. */
import { type Ball, entryBalls, poreRadii } from '../geometry/drainage.ts';
import { type VoxelCell, voxelIndex, wrap } from '../geometry/grid.ts';
import { type FlatInterface, interfaceProfile } from './flat-interface.ts';
import type { Fluid } from './fluid.ts';

export type Entry = 'faces' | 'largest-pore';

/** The film that stays between a bubble and the wall, in interface widths. */
const FILM_WIDTHS = 0.3;

export interface EntrySites {
  readonly entry: Entry;
  readonly poreRadii: Float32Array;
  /** The balls that fit the pores, largest first. */
  readonly balls: readonly Ball[];
}

/** Falls back on the largest pore if no pore that could hold a bubble reaches a face. */
export function findEntrySites(cell: VoxelCell, entry: Entry, smallest: number): EntrySites {
  const radii = poreRadii(cell);
  const atFaces = entry === 'faces' ? entryBalls(cell, radii, 'faces', smallest) : [];
  if (atFaces.length > 0) return { entry, poreRadii: radii, balls: atFaces };
  return { entry: 'largest-pore', poreRadii: radii, balls: entryBalls(cell, radii, 'largest-pore', 0) };
}

export function filmAllowance({ width }: FlatInterface): number {
  return FILM_WIDTHS * width;
}

export function centerVoxel({ size, faces }: VoxelCell, { center }: Ball): number {
  const [x, y, z] = center.map((at, axis) => wrap(Math.floor(at), size[axis], faces));
  return voxelIndex(size, x, y, z);
}

export function openBubbles(fluid: Fluid, flat: FlatInterface, bubbles: readonly Ball[]): void {
  const { size, faces } = fluid.cell;
  const depths = new Map<number, number>();
  for (const { center, radius } of bubbles) {
    const reach = Math.ceil(radius + 2 * flat.width);
    const [xs, ys, zs] = center.map((at) =>
      Array.from({ length: 2 * reach + 1 }, (_, i) => Math.floor(at) - reach + i),
    );
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          const voxel = voxelIndex(
            size,
            wrap(x, size[0], faces),
            wrap(y, size[1], faces),
            wrap(z, size[2], faces),
          );
          const depth = Math.hypot(x + 0.5 - center[0], y + 0.5 - center[1], z + 0.5 - center[2]) - radius;
          if (depth < (depths.get(voxel) ?? 2 * flat.width)) depths.set(voxel, depth);
        }
      }
    }
  }
  // A front that is softer than the settled one starts without a shock.
  const width = 1.3 * flat.width;
  fluid.setDensity((voxel, old) => {
    const depth = depths.get(voxel);
    return depth === undefined ? old : Math.min(old, interfaceProfile(old, flat.vaporDensity, width, depth));
  });
}
