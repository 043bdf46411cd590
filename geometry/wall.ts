import { fairStaircase } from './fairing.ts';
import type { VoxelCell } from './grid.ts';
import { staircase } from './staircase.ts';
import type { Wall } from './surface.ts';

/**
 * The boundary of the solid, as a staircase and as a smooth surface on the same triangles. Triangles 2f and
 * 2f + 1 make up voxel face f. Solids that meet only at an edge or a corner get separate points there.
 */
export function voxelWall(cell: VoxelCell, skeleton: Uint8Array): Wall {
  const steps = staircase(cell);
  const { points, triangles } = fairStaircase(cell, steps);
  const floating = new Uint8Array(2 * steps.solidVoxel.length);
  for (let t = 0; t < floating.length; t++) floating[t] = skeleton[steps.solidVoxel[t >> 1]] === 0 ? 1 : 0;
  return { points, triangles, meshPoints: steps.corners, twin: steps.twin, floating };
}
