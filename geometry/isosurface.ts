import caseTable from '@kitware/vtk.js/Filters/General/ImageMarchingCubes/caseTable.js';
import { type Grid, wrap } from './grid.ts';
import { GrowingArray } from './growing-array.ts';
import { wholeOf } from './slabs.ts';
import type { Surface } from './surface.ts';

/** Points stay this share of an edge away from its ends, so that no triangle has zero area. */
const END_CLEARANCE = 1e-5;
const NO_POINT = -1;

/** The table numbers corners around each face; here corner x + 2y + 4z is bit x + 2y + 4z. */
const CASES: readonly (readonly number[])[] = Array.from({ length: 256 }, (_, corners) => {
  const tableIndex = (corners & 0x33) | ((corners & 0x44) << 1) | ((corners & 0x88) >> 1);
  return caseTable.getCase(tableIndex).filter((edge) => edge >= 0);
});

const EDGES = Array.from({ length: 12 }, (_, edge) => {
  const [from, to] = caseTable.getEdge(edge);
  return { x: from & 1, y: (from >> 1) & 1, z: from >> 2, axis: Math.log2(to - from) };
});

/** One plane of nodes: their values, and the point on the edge that leaves each along x, y and z. */
interface NodePlane {
  readonly values: Float64Array;
  readonly edgePoints: Int32Array;
}

/**
 * The surface field = level, by marching cubes (Lorensen and Cline 1987), with normals toward lower values.
 * The nodes are the voxel centers plus a layer on each face, so the cubes tile the box [0, n]³ exactly.
 * For the part in the slab `own`, the field need only cover `window`, which must be a plane wider.
 */
export function isosurface(
  grid: Grid,
  field: Float32Array,
  level: number,
  { own, window } = { own: wholeOf(grid), window: wholeOf(grid) },
): Surface {
  const [nx, ny, nz] = grid.size;
  const width = nx + 2;
  const nodes = width * (ny + 2);
  const newPlane = (): NodePlane => ({
    values: new Float64Array(nodes),
    edgePoints: new Int32Array(3 * nodes),
  });
  const planes = [newPlane(), newPlane()];
  const points = new GrowingArray(Float64Array);
  const triangles = new GrowingArray(Uint32Array);

  function pointOnEdge(cubeX: number, cubeY: number, cubeZ: number, edge: number): number {
    const { x, y, z, axis } = EDGES[edge];
    const { values, edgePoints } = planes[z];
    const node = cubeX + x + width * (cubeY + y);
    if (edgePoints[3 * node + axis] === NO_POINT) {
      const far = axis === 2 ? planes[1].values[node] : values[node + (axis === 0 ? 1 : width)];
      const crossing = (level - values[node]) / (far - values[node]);
      const share = Math.min(Math.max(crossing, END_CLEARANCE), 1 - END_CLEARANCE);
      edgePoints[3 * node + axis] = points.length / 3;
      points.push(coordinate(cubeX + x, nx, axis === 0 ? share : 0));
      points.push(coordinate(cubeY + y, ny, axis === 1 ? share : 0));
      points.push(coordinate(cubeZ + z, nz, axis === 2 ? share : 0));
    }
    return edgePoints[3 * node + axis];
  }

  function marchLayer(z: number): void {
    const below = planes[0].values;
    const above = planes[1].values;
    for (let y = 0; y <= ny; y++) {
      let corners = 0;
      for (let x = -1, node = width * y; x <= nx; x++, node++) {
        corners =
          ((corners >> 1) & 0x55) |
          (below[node] >= level ? 2 : 0) |
          (below[node + width] >= level ? 8 : 0) |
          (above[node] >= level ? 32 : 0) |
          (above[node + width] >= level ? 128 : 0);
        if (x < 0 || corners === 0 || corners === 255) continue;
        for (const edge of CASES[corners]) triangles.push(pointOnEdge(x, y, z, edge));
      }
    }
  }

  const planeAt = (z: number): number => nx * ny * wrap(z - window.from, window.to - window.from, grid.faces);
  for (let z = own.from; z <= (own.to === nz ? nz + 1 : own.to); z++) {
    planes.reverse();
    loadPlane(grid, field, [planeAt(Math.min(z - 1, nz - 1)), planeAt(Math.max(z - 1, 0))], planes[1].values);
    planes[1].edgePoints.fill(NO_POINT);
    if (z > own.from) marchLayer(z - 1);
  }
  return { points: points.toArray(), triangles: triangles.toArray() };
}

/** The position that lies `share` of the way from a node to the next. Nodes are at 0, ½, …, n − ½, n. */
function coordinate(node: number, n: number, share: number): number {
  const from = Math.min(Math.max(node - 0.5, 0), n);
  return from + share * (Math.min(node + 0.5, n) - from);
}

/** A node on a face takes the mean of the voxels on its two sides. */
function loadPlane(
  { size: [nx, ny], faces }: Grid,
  field: Float32Array,
  [lower, upper]: readonly [number, number],
  values: Float64Array,
): void {
  const width = nx + 2;
  for (let y = 0; y < ny; y++) {
    const row = width * (y + 1) + 1;
    for (let x = 0, i = nx * y; x < nx; x++, i++)
      values[row + x] = 0.5 * (field[lower + i] + field[upper + i]);
    values[row - 1] = 0.5 * (values[row] + values[row + wrap(-1, nx, faces)]);
    values[row + nx] = 0.5 * (values[row + nx - 1] + values[row + wrap(nx, nx, faces)]);
  }
  const beforeFirst = width * (wrap(-1, ny, faces) + 1);
  const afterLast = width * (wrap(ny, ny, faces) + 1);
  for (let x = 0; x < width; x++) {
    values[x] = 0.5 * (values[width + x] + values[beforeFirst + x]);
    values[width * (ny + 1) + x] = 0.5 * (values[width * ny + x] + values[afterLast + x]);
  }
}
