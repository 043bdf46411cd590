/**
 * Meshes where a periodic field is positive. A lattice of tetrahedra fills the box, its nodes near the surface
 * move onto it, and the edges that still cross it are split there. Every choice is made once for all periodic
 * copies, so opposite faces match.
 */
import { type Vec3, voxelAt, voxelCount, voxelIndex } from '../grid.ts';
import { GrowingArray } from '../growing-array.ts';
import { dot, EDGES, minus, perAxis, signedVolume, type Tetrahedra } from './tetrahedra.ts';

export type Field = (place: Vec3) => number;

/** A node moves to a crossing that is within this share of an edge. */
const SNAP_WITHIN = 0.3;
/** Where a node may not move, the crossing keeps this share of the edge away from it. */
const LEAST_CUT = 0.1;
/** The share of its volume that a tetrahedron keeps as nodes move. */
const LEAST_VOLUME = 0.3;
const BISECTIONS = 16;
/** With fewer cubes, an edge could join two copies of one node, or two edges the same pair. */
const FEWEST_CUBES = 3;

const corner = (bits: number): Vec3 => perAxis((axis) => (bits >> axis) & 1);
const plus = (a: Vec3, b: Vec3): Vec3 => perAxis((axis) => a[axis] + b[axis]);
export const between = (a: Vec3, b: Vec3, share: number): Vec3 =>
  perAxis((axis) => a[axis] + share * (b[axis] - a[axis]));

/** Six positive tetrahedra around the diagonal of a cube. */
const CUBE: readonly Vec3[][] = [1, 3, 2, 6, 4, 5].map((bits, n, ring) =>
  [0, bits, ring[(n + 1) % 6], 7].map(corner),
);
/** The 24 tetrahedra around a node, and its 14 neighbors. */
const STAR: readonly Vec3[][] = CUBE.flatMap((corners) =>
  corners.map((hub) => corners.map((at) => minus(at, hub))),
);
const NEIGHBORS: readonly Vec3[] = [1, 2, 3, 4, 5, 6, 7].flatMap((bits) => [
  corner(bits),
  minus(corner(0), corner(bits)),
]);

/** The share of the way at which the field changes sign. */
export function crossing(field: Field, from: Vec3, to: Vec3, signAtStart: number): number {
  let share = 0.5;
  for (let step = 2; step < BISECTIONS + 2; step++) {
    share += (field(between(from, to, share)) * signAtStart > 0 ? 1 : -1) / 2 ** step;
  }
  return share;
}

interface Lattice {
  /** The same for periodic copies. */
  idOf(at: Vec3): number;
  placeOf(at: Vec3): Vec3;
  /** By id: 1 in the solid, −1 in the pore and 0 on the surface. */
  readonly signs: Int8Array;
}

function warpedLattice(field: Field, size: Vec3, cubes: Vec3): Lattice {
  const shifts = new Float64Array(3 * voxelCount(cubes));
  const idOf = ([x, y, z]: Vec3): number =>
    voxelIndex(cubes, (x + cubes[0]) % cubes[0], (y + cubes[1]) % cubes[1], (z + cubes[2]) % cubes[2]);
  const placeOf = (at: Vec3): Vec3 => {
    const id = idOf(at);
    return perAxis((axis) => (at[axis] / cubes[axis]) * size[axis] + shifts[3 * id + axis]);
  };
  const signs = new Int8Array(voxelCount(cubes)).map((_, id) =>
    field(placeOf(voxelAt(cubes, id))) > 0 ? 1 : -1,
  );
  const leastVolume = (LEAST_VOLUME * voxelCount(size)) / (6 * voxelCount(cubes));

  for (let id = 0; id < signs.length; id++) {
    const at = voxelAt(cubes, id);
    const place = placeOf(at);
    const moves = NEIGHBORS.flatMap((step) => {
      const leavesFace = step.some((along, axis) => along !== 0 && at[axis] === 0);
      if (leavesFace || signs[idOf(plus(at, step))] !== -signs[id]) return [];
      const far = placeOf(plus(at, step));
      const share = crossing(field, place, far, signs[id]);
      return share < SNAP_WITHIN ? [minus(between(place, far, share), place)] : [];
    });
    for (const move of moves.sort((a, b) => dot(a, a) - dot(b, b))) {
      shifts.set(move, 3 * id);
      if (STAR.every((steps) => signedVolume(steps.map((step) => placeOf(plus(at, step)))) > leastVolume)) {
        signs[id] = 0;
        break;
      }
      shifts.fill(0, 3 * id, 3 * id + 3);
    }
  }
  return { idOf, placeOf, signs };
}

interface Vertex {
  /** Tells periodic copies apart, unlike `id`. */
  readonly key: number | string;
  readonly id: number;
  readonly place: Vec3;
  readonly sign: number;
}

/** Positively oriented 4-node tetrahedra, from cubes with an edge of about `spacing`. */
export function cutLattice(field: Field, size: Vec3, spacing: number): Tetrahedra {
  const cubes = perAxis((axis) => Math.max(FEWEST_CUBES, Math.round(size[axis] / spacing)));
  const { idOf, placeOf, signs } = warpedLattice(field, size, cubes);
  const points = new GrowingArray(Float64Array);
  const elements = new GrowingArray(Uint32Array);
  const nodeOfKey = new Map<Vertex['key'], number>();
  const cutShares = new Map<number, number>();

  function emit({ key, place }: Vertex): void {
    const node = nodeOfKey.get(key) ?? nodeOfKey.size;
    if (node === nodeOfKey.size) for (const value of place) points.push(value);
    nodeOfKey.set(key, node);
    elements.push(node);
  }

  /** Splitting edges in one global order makes neighbors agree on the triangles between them. */
  function split(vertices: readonly Vertex[]): void {
    let [solid, pore, rank] = [0, 0, Infinity];
    for (const [i, j] of EDGES) {
      if (vertices[i].sign * vertices[j].sign >= 0) continue;
      const [inner, outer] = vertices[i].sign > 0 ? [i, j] : [j, i];
      const edgeRank = vertices[inner].id * signs.length + vertices[outer].id;
      if (edgeRank < rank) [solid, pore, rank] = [inner, outer, edgeRank];
    }
    if (rank === Infinity) {
      const center = (): Vec3 =>
        perAxis((axis) => vertices.reduce((sum, { place }) => sum + place[axis] / 4, 0));
      if ((vertices.find(({ sign }) => sign !== 0)?.sign ?? field(center())) > 0) vertices.forEach(emit);
      return;
    }
    const [from, to] = [vertices[solid], vertices[pore]];
    const share =
      cutShares.get(rank) ??
      Math.min(1 - LEAST_CUT, Math.max(LEAST_CUT, crossing(field, from.place, to.place, 1)));
    cutShares.set(rank, share);
    const cut = {
      key: `${from.key} ${to.key}`,
      id: -1,
      place: between(from.place, to.place, share),
      sign: 0,
    };
    split(vertices.with(pore, cut));
    split(vertices.with(solid, cut));
  }

  const nodeGrid = plus(cubes, [1, 1, 1]);
  const vertexAt = (at: Vec3): Vertex => ({
    key: voxelIndex(nodeGrid, ...at),
    id: idOf(at),
    place: placeOf(at),
    sign: signs[idOf(at)],
  });
  for (let cube = 0; cube < signs.length; cube++) {
    const origin = voxelAt(cubes, cube);
    for (const steps of CUBE) split(steps.map((step) => vertexAt(plus(origin, step))));
  }
  return { points: points.toArray(), nodesPerElement: 4, elements: elements.toArray() };
}
