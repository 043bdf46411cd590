/** Matches the nodes of opposite faces by their position. */
import { AXES, type Vec3 } from '../grid.ts';
import type { MeshCell } from './mesh-cell.ts';
import { MeshFault } from './mesh-fault.ts';
import { elementCount, FACES, NODE_BETWEEN, nodesOf, type Tetrahedra } from './tetrahedra.ts';
import { ABSENT, TripleMap } from './triple-map.ts';

/** Of the box's longest edge. It allows for coordinates that were written with six digits. */
const MATCH_TOLERANCE = 1e-5;

function nodesAt(points: Float64Array, axis: number, level: number): number[] {
  const nodes: number[] = [];
  for (let node = 0; 3 * node < points.length; node++)
    if (points[3 * node + axis] === level) nodes.push(node);
  return nodes;
}

/** For each node of the upper face, the nearest free one of the lower face, if it has one. */
function matchNodes(points: Float64Array, size: Vec3, axis: number): Map<number, number> {
  const [lower, upper] = [nodesAt(points, axis, 0), nodesAt(points, axis, size[axis])];
  const tolerance = MATCH_TOLERANCE * Math.max(...size);
  const place = (node: number): number[] =>
    [1, 2].map((step) => points[3 * node + ((axis + step) % 3)] / tolerance);
  const lastInBin = new TripleMap(lower.length);
  const previous = lower.map((node, n) => {
    const [u, v] = place(node).map(Math.floor);
    return lastInBin.swap(u, v, 0, n);
  });

  const isTaken = new Uint8Array(lower.length);
  const partners = new Map<number, number>();
  for (const node of upper) {
    const [u, v] = place(node);
    let [nearest, least] = [ABSENT, 1];
    for (let bin = 0; bin < 9; bin++) {
      const last = lastInBin.get(Math.floor(u) + (bin % 3) - 1, Math.floor(v) + Math.floor(bin / 3) - 1, 0);
      for (let n = last; n !== ABSENT; n = previous[n]) {
        const [otherU, otherV] = place(lower[n]);
        const distance = Math.hypot(u - otherU, v - otherV);
        if (distance <= least && !isTaken[n]) [nearest, least] = [n, distance];
      }
    }
    if (nearest === ABSENT) continue;
    isTaken[nearest] = 1;
    partners.set(node, lower[nearest]);
  }
  return partners;
}

/**
 * A node that only touches a face needs no partner. The triangles in a face do, and equal nodes are not
 * enough for them: across different diagonals, the displacement would jump.
 */
function requireSameTriangles(
  mesh: Tetrahedra,
  size: Vec3,
  axis: number,
  partners: Map<number, number>,
): void {
  const unmatched = new Set<string>();
  let triangles = 0;
  for (let element = 0; element < elementCount(mesh); element++) {
    const nodes = nodesOf(mesh, element);
    const levelOf = (corner: number): number => mesh.points[3 * nodes[corner] + axis];
    for (const [i, j, k] of FACES) {
      const level = levelOf(i);
      if ((level !== 0 && level !== size[axis]) || levelOf(j) !== level || levelOf(k) !== level) continue;
      const middles = nodes.length === 10 ? [NODE_BETWEEN[i][j], NODE_BETWEEN[j][k], NODE_BETWEEN[k][i]] : [];
      const key = String([i, j, k, ...middles].map((n) => partners.get(nodes[n]) ?? nodes[n]).sort());
      if (!unmatched.delete(key)) unmatched.add(key);
      triangles++;
    }
  }
  if (unmatched.size === 0) return;
  throw new MeshFault(
    `the two faces across ${AXES[axis]} do not match: ${unmatched.size} of their ${triangles} triangles have none ` +
      'opposite. Mesh the cell periodically, or set geometry.faces: mirror.',
  );
}

/**
 * For each node, the first of its periodic copies. Copies are moved, in place, to be exact translations.
 * In a mesh that `isKnownPeriodic`, a triangle without a partner is no mistake, but a wall that lies in a face.
 */
export function matchTwins(mesh: Tetrahedra, size: Vec3, isKnownPeriodic = false): Uint32Array {
  const { points } = mesh;
  const twin = Uint32Array.from({ length: points.length / 3 }, (_, node) => node);
  const firstOf = (node: number): number => (twin[node] === node ? node : firstOf(twin[node]));
  for (let axis = 0; axis < 3; axis++) {
    const partners = matchNodes(points, size, axis);
    if (!isKnownPeriodic) requireSameTriangles(mesh, size, axis, partners);
    for (const pair of partners) {
      const firsts = pair.map(firstOf);
      twin[Math.max(...firsts)] = Math.min(...firsts);
    }
  }
  for (let node = 0; node < twin.length; node++) {
    twin[node] = firstOf(node);
    for (let axis = 0; axis < 3; axis++) {
      const value = points[3 * node + axis];
      if (value !== 0 && value !== size[axis]) points[3 * node + axis] = points[3 * twin[node] + axis];
    }
  }
  return twin;
}

/** `moves` are keyed by the first copy of a node. */
export function moveWithTwins({ points, twin }: MeshCell, moves: ReadonlyMap<number, Vec3>): void {
  twin.forEach((first, node) => {
    moves.get(first)?.forEach((offset, axis) => {
      points[3 * node + axis] += offset;
    });
  });
}
