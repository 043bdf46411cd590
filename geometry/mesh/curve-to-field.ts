import type { Vec3 } from '../grid.ts';
import { GrowingArray } from '../growing-array.ts';
import { between, crossing, type Field } from './cut-lattice.ts';
import type { MeshCell } from './mesh-cell.ts';
import {
  EDGES,
  elementCount,
  FACES,
  minus,
  NODE_BETWEEN,
  nodesOf,
  perAxis,
  pointAt,
  type Tetrahedra,
} from './tetrahedra.ts';
import { ABSENT, sortedTriple, TripleMap } from './triple-map.ts';
import { moveWithTwins } from './twins.ts';

/** A middle node moves by this share of its edge at most. Any farther, and it has found another wall. */
const FARTHEST = 0.35;

/** Straight 10-node tetrahedra from 4-node ones. */
export function withMiddles(mesh: Tetrahedra): Tetrahedra {
  const points = new GrowingArray(Float64Array);
  for (const value of mesh.points) points.push(value);
  const middles = new TripleMap(6 * elementCount(mesh));
  const elements = new Uint32Array(10 * elementCount(mesh));
  for (let element = 0; element < elementCount(mesh); element++) {
    const corners = nodesOf(mesh, element);
    elements.set(corners, 10 * element);
    EDGES.forEach(([i, j], edge) => {
      const [a, b] = [Math.min(corners[i], corners[j]), Math.max(corners[i], corners[j])];
      if (middles.get(a, b, 0) === ABSENT) {
        middles.swap(a, b, 0, points.length / 3);
        for (let axis = 0; axis < 3; axis++)
          points.push((mesh.points[3 * a + axis] + mesh.points[3 * b + axis]) / 2);
      }
      elements[10 * element + 4 + edge] = middles.get(a, b, 0);
    });
  }
  return { points: points.toArray(), nodesPerElement: 10, elements };
}

/** The nearest zero of the field. A point on a face of the box stays in it. */
function project(field: Field, start: Vec3, size: Vec3, reach: number): Vec3 {
  const isFree = (axis: number): boolean => start[axis] > 0 && start[axis] < size[axis];
  const slope = (axis: number): number => {
    const shifted = (by: number): number => field(perAxis((i) => start[i] + (i === axis ? by : 0)));
    return (shifted(reach / 2) - shifted(-reach / 2)) / reach;
  };
  const gradient = perAxis((axis) => (isFree(axis) ? slope(axis) : 0));
  const sign = field(start) > 0 ? 1 : -1;
  const step = (sign * reach) / Math.hypot(...gradient);
  const far = perAxis((axis) => start[axis] - step * gradient[axis]);
  if (!(Number.isFinite(step) && field(far) * sign < 0)) return start;
  const place = between(start, far, crossing(field, start, far, sign));
  return place.every((value, axis) => !isFree(axis) || (value > 0 && value < size[axis])) ? place : start;
}

/** Moves the middles of the wall's edges onto the zero of `field`, in place. Periodic copies move together. */
export function curveToField(mesh: MeshCell, field: Field): void {
  const { points, size, twin } = mesh;
  const forEachFace = (visit: (key: Vec3, nodes: Uint32Array, face: Vec3) => void): void => {
    for (let element = 0; element < elementCount(mesh); element++) {
      const nodes = nodesOf(mesh, element);
      for (const face of FACES)
        visit(sortedTriple(nodes[face[0]], nodes[face[1]], nodes[face[2]]), nodes, face);
    }
  };
  const owners = new TripleMap(4 * elementCount(mesh));
  forEachFace((key) => owners.swap(...key, owners.get(...key) === ABSENT ? 1 : 2));

  const isOnBox = (corners: Vec3): boolean =>
    size.some((edge, axis) =>
      [0, edge].some((level) => corners.every((node) => points[3 * node + axis] === level)),
    );
  const moves = new Map<number, Vec3>();
  forEachFace((key, nodes, face) => {
    if (owners.get(...key) === 2 || isOnBox(key)) return;
    face.forEach((from, n) => {
      const to = face[(n + 1) % 3];
      const middle = nodes[NODE_BETWEEN[from][to]];
      if (moves.has(twin[middle])) return;
      const start = pointAt(points, middle);
      const length = Math.hypot(...minus(pointAt(points, nodes[from]), pointAt(points, nodes[to])));
      moves.set(twin[middle], minus(project(field, start, size, FARTHEST * length), start));
    });
  });
  moveWithTwins(mesh, moves);
}
