import { flip, type Tetrahedra } from './tetrahedra.ts';

/** The mesh together with its mirror image in the plane at `level` on `axis`. They share the nodes on it. */
export function withReflection(mesh: Tetrahedra, axis: number, level: number): Tetrahedra {
  const { nodesPerElement } = mesh;
  const points = new Float64Array(2 * mesh.points.length);
  points.set(mesh.points);
  let nodes = mesh.points.length / 3;
  const image = Uint32Array.from({ length: nodes }, (_, node) => {
    if (points[3 * node + axis] === level) return node;
    points.copyWithin(3 * nodes, 3 * node, 3 * node + 3);
    points[3 * nodes + axis] = 2 * level - points[3 * node + axis];
    return nodes++;
  });
  const elements = new Uint32Array(2 * mesh.elements.length);
  elements.set(mesh.elements);
  elements.set(
    mesh.elements.map((node) => image[node]),
    mesh.elements.length,
  );
  for (let first = mesh.elements.length; first < elements.length; first += nodesPerElement) {
    flip(elements.subarray(first, first + nodesPerElement));
  }
  return { points: points.slice(0, 3 * nodes), nodesPerElement, elements };
}
