import { forEachVoxelInEllipsoid } from './ellipsoid.ts';
import { type Grid, PORE, type Vec3, type VoxelCell, voxelAt, voxelIndex, wrap } from './grid.ts';
import { Slabs } from './slabs.ts';

export interface Ball {
  readonly center: Vec3;
  readonly radius: number;
}

/**
 * The inscribed balls where vapor first appears, largest first; `radii` is from `poreRadii`, for this rank's slab.
 * - `largest-pore`: the one largest ball, whatever its size.
 * - `faces`: balls of radius `smallest` or more that touch or cross a face and do not overlap each other.
 *
 * A cell with no solid gets one ball in its middle, half as wide as the cell.
 */
export function entryBalls(
  cell: VoxelCell,
  radii: Float32Array,
  entry: 'faces' | 'largest-pore',
  smallest: number,
  slabs = Slabs.alone(cell),
): Ball[] {
  const [widest] = slabs.ranks.greatest([radii.reduce((a, b) => Math.max(a, b))]);
  if (widest === 0) return [];
  const [nx, ny, nz] = cell.size;
  if (widest === Infinity) return [{ center: [nx / 2, ny / 2, nz / 2], radius: Math.min(nx, ny, nz) / 4 }];
  if (entry === 'largest-pore')
    return [
      largestBall(
        cell,
        radiiWhere(slabs, radii, widest, () => true),
      ),
    ];
  const touchesFace = (voxel: number, radius: number): boolean => {
    const [x, y, z] = voxelAt(cell.size, voxel);
    return radius >= Math.min(x, y, z, nx - 1 - x, ny - 1 - y, nz - 1 - z) + 0.5;
  };
  return ballsApart(cell, radiiWhere(slabs, radii, smallest, touchesFace));
}

/** From voxel to radius, in the order of the grid, over all slabs. */
function radiiWhere(
  { ranks, firstVoxel }: Slabs,
  radii: Float32Array,
  least: number,
  holds: (voxel: number, radius: number) => boolean,
): Map<number, number> {
  const own: [number, number][] = [];
  for (let i = 0; i < radii.length; i++)
    if (radii[i] >= least && holds(firstVoxel + i, radii[i])) own.push([firstVoxel + i, radii[i]]);
  return new Map(ranks.gather(own).flat());
}

function ballAtVoxel({ size }: Grid, voxel: number, radius: number): Ball {
  const [x, y, z] = voxelAt(size, voxel);
  return { center: [x + 0.5, y + 0.5, z + 0.5], radius };
}

function largestBall(cell: VoxelCell, widest: ReadonlyMap<number, number>): Ball {
  const [[first, clearance]] = widest;
  const onVoxel = ballAtVoxel(cell, first, clearance);
  const center = centroidOfTies(cell, widest, first);
  // A point's clearance exceeds that of the nearest voxel center by √3 / 2 at most.
  const reach = onVoxel.radius + 1.5;
  let nearestSolid = 1;
  forEachVoxelInEllipsoid(cell, center, [reach, reach, reach], (voxel, depth) => {
    if (cell.phase[voxel] !== PORE) nearestSolid = Math.min(nearestSolid, depth);
  });
  const radius = reach * Math.sqrt(nearestSolid) - 0.5;
  // Ties along a bent channel have their centroid off the channel's axis.
  return radius >= onVoxel.radius - 1e-4 ? { center, radius } : onVoxel;
}

/** The centroid of the voxels as wide as `start` that are joined to it by faces, edges or corners. */
function centroidOfTies({ size, faces }: Grid, widest: ReadonlyMap<number, number>, start: number): Vec3 {
  // Positions run on past periodic faces, so that a pore that is cut by one stays whole.
  const ties: Vec3[] = [voxelAt(size, start)];
  const seen = new Set([start]);
  for (const [x, y, z] of ties) {
    for (let k = 0; k < 27; k++) {
      const next: Vec3 = [x - 1 + (k % 3), y - 1 + (Math.floor(k / 3) % 3), z - 1 + Math.floor(k / 9)];
      const [i, j, l] = next.map((at, axis) => wrap(at, size[axis], faces));
      const voxel = voxelIndex(size, i, j, l);
      if (!widest.has(voxel) || seen.has(voxel)) continue;
      seen.add(voxel);
      ties.push(faces === 'periodic' ? next : [i, j, l]);
    }
  }
  const along = (axis: number) => {
    const n = size[axis];
    if (faces === 'mirror') {
      // Ties at one mirror face have their images as neighbors, and the centroid of them all lies in it.
      const [low, high] = [0, n - 1].map((end) => ties.some((tie) => tie[axis] === end));
      if (low !== high) return low ? 0 : n;
    }
    const mean = ties.reduce((sum, tie) => sum + tie[axis], 0) / ties.length + 0.5;
    return mean - n * Math.floor(mean / n);
  };
  return [along(0), along(1), along(2)];
}

function ballsApart(grid: Grid, candidates: Map<number, number>): Ball[] {
  const balls: Ball[] = [];
  for (const [candidate, radius] of [...candidates].sort((a, b) => b[1] - a[1] || a[0] - b[0])) {
    if (!candidates.has(candidate)) continue;
    const ball = ballAtVoxel(grid, candidate, radius);
    balls.push(ball);
    // Later balls are no larger, so only those within two radii can overlap this one.
    const reach = 2 * radius;
    forEachVoxelInEllipsoid(grid, ball.center, [reach, reach, reach], (voxel, depth) => {
      if (reach * Math.sqrt(depth) < radius + (candidates.get(voxel) ?? 0)) candidates.delete(voxel);
    });
  }
  return balls;
}
