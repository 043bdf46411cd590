/** The skeleton as separate bodies, each joined through faces and unrolled across periodic boundaries. */
import { components } from '../../geometry/connectivity.ts';
import type { Grid, Vec3 } from '../../geometry/grid.ts';
import { GrowingArray } from '../../geometry/growing-array.ts';
import { wholeOf } from '../../geometry/slabs.ts';
import { addIfIndependent, along, type Body } from '../body.ts';

/** What is joined within the box. A position in the box plus `shift` is one in the body's coordinates. */
export interface Piece {
  readonly body: number;
  readonly shift: Vec3;
}

type Shift = [number, number, number];

export class Bodies {
  readonly list: Body[] = [];
  private readonly pieces: Piece[] = [];
  /** Stretches of skeleton along x: the first voxel, the one past the last, and the piece. */
  private readonly segments: Uint32Array;
  /** For each row of voxels, where its segments start. */
  private readonly rowStarts: Uint32Array;

  constructor(
    readonly grid: Grid,
    skeleton: Uint8Array,
  ) {
    const [nx, ny, nz] = grid.size;
    const { label } = components({ size: grid.size, faces: 'mirror' }, skeleton);
    const segments = new GrowingArray(Uint32Array);
    const firstVoxels: Vec3[] = [];
    this.rowStarts = new Uint32Array(ny * nz + 1);
    for (let row = 0; row < ny * nz; row++) {
      for (let x = 0; x < nx; x++) {
        const piece = label[row * nx + x];
        if (piece < 0) continue;
        firstVoxels[piece] ??= [x, row % ny, Math.floor(row / ny)];
        segments.push(x);
        while (x < nx && label[row * nx + x] === piece) x++;
        segments.push(x);
        segments.push(piece);
      }
      this.rowStarts[row + 1] = segments.length;
    }
    this.segments = segments.toArray();
    const contacts = faceContacts(grid, label, firstVoxels.length);
    firstVoxels.forEach(([x, y, z], seed) => {
      if (!this.pieces[seed]) this.unroll(seed, [-x, -y, -z], contacts);
    });
  }

  forEachSegment(
    visit: (from: number, to: number, y: number, z: number, piece: Piece) => void,
    slab = wholeOf(this.grid),
  ): void {
    const { segments, rowStarts, pieces } = this;
    const [, ny] = this.grid.size;
    for (let z = slab.from, row = ny * z; z < slab.to; z++) {
      for (let y = 0; y < ny; y++, row++) {
        for (let s = rowStarts[row]; s < rowStarts[row + 1]; s += 3) {
          visit(segments[s], segments[s + 1], y, z, pieces[segments[s + 2]]);
        }
      }
    }
  }

  pieceAt(x: number, y: number, z: number): Piece | undefined {
    const { segments, rowStarts } = this;
    const row = y + this.grid.size[1] * z;
    for (let s = rowStarts[row]; s < rowStarts[row + 1] && segments[s] <= x; s += 3) {
      if (x < segments[s + 1]) return this.pieces[segments[s + 2]];
    }
    return undefined;
  }

  /** Adds the body that holds the piece `seed`. A piece that is reached in two places reveals a period. */
  private unroll(seed: number, origin: Vec3, contacts: readonly ReadonlySet<number>[]): void {
    const { size, faces } = this.grid;
    const body: Body = { periods: [], mirrors: [] };
    this.pieces[seed] = { body: this.list.push(body) - 1, shift: origin };
    const reached = [seed];
    for (const piece of reached) {
      for (const contact of contacts[piece]) {
        const [beyond, axis, side] = [Math.floor(contact / 6), (contact % 6) >> 1, contact % 2];
        const shift: Shift = [...this.pieces[piece].shift];
        if (faces === 'mirror') {
          if (body.mirrors.some((mirror) => mirror.axis === axis))
            body.periods.push(along(axis, 2 * size[axis]));
          body.mirrors.push({ axis, position: shift[axis] + side * size[axis] });
          continue;
        }
        shift[axis] += (2 * side - 1) * size[axis];
        const known = this.pieces[beyond]?.shift;
        if (known)
          addIfIndependent(body.periods, [shift[0] - known[0], shift[1] - known[1], shift[2] - known[2]]);
        else {
          this.pieces[beyond] = { body: this.pieces[seed].body, shift };
          reached.push(beyond);
        }
      }
    }
  }
}

/** For each piece, what it meets at the faces: 6 × the piece beyond + 2 × axis + 1 for the high side. */
function faceContacts({ size, faces }: Grid, label: Int32Array, pieces: number): Set<number>[] {
  const contacts = Array.from({ length: pieces }, () => new Set<number>());
  const meet = (piece: number, opposite: number, face: number): void => {
    const beyond = faces === 'mirror' ? piece : opposite;
    if (piece >= 0 && beyond >= 0) contacts[piece].add(6 * beyond + face);
  };
  for (let axis = 0, stride = 1; axis < 3; stride *= size[axis++]) {
    const across = (size[axis] - 1) * stride;
    for (let slab = 0; slab < label.length; slab += size[axis] * stride) {
      for (let low = slab; low < slab + stride; low++) {
        meet(label[low], label[low + across], 2 * axis);
        meet(label[low + across], label[low], 2 * axis + 1);
      }
    }
  }
  return contacts;
}
