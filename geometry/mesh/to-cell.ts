/** From tetrahedra anywhere in space to the solid of a cell. */
import { type Grid, PORE, type Vec3 } from '../grid.ts';
import type { MeshCell } from './mesh-cell.ts';
import { MeshFault } from './mesh-fault.ts';
import { elementCount, minus, nodesOf, type Tetrahedra } from './tetrahedra.ts';
import { ABSENT } from './triple-map.ts';
import { matchTwins } from './twins.ts';

export interface Box {
  readonly origin: Vec3;
  readonly edges: Vec3;
}

/** A node this near to a face, as a share of the longest edge, lies on it. */
export const FACE_TOLERANCE = 1e-6;

/** Of the nodes that the elements use. */
export function boundingBox({ points, elements }: Tetrahedra): Box {
  const least: [number, number, number] = [Infinity, Infinity, Infinity];
  const most: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const node of elements) {
    for (let axis = 0; axis < 3; axis++) {
      least[axis] = Math.min(least[axis], points[3 * node + axis]);
      most[axis] = Math.max(most[axis], points[3 * node + axis]);
    }
  }
  return { origin: least, edges: minus(most, least) };
}

/** Maps `box` onto the box from the origin to `size`, with the nodes of a face exactly on it. */
export function fitted(mesh: Tetrahedra, { origin, edges }: Box, size: Vec3): Tetrahedra {
  const tolerance = FACE_TOLERANCE * Math.max(...size);
  const points = mesh.points.map((value, i) => {
    const axis = i % 3;
    const scaled = ((value - origin[axis]) / edges[axis]) * size[axis];
    if (Math.abs(scaled) < tolerance) return 0;
    return Math.abs(scaled - size[axis]) < tolerance ? size[axis] : scaled;
  });
  return { points, nodesPerElement: mesh.nodesPerElement, elements: mesh.elements };
}

/** Nodes are numbered as the elements meet them, which also keeps neighbors close in memory. */
function partOf(mesh: Tetrahedra, keeps: (element: number) => boolean): Tetrahedra {
  const renumbered = new Int32Array(mesh.points.length / 3).fill(ABSENT);
  const source: number[] = [];
  const elements = new Uint32Array(mesh.elements.length);
  let length = 0;
  for (let element = 0; element < elementCount(mesh); element++) {
    if (!keeps(element)) continue;
    for (const node of nodesOf(mesh, element)) {
      if (renumbered[node] === ABSENT) renumbered[node] = source.push(node) - 1;
      elements[length++] = renumbered[node];
    }
  }
  const points = new Float64Array(3 * source.length).map(
    (_, i) => mesh.points[3 * source[Math.floor(i / 3)] + (i % 3)],
  );
  return { points, nodesPerElement: mesh.nodesPerElement, elements: elements.slice(0, length) };
}

/** Solid may face pore across the cell. Then only the `whole` mesh, with its pores, shows that the faces match. */
function twinsOfSolid(solid: Tetrahedra, whole: Tetrahedra, size: Vec3): Uint32Array {
  try {
    return matchTwins(solid, size);
  } catch (error) {
    if (!(error instanceof MeshFault && elementCount(whole) > elementCount(solid))) throw error;
    matchTwins(
      partOf(whole, () => true),
      size,
    );
    return matchTwins(solid, size, true);
  }
}

/** `mesh` is positively oriented and `fitted` to the cell. `phase` is PORE for the elements to leave out. */
export function toMeshCell(mesh: Tetrahedra, phase: Uint8Array, { size, faces }: Grid): MeshCell {
  const isSolid = (element: number): boolean => phase[element] !== PORE;
  const { points, nodesPerElement, elements } = partOf(mesh, isSolid);
  const solid = { points, nodesPerElement, elements };
  const twin =
    faces === 'mirror'
      ? new Uint32Array(points.length / 3).map((_, node) => node)
      : twinsOfSolid(solid, mesh, size);
  return { size, faces, ...solid, phase: phase.filter((value) => value !== PORE), twin };
}
