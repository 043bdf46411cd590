/** The loads that the lattice's links put on the solid, in SI. */
import { bodyForces, linksOnWall, smoothTraction } from '../../coupling/link-loads.ts';
import type { Load } from '../../coupling/loads.ts';
import type { WallShape } from '../../coupling/wall-shape.ts';
import type { Fluid } from '../../lbm/fluid.ts';
import { LinkForces } from '../../lbm/link-forces.ts';
import type { Units } from '../lattice-units.ts';
import type { BodyResult } from '../results/series.ts';

/** A real image can hold thousands of specks. */
const MOST_BODIES = 100;

export interface LatticeLoads {
  /** In Pa, with lengths in voxels. */
  readonly load: Load;
  readonly bodies: readonly BodyResult[];
  /** In Pa, for each point of the wall. */
  traction(): Float32Array;
}

/** Returns the function that reads the loads, counted from an ambient pressure in lattice units. */
export function latticeLoadReader(
  fluid: Fluid,
  shape: WallShape,
  units: Units,
  wallSlabs = fluid.slabs,
): (ambientPressure: number) => LatticeLoads {
  const { cell } = fluid;
  const forces = new LinkForces(fluid);
  const { midpoints, directions, voxels } = forces.links;
  const toWall = wallSlabs.router(voxels);
  const links = {
    midpoints: toWall(midpoints, 3),
    directions: toWall(directions, 3),
    voxels: toWall(voxels),
  };
  const onWall = linksOnWall(cell, shape.wall, links);
  const newtons = units.pascals * units.voxel ** 2;
  return (ambientPressure) => {
    const loads = forces.read(ambientPressure);
    const load = onWall({ ...loads, pushes: toWall(loads.pushes) }, units.pascals);
    const bodies = bodyForces(cell, forces.links, loads, fluid.slabs.ranks)
      .slice(0, MOST_BODIES)
      .map(({ voxels, force }) => ({
        volumeFraction: voxels / cell.phase.length,
        force: force.map((component) => component * newtons),
      }));
    return { load, bodies, traction: () => smoothTraction(cell, shape, load.forces) };
  };
}
