/** A triangulated surface, in voxel lengths. It is cut open at the faces of the cell. */
export interface Surface {
  /** x, y, z of each point. */
  readonly points: Float64Array;
  /** Three points for each triangle, counterclockwise seen from the side that the normal points to. */
  readonly triangles: Uint32Array;
}

/** The boundary of the solid, with normals that point into the pore. `points` lie on the smooth wall. */
export interface Wall extends Surface {
  /** The same points where the elastic solver has them: for voxels, the corners of the staircase. */
  readonly meshPoints: Float64Array;
  /** For each point, the first of its periodic copies; itself, if it has none. */
  readonly twin: Uint32Array;
  /** For each triangle, 1 if it bounds a floating grain, which carries no load. */
  readonly floating: Uint8Array;
  /** If this is a slab's part of a wall: at each first copy, the area vectors of the other slabs' triangles there. */
  readonly areasBeyond?: Float64Array;
}
