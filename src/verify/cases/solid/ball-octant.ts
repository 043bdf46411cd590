/** An eighth of a ball as curved 10-node tetrahedra. It needs no Gmsh, and halving its elements keeps their pattern. */
import type { Vec3 } from '../../../../geometry/grid.ts';
import type { MeshCell } from '../../../../geometry/mesh/mesh-cell.ts';
import { cornersOf, EDGES, flip, nodesOf, signedVolume } from '../../../../geometry/mesh/tetrahedra.ts';

/** Each order of the three steps across a cube makes one of its six tetrahedra. */
const STEP_ORDERS = [
  [0, 1, 2],
  [0, 2, 1],
  [1, 0, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
];

/** Lattice points with i ≥ j ≥ k ≥ 0 fill a tetrahedron, of which `layers` is the last value of i. */
function* latticeTetrahedra(layers: number): Generator<number[][]> {
  for (let i = 0; i < layers; i++) {
    for (let j = 0; j <= i; j++) {
      for (let k = 0; k <= j; k++) {
        for (const order of STEP_ORDERS) {
          const corners = [[i, j, k]];
          for (const [n, axis] of order.entries()) corners.push(corners[n].with(axis, corners[n][axis] + 1));
          if (corners.every(([a, b, c]) => a >= b && b >= c)) yield corners;
        }
      }
    }
  }
}

function withEdgeMiddles(corners: readonly number[][]): number[][] {
  return [...corners, ...EDGES.map(([a, b]) => corners[a].map((at, axis) => (at + corners[b][axis]) / 2))];
}

/** Layer i becomes the sphere of radius i times `spacing`. */
function placeOf([i, j, k]: readonly number[], spacing: number): number[] {
  // The sines spread the nodes evenly along the three edges of the octant.
  const direction = [i - j, j - k, k].map((steps) => Math.sin((Math.PI * steps) / (2 * (i || 1))));
  const length = Math.hypot(...direction) || 1;
  return direction.map((component) => (i * spacing * component) / length);
}

/** The ball's center is the corner of a mirror cell of `size`. */
export function ballOctant(radius: number, layers: number, size: Vec3): MeshCell {
  const nodeOf = new Map<string, number>();
  const points: number[] = [];
  const nodes = [...latticeTetrahedra(layers)].flatMap(withEdgeMiddles).map((point) => {
    const node = nodeOf.get(String(point)) ?? nodeOf.size;
    if (node === nodeOf.size) points.push(...placeOf(point, radius / layers));
    nodeOf.set(String(point), node);
    return node;
  });
  const mesh: MeshCell = {
    size,
    faces: 'mirror',
    points: Float64Array.from(points),
    nodesPerElement: 10,
    elements: Uint32Array.from(nodes),
    phase: new Uint8Array(nodes.length / 10).fill(1),
    twin: Uint32Array.from(nodeOf.values()),
  };
  for (let element = 0; element < mesh.phase.length; element++)
    if (signedVolume(cornersOf(mesh, element)) < 0) flip(nodesOf(mesh, element));
  return mesh;
}
