/** The 4- and 10-node tetrahedron: its numbering, its mapping and its volume. */
import type { Vec3 } from '../grid.ts';
import type { MeshCell } from './mesh-cell.ts';

export type Tetrahedra = Pick<MeshCell, 'points' | 'nodesPerElement' | 'elements'>;

/** Node 4 + n of an element is the middle of edge n. */
export const EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [1, 3],
  [2, 3],
] as const;

/** Counterclockwise from outside a positively oriented element. */
export const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [0, 3, 2],
] as const;

/** The node between two corners. On the diagonal, the corner itself. */
export const NODE_BETWEEN = [
  [0, 4, 6, 7],
  [4, 1, 5, 8],
  [6, 5, 2, 9],
  [7, 8, 9, 3],
] as const;

export const elementCount = (mesh: Tetrahedra): number => mesh.elements.length / mesh.nodesPerElement;

export function nodesOf({ elements, nodesPerElement }: Tetrahedra, element: number): Uint32Array {
  return elements.subarray(element * nodesPerElement, (element + 1) * nodesPerElement);
}

export function pointAt(points: Float64Array, node: number): Vec3 {
  return [points[3 * node], points[3 * node + 1], points[3 * node + 2]];
}

export const perAxis = (value: (axis: number) => number): Vec3 => [value(0), value(1), value(2)];
export const minus = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export function signedVolume([a, b, c, d]: readonly Vec3[]): number {
  return dot(cross(minus(b, a), minus(c, a)), minus(d, a)) / 6;
}

export function cornersOf({ points, elements, nodesPerElement }: Tetrahedra, element: number): Vec3[] {
  return [0, 1, 2, 3].map((corner) => pointAt(points, elements[element * nodesPerElement + corner]));
}

/** Turns an element inside out, by swapping its corners 1 and 2. */
export function flip(nodes: Uint32Array): void {
  [nodes[1], nodes[2]] = [nodes[2], nodes[1]];
  if (nodes.length === 10)
    [nodes[4], nodes[6], nodes[8], nodes[9]] = [nodes[6], nodes[4], nodes[9], nodes[8]];
}

/** How far the middle node of an edge lies from the straight edge's middle. */
export function bulge(points: Float64Array, nodes: Uint32Array, edge: number): Vec3 {
  const [from, to, middle] = [nodes[EDGES[edge][0]], nodes[EDGES[edge][1]], nodes[4 + edge]];
  return perAxis((axis) => points[3 * middle + axis] - (points[3 * from + axis] + points[3 * to + axis]) / 2);
}

export function largestBulge(mesh: Tetrahedra, element: number): number {
  if (mesh.nodesPerElement === 4) return 0;
  const nodes = nodesOf(mesh, element);
  let largest = 0;
  for (let edge = 0; edge < 6; edge++) {
    const offset = bulge(mesh.points, nodes, edge);
    largest = Math.max(largest, dot(offset, offset));
  }
  return Math.sqrt(largest);
}

/** The ten shape functions at these barycentric coordinates. */
export function shapeValues(weights: readonly number[]): number[] {
  return [
    ...weights.map((weight) => weight * (2 * weight - 1)),
    ...EDGES.map(([from, to]) => 4 * weights[from] * weights[to]),
  ];
}

/** The place in a 10-node element at which its shape functions have these values. */
export function placeIn(points: Float64Array, nodes: Uint32Array, shapes: readonly number[]): Vec3 {
  const place: [number, number, number] = [0, 0, 0];
  for (let n = 0; n < 10; n++) {
    for (let axis = 0; axis < 3; axis++) place[axis] += shapes[n] * points[3 * nodes[n] + axis];
  }
  return place;
}

/** The columns of a 10-node element's Jacobian at each corner. Between the corners they are linear. */
function cornerJacobians(points: Float64Array, nodes: Uint32Array): Vec3[][] {
  return NODE_BETWEEN.map((between, corner) => {
    const slope = (along: number, axis: number): number =>
      along === corner
        ? 3 * points[3 * nodes[corner] + axis]
        : 4 * points[3 * nodes[between[along]] + axis] - points[3 * nodes[along] + axis];
    return [1, 2, 3].map((along) => perAxis((axis) => slope(along, axis) - slope(0, axis)));
  });
}

/** The Jacobian determinant over 6, at barycentric coordinates. In a straight element it is the volume. */
export function localVolumes(
  points: Float64Array,
  nodes: Uint32Array,
  places: readonly (readonly number[])[],
): number[] {
  const [p, q, r, s] = cornerJacobians(points, nodes);
  return places.map((w) => {
    const [a, b, c] = [0, 1, 2].map((n) =>
      perAxis((axis) => w[0] * p[n][axis] + w[1] * q[n][axis] + w[2] * r[n][axis] + w[3] * s[n][axis]),
    );
    return dot(cross(a, b), c) / 6;
  });
}

/**
 * The 20 Bernstein coefficients of the cubic that `localVolumes` samples. The least of them bounds it from
 * below throughout the element, and their mean is the element's volume.
 */
export function volumeCoefficients(points: Float64Array, nodes: Uint32Array): number[] {
  const jacobians = cornerJacobians(points, nodes);
  const normals = jacobians.map(([first]) => jacobians.map(([, second]) => cross(first, second)));
  const term = (i: number, j: number, k: number): number =>
    dot(normals[i][j], jacobians[k][2]) + dot(normals[j][i], jacobians[k][2]);
  const coefficients: number[] = [];
  for (let i = 0; i < 4; i++) {
    for (let j = i; j < 4; j++) {
      for (let k = j; k < 4; k++) coefficients.push((term(i, j, k) + term(j, k, i) + term(k, i, j)) / 36);
    }
  }
  return coefficients;
}

/** Exact for curved elements too. */
export function meshVolume(mesh: Tetrahedra): number {
  let volume = 0;
  for (let element = 0; element < elementCount(mesh); element++) {
    volume +=
      largestBulge(mesh, element) === 0
        ? signedVolume(cornersOf(mesh, element))
        : volumeCoefficients(mesh.points, nodesOf(mesh, element)).reduce((sum, value) => sum + value) / 20;
  }
  return volume;
}

export function meshPorosity(cell: MeshCell): number {
  const porosity = 1 - meshVolume(cell) / (cell.size[0] * cell.size[1] * cell.size[2]);
  // The volumes of a full box add up to it only within roundoff.
  return porosity < 1e-10 ? 0 : porosity;
}
