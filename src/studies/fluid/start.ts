import { AXES, type Vec3 } from '../../../geometry/grid.ts';
import type { Start } from '../../../lbm/start.ts';
import type { Case } from '../../case/schema.ts';

/** The start of a case, in voxels. */
export function startOf(
  { drops, layers, ...rest }: NonNullable<Case['start']>,
  size: Vec3,
  voxel: number,
): Start {
  const inVoxels = ([x, y, z]: Vec3, unit: number): Vec3 => [x / unit, y / unit, z / unit];
  return {
    ...rest,
    drops: drops?.map(({ center, radius }) => ({
      center: center ? inVoxels(center, voxel) : inVoxels(size, 2),
      radius: radius / voxel,
    })),
    layers: layers?.map(({ axis, from, to }) => ({
      axis: AXES.indexOf(axis),
      from: from / voxel,
      to: to / voxel,
    })),
  };
}
