import { GrowingArray } from '../../growing-array.ts';
import type { Tetrahedra } from '../tetrahedra.ts';
import type { Cursor } from './cursor.ts';

export interface LabeledMesh extends Tetrahedra {
  /** For each element, its physical volume, or 0 if it has none. */
  readonly labels: Float64Array;
  /** For each element, its number in the file. */
  readonly tags: Float64Array;
}

/** By Gmsh's element type. */
const TETRAHEDRON_NODES: Readonly<Partial<Record<number, 4 | 10>>> = { 4: 4, 11: 10 };
const LOWER_DIMENSION_NODES: Readonly<Partial<Record<number, number>>> = {
  15: 1,
  ...{ 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 },
  ...{ 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 },
  ...{ 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20 },
};
const OTHER_VOLUMES: Readonly<Record<string, readonly number[]>> = {
  'a hexahedron': [5, 12, 17],
  'a prism': [6, 13, 18],
  'a pyramid': [7, 14, 19],
  'a tetrahedron of order 3 or more': [29, 30, 31],
};

export const isTetrahedron = (type: number): boolean => type in TETRAHEDRON_NODES;
export const isLowerDimension = (type: number): boolean => type in LOWER_DIMENSION_NODES;

/** Gmsh has the middles of 23 and 13 the other way around. */
const VTK_ORDER = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8];

/** Gathers the nodes and the tetrahedra that either format reads. */
export class Collector {
  private readonly cursor: Cursor;
  private readonly nodeOfTag = new Map<number, number>();
  private readonly points = new GrowingArray(Float64Array);
  private readonly elements = new GrowingArray(Uint32Array);
  private readonly labels = new GrowingArray(Float64Array);
  private readonly tags = new GrowingArray(Float64Array);
  private nodesPerElement?: 4 | 10;

  constructor(cursor: Cursor) {
    this.cursor = cursor;
  }

  /** Reads the three coordinates of a node. */
  readNode(tag: number): void {
    if (this.nodeOfTag.has(tag)) throw this.cursor.fault(`node ${tag} is defined twice`);
    this.nodeOfTag.set(tag, this.nodeOfTag.size);
    for (let axis = 0; axis < 3; axis++) {
      const value = this.cursor.real();
      if (!(Math.abs(value) < 1e30)) throw this.cursor.fault(`node ${tag} has the coordinate ${value}`);
      this.points.push(value);
    }
  }

  /** Reads the nodes of an element, and keeps it if it is a tetrahedron. */
  readElement(tag: number, type: number, label: number): void {
    const { cursor } = this;
    const tetrahedronNodes = TETRAHEDRON_NODES[type];
    const length = tetrahedronNodes ?? LOWER_DIMENSION_NODES[type];
    if (length === undefined) {
      const name = Object.keys(OTHER_VOLUMES).find((kind) => OTHER_VOLUMES[kind].includes(type));
      throw cursor.fault(
        `element ${tag} is ${name ?? `of type ${type}`}. Mesh the volume with 4- or 10-node tetrahedra only`,
      );
    }
    const nodes: number[] = [];
    while (nodes.length < length) {
      const nodeTag = cursor.size();
      const node = this.nodeOfTag.get(nodeTag);
      if (node === undefined) throw cursor.fault(`element ${tag} has node ${nodeTag}, which is not defined`);
      nodes.push(node);
    }
    if (tetrahedronNodes === undefined) return;

    this.nodesPerElement ??= tetrahedronNodes;
    if (length !== this.nodesPerElement) {
      throw cursor.fault(
        `element ${tag} has ${length} nodes, but earlier ones have ${this.nodesPerElement}. Use one order throughout`,
      );
    }
    for (let n = 0; n < length; n++) this.elements.push(nodes[VTK_ORDER[n]]);
    this.labels.push(label);
    this.tags.push(tag);
  }

  finish(): LabeledMesh {
    if (this.nodesPerElement === undefined) {
      throw this.cursor.fault(
        'the file ends without any tetrahedra. Mesh the volume (gmsh -3), and if there are physical groups, put it in one',
      );
    }
    return {
      points: this.points.toArray(),
      nodesPerElement: this.nodesPerElement,
      elements: this.elements.toArray(),
      labels: this.labels.toArray(),
      tags: this.tags.toArray(),
    };
  }
}

/** The reader of each section that a format needs, by its name. */
export type SectionReaders = ReadonlyMap<string, () => void>;
