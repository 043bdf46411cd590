import { PORE, type VoxelCell, wrap } from './grid.ts';
import { GrowingArray } from './growing-array.ts';

/** The voxel faces that part solid from pore. */
export interface Staircase {
  /** x, y, z of each point: a voxel corner. */
  readonly corners: Float64Array;
  /** For each point, the first of its periodic copies. */
  readonly twin: Uint32Array;
  /** Four points for each face, counterclockwise seen from the pore. */
  readonly quads: Uint32Array;
  /** For each face, its solid voxel. */
  readonly solidVoxel: Uint32Array;
}

/*
 * The eight voxels around a corner are its octants, numbered x + 2y + 4z, and a pattern has a bit for each
 * solid one. The face on the high side of an octant along an axis is numbered 8 × axis + octant.
 */
const FACE_SLOTS = 24;
const faceBetween = (a: number, b: number) => 8 * Math.log2(a ^ b) + Math.min(a, b);

/**
 * The sheet of the wall that each face at a corner lies on. Each sheet gets its own point. Solid voxels that
 * share only an edge or a corner lie on different sheets, in keeping with 6-connectivity.
 */
function sheetsAtCorner(pattern: number): number[] {
  const isSolid = (octant: number) => ((pattern >> octant) & 1) === 1;
  let group = Array.from({ length: FACE_SLOTS }, (_, face) => face);
  const wallFaces = new Set<number>();
  for (let octant = 0; octant < 8; octant++) {
    for (const out of [1, 2, 4]) {
      if (!isSolid(octant) || isSolid(octant ^ out)) continue;
      const face = faceBetween(octant, octant ^ out);
      wallFaces.add(face);
      for (const side of [1, 2, 4].filter((bit) => bit !== out)) {
        // Over the edge toward `side`, the wall turns outward, runs on, or turns inward.
        let next = faceBetween(octant ^ out, octant ^ out ^ side);
        if (!isSolid(octant ^ side)) next = faceBetween(octant, octant ^ side);
        else if (!isSolid(octant ^ side ^ out)) next = faceBetween(octant ^ side, octant ^ side ^ out);
        const [kept, merged] = [group[face], group[next]];
        group = group.map((id) => (id === merged ? kept : id));
      }
    }
  }
  const sheets = [...new Set([...wallFaces].map((face) => group[face]))];
  return group.map((id) => sheets.indexOf(id));
}

const MOST_SHEETS = 4;
const NO_POINT = -1;
let sheetTable: Int8Array | undefined;

/** A face on a periodic boundary appears once, on the low side of the cell. */
export function staircase(cell: VoxelCell): Staircase {
  sheetTable ??= Int8Array.from(Array.from({ length: 256 }, (_, pattern) => sheetsAtCorner(pattern)).flat());
  const sheetOfFace = sheetTable;
  const { phase, faces } = cell;
  const [nx, ny, nz] = cell.size;
  const corners = new GrowingArray(Float64Array);
  const twin = new GrowingArray(Uint32Array);
  const quads = new GrowingArray(Uint32Array);
  const solidVoxel = new GrowingArray(Uint32Array);

  // Only two planes of corners are in use at a time; they take turns by the parity of z.
  const planeSlots = MOST_SHEETS * (nx + 1) * (ny + 1);
  const pointInPlane = [new Int32Array(planeSlots).fill(NO_POINT), new Int32Array(planeSlots)];
  const firstCopy = new Map<number, number>();

  function patternAt(x: number, y: number, z: number): number {
    let pattern = 0;
    for (let octant = 0; octant < 8; octant++) {
      const row = wrap(y - 1 + ((octant >> 1) & 1), ny, faces) + ny * wrap(z - 1 + (octant >> 2), nz, faces);
      if (phase[wrap(x - 1 + (octant & 1), nx, faces) + nx * row] !== PORE) pattern |= 1 << octant;
    }
    return pattern;
  }

  function addPoint(x: number, y: number, z: number, sheet: number): number {
    const point = twin.length;
    corners.push(x);
    corners.push(y);
    corners.push(z);
    if (faces === 'periodic' && (x % nx === 0 || y % ny === 0 || z % nz === 0)) {
      const key = MOST_SHEETS * ((x % nx) + nx * ((y % ny) + ny * (z % nz))) + sheet;
      if (!firstCopy.has(key)) firstCopy.set(key, point);
      twin.push(firstCopy.get(key) ?? point);
    } else twin.push(point);
    return point;
  }

  /** Adds the face on the low side of voxel (x, y, z) along `axis`. */
  function addFace(x: number, y: number, z: number, axis: number, voxel: number, lowNeighbor: number): void {
    const facesUp = phase[voxel] === PORE;
    const first = 1 << ((axis + (facesUp ? 1 : 2)) % 3);
    const second = 1 << ((axis + (facesUp ? 2 : 1)) % 3);
    for (let k = 0; k < 4; k++) {
      const offset = (k === 1 || k === 2 ? first : 0) | (k >= 2 ? second : 0);
      const cornerX = x + (offset & 1);
      const cornerY = y + ((offset >> 1) & 1);
      const cornerZ = z + (offset >> 2);
      const face = 8 * axis + ((first | second) ^ offset);
      const sheet = sheetOfFace[FACE_SLOTS * patternAt(cornerX, cornerY, cornerZ) + face];
      const plane = pointInPlane[cornerZ & 1];
      const slot = MOST_SHEETS * (cornerX + (nx + 1) * cornerY) + sheet;
      if (plane[slot] === NO_POINT) plane[slot] = addPoint(cornerX, cornerY, cornerZ, sheet);
      quads.push(plane[slot]);
    }
    solidVoxel.push(facesUp ? lowNeighbor : voxel);
  }

  function addLayer(z: number): void {
    const stepZ = nx * ny * (wrap(z - 1, nz, faces) - z);
    for (let y = 0, i = nx * ny * z; y < ny; y++) {
      const stepY = nx * (wrap(y - 1, ny, faces) - y);
      for (let x = 0; x < nx; x++, i++) {
        const stepX = x > 0 ? -1 : wrap(-1, nx, faces);
        const isPore = phase[i] === PORE;
        if (isPore !== (phase[i + stepX] === PORE)) addFace(x, y, z, 0, i, i + stepX);
        if (isPore !== (phase[i + stepY] === PORE)) addFace(x, y, z, 1, i, i + stepY);
        if (isPore !== (phase[i + stepZ] === PORE)) addFace(x, y, z, 2, i, i + stepZ);
      }
    }
  }

  for (let z = 0; z < nz; z++) {
    pointInPlane[(z + 1) & 1].fill(NO_POINT);
    addLayer(z);
  }
  return {
    corners: corners.toArray(),
    twin: twin.toArray(),
    quads: quads.toArray(),
    solidVoxel: solidVoxel.toArray(),
  };
}
