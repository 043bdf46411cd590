/** What VTK's two image formats share. */
import type { Vec3 } from '../grid.ts';
import { orientationWarnings, type Spacing, unitlessSpacing } from './spacing.ts';

/** Each value becomes a voxel, whether it belongs to a point or to a cell. A flat grid has one layer of cells. */
export function vtkSize(points: readonly number[], isCellData: boolean): Vec3 {
  const along = (axis: number): number => (isCellData && points[axis] > 1 ? points[axis] - 1 : points[axis]);
  return [along(0), along(1), along(2)];
}

export function vtkSpacing(
  path: string,
  points: readonly number[],
  spacings: readonly number[],
  direction: readonly number[],
): Spacing {
  const spacing = unitlessSpacing(
    path,
    spacings.filter((_, axis) => points[axis] > 1),
  );
  return {
    ...spacing,
    warnings: [...spacing.warnings, ...orientationWarnings(path, 'Direction', direction)],
  };
}
