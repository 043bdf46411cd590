/** Shapes that are the same in every plane along z, as etched micromodels are. Lengths are in voxels. */
import { type Vec3, voxelAt, voxelCount } from './grid.ts';

export function extruded(size: Vec3, isSolid: (x: number, y: number) => boolean): Uint8Array {
  return new Uint8Array(voxelCount(size)).map((_, voxel) => {
    const [x, y] = voxelAt(size, voxel);
    return isSolid(x + 0.5, y + 0.5) ? 1 : 0;
  });
}

/** Discs stand at the corners and the middles of squares whose edge is `pitch`. */
export function inDiscArray(
  { radius, pitch }: { radius: number; pitch: number },
  x: number,
  y: number,
): boolean {
  const offset = (at: number): number => at - pitch * Math.round(at / pitch);
  return [0, pitch / 2].some((shift) => Math.hypot(offset(x - shift), offset(y - shift)) < radius);
}

/** A channel along x parts into two branches for the middle half of the cell. It is as wide as both together. */
export function inDoublet(
  [first, second]: readonly [number, number],
  [nx, ny]: Vec3,
  x: number,
  y: number,
): boolean {
  const [fromEnd, margin] = [Math.min(x, nx - x), 1];
  if (y < margin || y > ny - margin) return false;
  if (fromEnd < nx / 8) return Math.abs(y - ny / 2) < (first + second) / 2;
  return fromEnd < nx / 4 || y < margin + first || y > ny - margin - second;
}
