import { type Vec3, type VoxelCell, voxelCount, voxelIndex } from '../grid.ts';
import type { MeshCell } from './mesh-cell.ts';
import {
  cornersOf,
  cross,
  dot,
  EDGES,
  elementCount,
  FACES,
  largestBulge,
  minus,
  nodesOf,
  perAxis,
  placeIn,
  shapeValues,
  signedVolume,
} from './tetrahedra.ts';

/** In voxels: how closely straight pieces follow a curved element. */
const CHORD_ERROR = 0.05;
const MOST_HALVINGS = 3;
/** In voxels. A center on the face between two elements must not fall through. */
const ROUNDOFF = 1e-7;

/** The eight tetrahedra that the ten nodes of one span. */
const EIGHTHS = [
  [0, 4, 6, 7],
  [4, 1, 5, 8],
  [6, 5, 2, 9],
  [7, 8, 9, 3],
  [6, 8, 4, 5],
  [6, 8, 5, 9],
  [6, 8, 9, 7],
  [6, 8, 7, 4],
];

type Weights = readonly number[];

/** The corners of the pieces of an element, in barycentric coordinates. */
function pieces(halvings: number): Weights[][] {
  if (halvings === 0) return [[0, 1, 2, 3].map((corner) => [0, 1, 2, 3].map((n) => (n === corner ? 1 : 0)))];
  return pieces(halvings - 1).flatMap((corners) => {
    const middles = EDGES.map(([from, to]) =>
      corners[from].map((weight, n) => (weight + corners[to][n]) / 2),
    );
    const nodes = [...corners, ...middles];
    return EIGHTHS.map((eighth) => eighth.map((node) => nodes[node]));
  });
}

function paint({ size, phase }: VoxelCell, corners: readonly Vec3[], value: number): void {
  const [a, b, c, d] = corners;
  const first = [0, 0, 0];
  const last = [0, 0, 0];
  for (let i = 0; i < 3; i++) {
    first[i] = Math.max(0, Math.ceil(Math.min(a[i], b[i], c[i], d[i]) - 0.5 - ROUNDOFF));
    last[i] = Math.min(size[i] - 1, Math.floor(Math.max(a[i], b[i], c[i], d[i]) - 0.5 + ROUNDOFF));
    if (first[i] > last[i]) return;
  }
  const outward = Math.sign(signedVolume(corners));
  if (outward === 0) return;
  const planes = FACES.map(([i, j, k]) => {
    const area = cross(minus(corners[j], corners[i]), minus(corners[k], corners[i]));
    const scale = outward / Math.sqrt(dot(area, area));
    const normal = perAxis((axis) => area[axis] * scale);
    return { normal, offset: dot(normal, corners[i]) + ROUNDOFF };
  });
  for (let z = first[2]; z <= last[2]; z++) {
    for (let y = first[1]; y <= last[1]; y++) {
      let [from, to] = [first[0], last[0]];
      for (const { normal, offset } of planes) {
        const room = offset - normal[1] * (y + 0.5) - normal[2] * (z + 0.5);
        if (normal[0] > 0) to = Math.min(to, Math.floor(room / normal[0] - 0.5));
        else if (normal[0] < 0) from = Math.max(from, Math.ceil(room / normal[0] - 0.5));
        else if (room < 0) to = -1;
      }
      if (from <= to) phase.fill(value, voxelIndex(size, from, y, z), voxelIndex(size, to + 1, y, z));
    }
  }
}

/** Each voxel takes the phase at its center. The grid of `size` is laid over the box of the mesh. */
export function voxelizeMesh(mesh: MeshCell, size: Vec3 = mesh.size): VoxelCell {
  const cell = { size, faces: mesh.faces, phase: new Uint8Array(voxelCount(size)) };
  const scaled = { ...mesh, points: mesh.points.map((value, i) => (value * size[i % 3]) / mesh.size[i % 3]) };
  const bulges = Float64Array.from({ length: elementCount(mesh) }, (_, element) =>
    largestBulge(scaled, element),
  );
  const largest = bulges.reduce((most, value) => Math.max(most, value), 0);
  // A halving quarters the error. All curved elements get as many, so that no gap opens between them.
  const halvings = Math.min(MOST_HALVINGS, Math.max(0, Math.ceil(Math.log2(largest / CHORD_ERROR) / 2)));
  const weighted = pieces(halvings);
  const distinct = new Map(weighted.flat().map((weights) => [String(weights), weights]));
  const names = [...distinct.keys()];
  const curvedPieces = weighted.map((piece) => piece.map((weights) => names.indexOf(String(weights))));
  const shapes = [...distinct.values()].map(shapeValues);
  bulges.forEach((bulge, element) => {
    if (halvings === 0 || bulge < ROUNDOFF / 10) {
      paint(cell, cornersOf(scaled, element), mesh.phase[element]);
      return;
    }
    const nodes = nodesOf(mesh, element);
    const places = shapes.map((values) => placeIn(scaled.points, nodes, values));
    for (const [a, b, c, d] of curvedPieces)
      paint(cell, [places[a], places[b], places[c], places[d]], mesh.phase[element]);
  });
  return cell;
}
