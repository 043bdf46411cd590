/** What mirror faces do to each load. */
import type { Faces } from '../geometry/grid.ts';

/** How a load behaves under reflection: as a normal strain (0), or as the shear yz (1), xz (2) or xy (3). */
export type Symmetry = number;

export const EVEN: Symmetry = 0;

/** `index` is a `LoadCase`'s. Periodic faces treat all loads alike. */
export function symmetryOfLoad(faces: Faces, index: number): Symmetry {
  return faces === 'mirror' && index >= 3 && index < 6 ? index - 2 : EVEN;
}

/**
 * Whether a component of the fluctuation vanishes on the mirrors across an axis: the normal one if the
 * load is even under that reflection, and the tangential ones if it is odd.
 */
export function isHeld(symmetry: Symmetry, axis: number, component: number): boolean {
  const odd = symmetry !== EVEN && axis !== symmetry - 1;
  return (component === axis) !== odd;
}
