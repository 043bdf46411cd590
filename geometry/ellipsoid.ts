import { type Grid, type Vec3, wrap } from './grid.ts';

/**
 * Visits, once each, the voxels whose centers lie inside an axis-aligned ellipsoid or any image of it.
 * `depth` is Σ (offset / radius)² to the nearest image: 0 at the center and 1 on the surface.
 */
export function forEachVoxelInEllipsoid(
  grid: Grid,
  center: Vec3,
  radii: Vec3,
  visit: (index: number, depth: number) => void,
): void {
  const [nx, ny, nz] = grid.size;
  const [[x0, x1], [y0, y1], [z0, z1]] = center.map((at, axis) => voxelRange(grid, axis, at, radii[axis]));
  for (let z = z0; z <= z1; z++) {
    const depthZ = ((z + 0.5 - center[2]) / radii[2]) ** 2;
    for (let y = y0; y <= y1; y++) {
      const depthY = depthZ + ((y + 0.5 - center[1]) / radii[1]) ** 2;
      if (depthY >= 1) continue;
      const row = nx * (wrap(y, ny, grid.faces) + ny * wrap(z, nz, grid.faces));
      for (let x = x0; x <= x1; x++) {
        const depth = depthY + ((x + 0.5 - center[0]) / radii[0]) ** 2;
        if (depth < 1) visit(row + wrap(x, nx, grid.faces), depth);
      }
    }
  }
}

/** A mirror image is never nearer than the original, and a periodic one is within half a period. */
function voxelRange(grid: Grid, axis: number, center: number, radius: number): [number, number] {
  const n = grid.size[axis];
  const first = grid.faces === 'periodic' ? Math.ceil(center - 0.5 - n / 2) : 0;
  return [
    Math.max(first, Math.ceil(center - 0.5 - radius)),
    Math.min(first + n - 1, Math.floor(center - 0.5 + radius)),
  ];
}
