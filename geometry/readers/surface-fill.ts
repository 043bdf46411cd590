/**
 * The voxels whose centers lie inside a closed surface of triangles, each given as nine coordinates.
 * Corners are snapped to whole numbers, so that a ray through an edge is counted exactly once.
 */
import { type Vec3, voxelCount } from '../grid.ts';

/** Steps along each edge of the box. Products of two such numbers are exact in a double. */
const LATTICE = 2 ** 22;

export function snapToLattice(corners: Float64Array): { snapped: Float64Array; edges: Vec3 } {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  corners.forEach((value, i) => {
    low[i % 3] = Math.min(low[i % 3], value);
    high[i % 3] = Math.max(high[i % 3], value);
  });
  const edges: Vec3 = [high[0] - low[0], high[1] - low[1], high[2] - low[2]];
  return {
    snapped: corners.map((value, i) => Math.round((LATTICE * (value - low[i % 3])) / edges[i % 3])),
    edges,
  };
}

/** An edge is open if an odd number of triangles meet at it. On an oriented surface, as many run each way. */
export function inspectEdges(snapped: Float64Array): { openEdges: number; isOriented: boolean } {
  const known = new Map<string, number>();
  const vertices = Int32Array.from({ length: snapped.length / 3 }, (_, corner) => {
    const place = `${snapped[3 * corner]},${snapped[3 * corner + 1]},${snapped[3 * corner + 2]}`;
    if (!known.has(place)) known.set(place, known.size);
    return known.get(place) ?? 0;
  });
  const balance = new Map<number, number>();
  vertices.forEach((from, corner) => {
    const to = vertices[corner % 3 === 2 ? corner - 2 : corner + 1];
    const edge = Math.min(from, to) * known.size + Math.max(from, to);
    const net = (balance.get(edge) ?? 0) + Math.sign(to - from);
    if (net === 0) balance.delete(edge);
    else balance.set(edge, net);
  });
  return {
    openEdges: [...balance.values()].filter((net) => net % 2 !== 0).length,
    isOriented: balance.size === 0,
  };
}

/** Adds ±1 at the first voxel beyond each point where a row of voxel centers along x meets the triangle. */
function markCrossings(triangle: Float64Array, [nx, ny, nz]: Vec3, crossings: Int8Array): void {
  const [ax, ay, az, bx, by, bz, cx, cy, cz] = triangle;
  const area = (by - ay) * (cz - az) - (bz - az) * (cy - ay);
  const facing = Math.sign(area);
  if (facing === 0) return;
  const center = (voxel: number, count: number): number => Math.round(((voxel + 0.5) * LATTICE) / count);
  const span = (a: number, b: number, c: number, count: number): [number, number] => [
    Math.max(0, Math.floor((Math.min(a, b, c) * count) / LATTICE - 0.5)),
    Math.min(count - 1, Math.ceil((Math.max(a, b, c) * count) / LATTICE - 0.5)),
  ];
  // A ray that meets an edge exactly is taken to pass a hair beside it, always on the same side.
  const isWithin = (weight: number, dy: number, dz: number): boolean =>
    Math.sign(weight || -dz || dy) === facing;
  const [firstRow, lastRow] = span(ay, by, cy, ny);
  const [firstLayer, lastLayer] = span(az, bz, cz, nz);
  for (let k = firstLayer; k <= lastLayer; k++) {
    const z = center(k, nz);
    for (let j = firstRow; j <= lastRow; j++) {
      const y = center(j, ny);
      const a = (cy - by) * (z - bz) - (cz - bz) * (y - by);
      const b = (ay - cy) * (z - cz) - (az - cz) * (y - cy);
      const c = area - a - b;
      if (!(isWithin(a, cy - by, cz - bz) && isWithin(b, ay - cy, az - cz) && isWithin(c, by - ay, bz - az)))
        continue;
      const x = ax + (b * (bx - ax) + c * (cx - ax)) / area;
      const i = Math.max(0, Math.ceil((x * nx) / LATTICE - 0.5));
      if (i < nx) crossings[i + nx * (j + ny * k)] += facing;
    }
  }
}

/** An oriented surface is filled by its winding number, which unites bodies that overlap; any other by parity. */
export function fillSurface(
  snapped: Float64Array,
  size: Vec3,
  isOriented: boolean,
): { values: Uint8Array; overlaps: boolean } {
  const crossings = new Int8Array(voxelCount(size));
  for (let at = 0; at < snapped.length; at += 9) markCrossings(snapped.subarray(at, at + 9), size, crossings);
  const values = new Uint8Array(crossings.buffer);
  let overlaps = false;
  for (let row = 0; row < values.length; row += size[0]) {
    for (let i = row, winding = 0; i < row + size[0]; i++) {
      winding += crossings[i];
      values[i] = isOriented ? Number(winding !== 0) : winding & 1;
      overlaps ||= isOriented && Math.abs(winding) > 1;
    }
  }
  return { values, overlaps };
}
