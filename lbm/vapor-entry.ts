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

function centerVoxel({ size, faces }: VoxelCell, { center }: Ball): number {
  const [x, y, z] = center.map((at, axis) => wrap(Math.floor(at), size[axis], faces));
  return voxelIndex(size, x, y, z);
}

/** The part of a ball that lies in the cell. One that a mirror face cuts is shared with its image. */
function volumeIn({ size, faces }: VoxelCell, { center, radius }: Ball): number {
  const shares = center.map((at, axis) =>
    faces === 'mirror' ? Math.min(1, 0.5 + Math.min(at, size[axis] - at) / (2 * radius)) : 1,
  );
  return (4 / 3) * Math.PI * radius ** 3 * shares[0] * shares[1] * shares[2];
}

/** The entry sites during one state. Each opens once, so that a bubble that collapses stays away. */
export interface Gates {
  /** The widest bubble that any site holds. */
  readonly widest: Ball;
  widestWasOpened: boolean;
  /** The bubbles of the sites that hold liquid, widest first. */
  readonly closed: Ball[];
}

export function gatesOf(fluid: Fluid, flat: FlatInterface, sites: EntrySites): Gates {
  const bubbles = sites.balls.map(({ center, radius }) => ({ center, radius: radius - filmAllowance(flat) }));
  const density = fluid.toGrid('density', 0);
  const middle = (flat.liquidDensity + flat.vaporDensity) / 2;
  const closed = bubbles.filter((bubble) => density[centerVoxel(fluid.cell, bubble)] > middle);
  return { widest: bubbles[0], widestWasOpened: false, closed };
}

/** For a cell without vapor: the widest bubble that takes no more than `room`. */
export function openFirst(gates: Gates, cell: VoxelCell, room: number): Ball | undefined {
  if (gates.widestWasOpened) return undefined;
  gates.widestWasOpened = true;
  const { center } = gates.widest;
  if (String(gates.closed[0]?.center) === String(center)) gates.closed.shift();
  const radius = Math.max(gates.widest.radius, 1);
  const shrink = Math.cbrt(Math.min(1, room / volumeIn(cell, { center, radius })));
  return { center, radius: Math.max(1, shrink * radius) };
}

/** The bubbles that a meniscus of this radius keeps open, as far as they fit in `room`. */
export function openWiderThan({ closed }: Gates, cell: VoxelCell, radius: number, room: number): Ball[] {
  let left = room;
  const end = closed.findIndex((bubble) => {
    left -= volumeIn(cell, bubble);
    return bubble.radius < radius || left < 0;
  });
  return closed.splice(0, end < 0 ? closed.length : end);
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
