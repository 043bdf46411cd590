import type { Faces, Vec3 } from '../grid.ts';

/**
 * The solid of a cell, as tetrahedra. The cell is the box from the origin to `size`, and what is not meshed is pore.
 * Lengths are in voxels if the cell also has a voxel grid, and otherwise of order one or more.
 */
export interface MeshCell {
  readonly size: Vec3;
  readonly faces: Faces;
  /** x, y, z of each node. Every node belongs to an element, and a node on a face lies exactly on it. */
  readonly points: Float64Array;
  readonly nodesPerElement: 4 | 10;
  /** Positively oriented, in VTK's order: the corners, and then the middles of 01, 12, 02, 03, 13 and 23. */
  readonly elements: Uint32Array;
  /** For each element, n ≥ 1 for the solid phase n − 1. */
  readonly phase: Uint8Array;
  /** For each node, the first of its periodic copies; itself, if it has none or the faces are mirrors. */
  readonly twin: Uint32Array;
}
