/** What makes a list of tetrahedra a conforming mesh. */
import { MeshFault } from './mesh-fault.ts';
import type { LabeledMesh } from './msh/collector.ts';
import {
  cornersOf,
  dot,
  EDGES,
  elementCount,
  FACES,
  flip,
  largestBulge,
  localVolumes,
  minus,
  nodesOf,
  signedVolume,
  type Tetrahedra,
} from './tetrahedra.ts';
import { ABSENT, sortedTriple, TripleMap } from './triple-map.ts';

/** A volume below this share of the longest edge's cube is roundoff. */
const FLAT = 1e-13;

/** The points of the 4-point quadrature rule, and the center. */
const INNER_PLACES = [
  ...[0, 1, 2, 3].map((near) => [0, 1, 2, 3].map((n) => (5 + (n === near ? 3 : -1) * Math.sqrt(5)) / 20)),
  [0.25, 0.25, 0.25, 0.25],
];

/** Makes every element positively oriented, in place. */
export function orient(
  mesh: Tetrahedra,
  tagOf: (element: number) => number = (element) => element + 1,
): void {
  for (let element = 0; element < elementCount(mesh); element++) {
    const corners = cornersOf(mesh, element);
    const volume = signedVolume(corners);
    let longestSquared = 0;
    for (const [from, to] of EDGES) {
      const edge = minus(corners[from], corners[to]);
      longestSquared = Math.max(longestSquared, dot(edge, edge));
    }
    if (!(Math.abs(volume) > FLAT * longestSquared ** 1.5)) {
      throw new MeshFault(`element ${tagOf(element)} is degenerate: it has no volume.`);
    }
    if (volume < 0) flip(nodesOf(mesh, element));
  }
}

/** Two positive elements that are on the same side of a face run around it in the same sense. */
function requireNoOverlap(mesh: LabeledMesh): void {
  const owners = new TripleMap(4 * elementCount(mesh));
  for (let element = 0; element < elementCount(mesh); element++) {
    const nodes = nodesOf(mesh, element);
    for (const [i, j, k] of FACES) {
      const [a, b, c] = sortedTriple(nodes[i], nodes[j], nodes[k]);
      const isEven = (nodes[i] < nodes[j] !== nodes[j] < nodes[k]) !== nodes[k] < nodes[i];
      const other = isEven ? owners.swap(a, b, c, element) : owners.swap(a, c, b, element);
      if (other === ABSENT) continue;
      const isRepeat = nodesOf(mesh, other).every((node) => nodes.includes(node));
      const cure =
        mesh.labels[other] === mesh.labels[element] ? '' : ' Put each volume in one physical group only.';
      throw new MeshFault(
        isRepeat
          ? `element ${mesh.tags[element]} is a duplicate of element ${mesh.tags[other]}.${cure}`
          : `element ${mesh.tags[element]} overlaps element ${mesh.tags[other]}.`,
      );
    }
  }
}

function requireOneMiddlePerEdge(mesh: LabeledMesh): void {
  const middles = new TripleMap(mesh.points.length / 3);
  const isTaken = new Uint8Array(mesh.points.length / 3);
  for (let i = 0; i < mesh.elements.length; i++) if (i % 10 < 4) isTaken[mesh.elements[i]] = 1;
  for (let element = 0; element < elementCount(mesh); element++) {
    const nodes = nodesOf(mesh, element);
    EDGES.forEach(([i, j], edge) => {
      const middle = nodes[4 + edge];
      const earlier = middles.swap(Math.min(nodes[i], nodes[j]), Math.max(nodes[i], nodes[j]), 0, middle);
      if (earlier === ABSENT ? isTaken[middle] : earlier !== middle) {
        throw new MeshFault(
          `element ${mesh.tags[element]} and a neighbor disagree on the middle node of an edge.`,
        );
      }
      isTaken[middle] = 1;
    });
  }
}

/** Orients the elements in place, and throws a MeshFault at the first that is flat, repeated or overlapping. */
export function requireConforming(mesh: LabeledMesh): void {
  orient(mesh, (element) => mesh.tags[element]);
  requireNoOverlap(mesh);
  if (mesh.nodesPerElement === 10) requireOneMiddlePerEdge(mesh);
}

/** Meshers often leave a Jacobian that is negative just at a corner, which does no harm. Inside, it does. */
export function requireUntangled(mesh: LabeledMesh): void {
  for (let element = 0; element < elementCount(mesh); element++) {
    if (largestBulge(mesh, element) === 0) continue;
    if (localVolumes(mesh.points, nodesOf(mesh, element), INNER_PLACES).every((volume) => volume > 0))
      continue;
    throw new MeshFault(
      `element ${mesh.tags[element]} is so curved that it turns inside out. Mesh finer there, or use gmsh -optimize_ho.`,
    );
  }
}
