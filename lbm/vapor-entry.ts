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
export class Gates {
  /** The radius of the widest bubble that any site holds. */
  readonly widest: number;
  private readonly cell: VoxelCell;
  private readonly first: Ball;
  private firstIsOpen = false;
  /** The sites that hold liquid, widest first. */
  private closed: Ball[];

  constructor(fluid: Fluid, flat: FlatInterface, sites: EntrySites) {
    const bubbles = sites.balls.map(({ center, radius }) => ({
      center,
      radius: radius - filmAllowance(flat),
    }));
    const density = fluid.toGrid('density', 0);
    const middle = (flat.liquidDensity + flat.vaporDensity) / 2;
    this.cell = fluid.cell;
    this.first = bubbles[0];
    this.widest = this.first.radius;
    this.closed = bubbles.filter((bubble) => density[centerVoxel(this.cell, bubble)] > middle);
  }

  /** For a cell without vapor: the widest bubble that takes no more than `room`. */
  openFirst(room: number): Ball | undefined {
    if (this.firstIsOpen) return undefined;
    this.firstIsOpen = true;
    this.closed = this.closed.filter((bubble) => bubble !== this.first);
    const radius = Math.max(this.first.radius, 1);
    const shrink = Math.cbrt(Math.min(1, room / volumeIn(this.cell, { ...this.first, radius })));
    return { ...this.first, radius: Math.max(1, shrink * radius) };
  }

  /** The bubbles that a meniscus of this radius keeps open, as far as they fit in `room`. */
  openWiderThan(radius: number, room: number): Ball[] {
    let left = room;
    const end = this.closed.findIndex((bubble) => {
      left -= volumeIn(this.cell, bubble);
      return bubble.radius < radius || left < 0;
    });
    return this.closed.splice(0, end < 0 ? this.closed.length : end);
  }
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
