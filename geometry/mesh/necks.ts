import type { Vec3 } from '../grid.ts';
import { minus, perAxis } from './tetrahedra.ts';

/** The circle in which two solid spheres meet. The pore ends there in a wedge, so the stress is singular. */
export interface Neck {
  readonly center: Vec3;
  readonly normal: Vec3;
  readonly radius: number;
}

/** The necks between equal spheres that come near the box from the origin to `box`. */
export function necksIn(box: Vec3, centers: readonly Vec3[], sphereRadius: number): Neck[] {
  return centers.flatMap((first, n) =>
    centers.slice(0, n).flatMap((second) => {
      const apart = minus(second, first);
      const distance = Math.hypot(...apart);
      if (distance >= 2 * sphereRadius) return [];
      const center = perAxis((axis) => first[axis] + apart[axis] / 2);
      const normal = perAxis((axis) => apart[axis] / distance);
      const radius = Math.sqrt(sphereRadius ** 2 - distance ** 2 / 4);
      const isNear = center.every((at, axis) => at > -radius && at < box[axis] + radius);
      return isNear ? [{ center, normal, radius }] : [];
    }),
  );
}
