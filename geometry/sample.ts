import { type Grid, wrap } from './grid.ts';
import { gridOf, wholeOf } from './slabs.ts';

/** Trilinear interpolation of voxel-centered values, at any position inside or beyond the cell. A field on a slab serves within it. */
export function sampler(
  grid: Grid,
  field: Float32Array,
  slab = wholeOf(grid),
): (x: number, y: number, z: number) => number {
  const [nx, ny, nz] = gridOf(grid, slab).size;
  const { faces } = grid;
  return (x, y, z) => {
    const i = Math.floor(x - 0.5);
    const j = Math.floor(y - 0.5);
    const k = Math.floor(z - 0.5);
    const x0 = wrap(i, nx, faces);
    const x1 = wrap(i + 1, nx, faces);
    const y0 = wrap(j, ny, faces) * nx;
    const y1 = wrap(j + 1, ny, faces) * nx;
    const z0 = wrap(k - slab.from, nz, faces) * nx * ny;
    const z1 = wrap(k + 1 - slab.from, nz, faces) * nx * ny;
    const u = x - 0.5 - i;
    const v = y - 0.5 - j;
    return mix(
      mix(
        mix(field[x0 + y0 + z0], field[x1 + y0 + z0], u),
        mix(field[x0 + y1 + z0], field[x1 + y1 + z0], u),
        v,
      ),
      mix(
        mix(field[x0 + y0 + z1], field[x1 + y0 + z1], u),
        mix(field[x0 + y1 + z1], field[x1 + y1 + z1], u),
        v,
      ),
      z - 0.5 - k,
    );
  };
}

function mix(from: number, to: number, share: number): number {
  return from + share * (to - from);
}
