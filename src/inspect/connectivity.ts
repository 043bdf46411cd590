/** What holds together in a cell, and what does not. */
import { components, findSkeleton, type Spans } from '../../geometry/connectivity.ts';
import { AXES, PORE, type VoxelCell } from '../../geometry/grid.ts';

export type Axis = (typeof AXES)[number];

export interface Islands {
  readonly count: number;
  /** Of the cell. */
  readonly volumeFraction: number;
}

export interface Connectivity {
  /** The axes along which the solid spans the cell. */
  readonly spans: readonly Axis[];
  readonly poreSpans: readonly Axis[];
  /** Pores that reach no face of the cell. */
  readonly closedPores: Islands;
  /** Solid that carries no load. */
  readonly floatingGrains: Islands;
}

const axesOf = (spans: Spans): Axis[] => AXES.filter((_, axis) => spans[axis]);

export function connectivityOf(cell: VoxelCell): Connectivity {
  const [nx, ny, nz] = cell.size;
  const { label, parts } = components(
    cell,
    cell.phase.map((phase) => (phase === PORE ? 1 : 0)),
  );
  const reachesFace = new Uint8Array(parts.length);
  // An axis of one voxel has no faces to speak of: the cell is then a section.
  const isAtFace = (at: number, count: number): boolean => count > 1 && (at === 0 || at === count - 1);
  for (let z = 0, i = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      const isFaceRow = isAtFace(y, ny) || isAtFace(z, nz);
      for (let x = 0; x < nx; x++, i++)
        if (label[i] >= 0 && (isFaceRow || isAtFace(x, nx))) reachesFace[label[i]] = 1;
    }
  }
  const closed = parts.filter((_, part) => !reachesFace[part]);
  const skeleton = findSkeleton(cell);
  return {
    spans: axesOf(skeleton.spans),
    poreSpans: AXES.filter((_, axis) => parts.some(({ spans }) => spans[axis])),
    closedPores: {
      count: closed.length,
      volumeFraction: closed.reduce((sum, { voxels }) => sum + voxels, 0) / label.length,
    },
    floatingGrains: {
      count: skeleton.floatingGrains,
      volumeFraction: skeleton.floatingVoxels / label.length,
    },
  };
}
