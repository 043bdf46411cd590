import type { Stiffness } from '../../fem/solver.ts';
import type { VoxelCell } from '../../geometry/grid.ts';

export interface Sample {
  readonly cell: VoxelCell;
  /** The edge of a voxel of `cell`, in m. It is null only in a study that needs no length. */
  readonly voxel: number | null;
  /** In Pa. Entry n belongs to phase n + 1 of `cell`. */
  readonly materials: readonly Stiffness[];
  readonly warnings: readonly string[];
}
