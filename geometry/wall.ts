import { FAIRING_REACH, fairStaircase } from './fairing.ts';
import type { VoxelCell } from './grid.ts';
import { cellOf, cutPlanes, type Slab, wholeOf, widen } from './slabs.ts';
import { staircase } from './staircase.ts';
import type { Wall } from './surface.ts';
import { areaVectors } from './surface-measures.ts';

/**
 * The boundary of the solid, as a staircase and as a smooth surface on the same triangles. Triangles 2f and
 * 2f + 1 make up voxel face f. Solids that meet only at an edge or a corner get separate points there.
 * A slab gets the faces of its own solid voxels.
 */
export function voxelWall(cell: VoxelCell, skeleton: Uint8Array, slab: Slab = wholeOf(cell)): Wall {
  const window = widen(cell, slab, FAIRING_REACH);
  const [around, member] = [cellOf(cell, window), cutPlanes(cell, skeleton, window)];
  const steps = staircase(around);
  const { points, triangles } = fairStaircase(around, steps);
  const floating = new Uint8Array(2 * steps.solidVoxel.length);
  for (let t = 0; t < floating.length; t++) floating[t] = member[steps.solidVoxel[t >> 1]] === 0 ? 1 : 0;
  const wall = { points, triangles, meshPoints: steps.corners, twin: steps.twin, floating };
  if (slab.to - slab.from === cell.size[2]) return wall;

  const plane = cell.size[0] * cell.size[1];
  const [first, end] = [slab.from, slab.to].map((z) => plane * (z - window.from));
  return partOf(
    wall,
    (t) => steps.solidVoxel[t >> 1] >= first && steps.solidVoxel[t >> 1] < end,
    window.from,
  );
}

const DROPPED = -1;

/** The triangles that are kept, moved along z by `lift`. */
function partOf(wall: Wall, isKept: (triangle: number) => boolean, lift: number): Wall {
  const triangles = wall.triangles.filter((_, corner) => isKept(Math.floor(corner / 3)));
  const renumbered = new Int32Array(wall.twin.length).fill(DROPPED);
  let count = 0;
  for (let corner = 0; corner < triangles.length; corner++) {
    if (renumbered[triangles[corner]] === DROPPED) renumbered[triangles[corner]] = count++;
    triangles[corner] = renumbered[triangles[corner]];
  }
  const [points, meshPoints, areasBeyond] = [0, 1, 2].map(() => new Float64Array(3 * count));
  const twin = new Uint32Array(count);
  const firstCopy = new Int32Array(wall.twin.length).fill(DROPPED);
  renumbered.forEach((point, old) => {
    if (point === DROPPED) return;
    if (firstCopy[wall.twin[old]] === DROPPED) firstCopy[wall.twin[old]] = point;
    twin[point] = firstCopy[wall.twin[old]];
    for (let axis = 0; axis < 3; axis++) {
      points[3 * point + axis] = wall.points[3 * old + axis] + (axis === 2 ? lift : 0);
      meshPoints[3 * point + axis] = wall.meshPoints[3 * old + axis] + (axis === 2 ? lift : 0);
    }
  });
  const areas = areaVectors(wall.points, wall.triangles);
  wall.triangles.forEach((old, corner) => {
    const [t, point] = [Math.floor(corner / 3), firstCopy[wall.twin[old]]];
    if (point === DROPPED || isKept(t)) return;
    for (let axis = 0; axis < 3; axis++) areasBeyond[3 * point + axis] += areas[3 * t + axis];
  });
  return {
    points,
    triangles,
    meshPoints,
    twin,
    floating: wall.floating.filter((_, t) => isKept(t)),
    areasBeyond,
  };
}
