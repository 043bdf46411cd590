/**
 * How elements meet. Face f of element e is number 4 e + f. A slot is a position in the mesh's `elements`:
 * one node of one element. A side of the box is 2 × its axis, plus 1 for the high one.
 */
import type { MeshCell } from '../../geometry/mesh/mesh-cell.ts';
import { bucketsOf } from './buckets.ts';
import { FACES, nodesPerFace } from './element.ts';

export const NONE = -1;

export interface Adjacency {
  /** For each face, the one that it lies against, also across a periodic side; or NONE. */
  readonly partner: Int32Array;
  /** For each face, the side of the box that it lies on, or NONE. */
  readonly side: Int8Array;
  /**
   * For each slot, the first of the slots that move with it: those that are reached through faces.
   * So elements that meet only at an edge or a corner pass no load there.
   */
  readonly joint: Int32Array;
  /** The faces between solid and pore. */
  readonly wallFaces: Uint32Array;
}

export function slotOf({ nodesPerElement }: MeshCell, face: number, k: number): number {
  return nodesPerElement * (face >> 2) + FACES[face & 3][k];
}

/** A bit for each axis on whose high side the node lies. With its twin, that tells periodic copies apart. */
export function highSides({ points, size }: MeshCell, node: number): number {
  let bits = 0;
  for (let axis = 0; axis < 3; axis++) if (points[3 * node + axis] === size[axis]) bits |= 1 << axis;
  return bits;
}

export function findAdjacency(mesh: MeshCell): Adjacency {
  const partner = innerPartners(mesh);
  const side = new Int8Array(partner.length).fill(NONE);
  const joint = new Int32Array(mesh.elements.length).map((_, slot) => slot);
  const outer: number[] = [];
  for (let face = 0; face < partner.length; face++) {
    if (partner[face] > face) join(mesh, joint, face, partner[face], (slot) => mesh.elements[slot]);
    if (partner[face] !== NONE) continue;
    side[face] = sideOf(mesh, face);
    outer.push(face);
  }
  for (let axis = 0; axis < 3 && mesh.faces === 'periodic'; axis++) {
    const [low, high] = [0, 1].map((end) => outer.filter((face) => side[face] === 2 * axis + end));
    const place = (slot: number): number =>
      8 * mesh.twin[mesh.elements[slot]] + (highSides(mesh, mesh.elements[slot]) & ~(1 << axis));
    for (const [face, other] of [
      ...facing(mesh, axis, low, high, place),
      ...facing(mesh, axis, high, low, place),
    ]) {
      partner[face] = other;
      join(mesh, joint, face, other, place);
    }
  }
  for (let slot = 0; slot < joint.length; slot++) joint[slot] = joint[joint[slot]];
  const isWall = (face: number): boolean => (mesh.faces === 'mirror' ? side[face] : partner[face]) === NONE;
  return { partner, side, joint, wallFaces: Uint32Array.from(outer.filter(isWall)) };
}

function innerPartners(mesh: MeshCell): Int32Array {
  const faces = 4 * mesh.phase.length;
  const [lowest, middle, highest, partner] = [0, 1, 2, 3].map(() => new Int32Array(faces).fill(NONE));
  for (let face = 0; face < faces; face++) {
    const a = mesh.elements[slotOf(mesh, face, 0)];
    const b = mesh.elements[slotOf(mesh, face, 1)];
    const c = mesh.elements[slotOf(mesh, face, 2)];
    lowest[face] = Math.min(a, b, c);
    highest[face] = Math.max(a, b, c);
    middle[face] = a + b + c - lowest[face] - highest[face];
  }
  const { starts, members } = bucketsOf(lowest, mesh.twin.length);
  for (let i = 0; i < faces; i++) {
    const face = members[i];
    for (let j = i + 1; partner[face] === NONE && j < starts[lowest[face] + 1]; j++) {
      const other = members[j];
      if (middle[other] !== middle[face] || highest[other] !== highest[face]) continue;
      partner[face] = other;
      partner[other] = face;
    }
  }
  return partner;
}

function sideOf(mesh: MeshCell, face: number): number {
  const nodes = Array.from({ length: nodesPerFace(mesh) }, (_, k) => mesh.elements[slotOf(mesh, face, k)]);
  return [0, 1, 2, 3, 4, 5].findIndex((side) =>
    nodes.every((node) => mesh.points[3 * node + (side >> 1)] === (side & 1) * mesh.size[side >> 1]),
  );
}

/**
 * Pairs each of `faces` with the one of `opposite` that shares a corner with it and covers its center.
 * Unlike a match of all corners, that also finds solid whose nodes agree while its triangles do not.
 */
function facing(
  mesh: MeshCell,
  axis: number,
  faces: readonly number[],
  opposite: readonly number[],
  place: (slot: number) => number,
): [number, number][] {
  const corners = (face: number): number[] => [0, 1, 2].map((k) => slotOf(mesh, face, k));
  const around = new Map<number, number[]>();
  for (const face of opposite) {
    for (const corner of corners(face).map(place)) around.set(corner, [...(around.get(corner) ?? []), face]);
  }
  const coordinates = (face: number, turn: number): number[] =>
    corners(face).map((slot) => mesh.points[3 * mesh.elements[slot] + ((axis + turn) % 3)]);
  return faces.flatMap((face): [number, number][] => {
    const center = [1, 2].map((turn) => coordinates(face, turn).reduce((a, b) => a + b) / 3);
    const covers = (other: number): boolean => {
      const [x, y] = [1, 2].map((turn) => coordinates(other, turn).map((value) => value - center[turn - 1]));
      const areas = [0, 1, 2].map((k) => x[k] * y[(k + 1) % 3] - y[k] * x[(k + 1) % 3]);
      return areas.every((area) => area / (areas[0] + areas[1] + areas[2]) > -1e-9);
    };
    const other = corners(face)
      .flatMap((slot) => around.get(place(slot)) ?? [])
      .find(covers);
    return other === undefined ? [] : [[face, other]];
  });
}

/** Unites the slots of two faces that have the same place. Each slot points to an earlier one, or to itself. */
function join(
  mesh: MeshCell,
  joint: Int32Array,
  face: number,
  other: number,
  place: (slot: number) => number,
): void {
  const count = nodesPerFace(mesh);
  for (let i = 0; i < count; i++) {
    const slot = slotOf(mesh, face, i);
    const own = place(slot);
    for (let j = 0; j < count; j++) {
      if (place(slotOf(mesh, other, j)) !== own) continue;
      const a = rootOf(joint, slot);
      const b = rootOf(joint, slotOf(mesh, other, j));
      joint[Math.max(a, b)] = Math.min(a, b);
    }
  }
}

function rootOf(joint: Int32Array, slot: number): number {
  let root = slot;
  while (joint[root] !== root) {
    joint[root] = joint[joint[root]];
    root = joint[root];
  }
  return root;
}
