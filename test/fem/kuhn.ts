/** Meshes for tests: six tetrahedra around the diagonal of each solid voxel. */
import { EDGES } from '../../fem/tetra/element.ts';
import { type Vec3, type VoxelCell, voxelAt } from '../../geometry/grid.ts';
import type { MeshCell } from '../../geometry/mesh/mesh-cell.ts';

/** The first three are even. */
const PATHS = [
  [0, 1, 2],
  [1, 2, 0],
  [2, 0, 1],
  [0, 2, 1],
  [2, 1, 0],
  [1, 0, 2],
];

/** `flips` tells along which axes a voxel's tetrahedra are reflected. It must depend on that axis alone. */
export function kuhnMesh(
  { size, faces, phase }: VoxelCell,
  nodesPerElement: 4 | 10,
  flips: (position: number, axis: number) => boolean = () => false,
): MeshCell {
  const [points, elements, phases, twin]: number[][] = [[], [], [], []];
  const [known, firstCopies] = [0, 1].map(() => new Map<number, number>());
  const keyOf = ([x, y, z]: readonly number[]): number =>
    2 * (x + (2 * size[0] + 1) * (y + (2 * size[1] + 1) * z));
  const nodeAt = (point: readonly number[]): number => {
    const node = known.get(keyOf(point)) ?? twin.length;
    if (node < twin.length) return node;
    const folded = keyOf(faces === 'periodic' ? point.map((value, axis) => value % size[axis]) : point);
    known.set(keyOf(point), node);
    firstCopies.set(folded, firstCopies.get(folded) ?? node);
    twin.push(firstCopies.get(folded) ?? node);
    points.push(...point);
    return node;
  };
  phase.forEach((label, voxel) => {
    const origin = voxelAt(size, voxel);
    const flipped = origin.map(flips);
    for (const [n, path] of label ? PATHS.entries() : []) {
      const isEven = n < 3 === (flipped.filter(Boolean).length % 2 === 0);
      const corners = (isEven ? [0, 1, 2, 3] : [0, 2, 1, 3]).map((steps) =>
        origin.map((value, axis) => value + Number(path.indexOf(axis) < steps !== flipped[axis])),
      );
      const middles = EDGES.map(([a, b]) => corners[a].map((value, axis) => (value + corners[b][axis]) / 2));
      elements.push(...[...corners, ...middles].slice(0, nodesPerElement).map(nodeAt));
      phases.push(label);
    }
  });
  return {
    size,
    faces,
    nodesPerElement,
    points: Float64Array.from(points),
    elements: Uint32Array.from(elements),
    phase: Uint8Array.from(phases),
    twin: Uint32Array.from(twin),
  };
}

export function moved(mesh: MeshCell, move: (point: Vec3) => readonly number[], size = mesh.size): MeshCell {
  const points = mesh.points.slice();
  for (let i = 0; i < points.length; i += 3) points.set(move([points[i], points[i + 1], points[i + 2]]), i);
  return { ...mesh, points, size };
}

/** Bends the elements, while the box and its periodicity stay. Planes across `keptAxis` stay too. */
export function distorted(mesh: MeshCell, keptAxis = -1): MeshCell {
  return moved(mesh, (point) => {
    const folded = point.map((value, axis) => value % mesh.size[axis]);
    return point.map((value, axis) =>
      folded[axis] === 0 || axis === keptAxis
        ? value
        : value + 0.04 * Math.sin(axis + 5 * folded[0] + 7 * folded[1] + 11 * folded[2]),
    );
  });
}

/** A cube of `cells`³ voxels, rounded into a ball in the middle of a box of twice its diameter. */
export function ballMesh(cells: number, radius: number, nodesPerElement: 4 | 10): MeshCell {
  const cube: VoxelCell = {
    size: [cells, cells, cells],
    faces: 'mirror',
    phase: new Uint8Array(cells ** 3).fill(1),
  };
  const mesh = kuhnMesh(cube, nodesPerElement, (position) => position < cells / 2);
  const round = (point: Vec3): number[] => {
    const centered = point.map((value) => (2 * value) / cells - 1);
    const shell = Math.max(...centered.map(Math.abs));
    const scale = 1 - shell + shell ** 2 / (Math.hypot(...centered) || 1);
    return centered.map((value) => radius * (2 + scale * value));
  };
  return { ...moved(mesh, round, [4 * radius, 4 * radius, 4 * radius]), faces: 'periodic' };
}
