/** Small .msh files, written here so that the tests need neither Gmsh nor data. */

export interface TestMesh {
  readonly nodes: number[][];
  /** The physical volume, and then the node tags from 1, in Gmsh's order. */
  readonly elements: number[][];
}

const GMSH_EDGES = [
  [0, 1],
  [1, 2],
  [0, 2],
  [0, 3],
  [2, 3],
  [1, 3],
];
/** The two steps from one end of a cube's diagonal toward the other. Half of the elements come out inverted. */
const PATHS = [
  [1, 3],
  [1, 5],
  [2, 3],
  [2, 6],
  [4, 5],
  [4, 6],
];

/** n³ unit cubes from (−1, 2, 5), six elements each. A cube without a label is left out. */
export function blockMesh(
  n: number,
  order: 1 | 2,
  label: (x: number, y: number, z: number) => number | undefined = () => 1,
): TestMesh {
  const nodes: number[][] = [];
  const tags = new Map<string, number>();
  const tagOf = (at: number[]): number => {
    if (!tags.has(String(at))) tags.set(String(at), nodes.push([at[0] - 1, at[1] + 2, at[2] + 5]));
    return tags.get(String(at)) as number;
  };
  const elements: number[][] = [];
  for (let cube = 0; cube < n ** 3; cube++) {
    const [x, y, z] = [cube % n, Math.floor(cube / n) % n, Math.floor(cube / n ** 2)];
    const volume = label(x, y, z);
    if (volume === undefined) continue;
    for (const path of PATHS) {
      const corners = [0, ...path, 7].map((bits) => [x, y, z].map((at, axis) => at + ((bits >> axis) & 1)));
      const middles = GMSH_EDGES.map(([i, j]) => corners[i].map((at, axis) => (at + corners[j][axis]) / 2));
      elements.push([volume, ...[...corners, ...(order === 2 ? middles : [])].map(tagOf)]);
    }
  }
  return { nodes, elements };
}

export const FORMATS = ['2.2 0', '2.2 1', '4.1 0', '4.1 1'] as const;

/** Each file also holds one triangle, which a reader must skip. */
export function mshFile(
  { nodes, elements }: TestMesh,
  format: (typeof FORMATS)[number] = '2.2 0',
  bigEndian = false,
): Buffer {
  const isBinary = format.endsWith('1');
  const chunks: Buffer[] = [];
  const text = (line: string | number): number => chunks.push(Buffer.from(`${line}\n`));
  /** `kinds` has i, s or d for an int, a size_t or a double. Its last letter goes on for the remaining values. */
  function record(kinds: string, values: number[]): void {
    if (!isBinary) text(values.join(' '));
    for (const [n, value] of isBinary ? values.entries() : []) {
      const kind = kinds[Math.min(n, kinds.length - 1)];
      const typed =
        kind === 'i'
          ? Int32Array.of(value)
          : kind === 'd'
            ? Float64Array.of(value)
            : BigUint64Array.of(BigInt(value));
      chunks.push(bigEndian ? Buffer.from(typed.buffer).reverse() : Buffer.from(typed.buffer));
    }
  }
  function section(name: string, write: () => void): void {
    text(`$${name}`);
    write();
    text(`${isBinary ? '\n' : ''}$End${name}`);
  }
  const all = [...elements, [9, 1, 2, 3]];
  const typeOf = ({ length }: number[]): number =>
    length === 4 ? 2 : length === 5 ? 4 : length === 9 ? 5 : 11;

  section('MeshFormat', () => {
    text(`${format} 8`);
    if (isBinary) record('i', [1]);
  });
  if (format.startsWith('2')) {
    section('Nodes', () => {
      text(nodes.length);
      for (const [n, node] of nodes.entries()) record('id', [n + 1, ...node]);
    });
    section('Elements', () => {
      text(all.length);
      for (const [n, element] of all.entries()) {
        const head = isBinary ? [typeOf(element), 1, 2, n + 1] : [n + 1, typeOf(element), 2];
        record('i', [...head, element[0], 77, ...element.slice(1)]);
      }
    });
    return Buffer.concat(chunks);
  }
  const volumes = [...new Set(elements.map(([label]) => label))];
  section('Entities', () => {
    record('s', [0, 0, 0, volumes.length]);
    for (const label of volumes) record('iddddddsis', [label + 100, 0, 0, 0, 1, 1, 1, 1, label, 0]);
  });
  section('Nodes', () => {
    record('s', [1, nodes.length, 1, nodes.length]);
    record('iiis', [3, volumes[0] + 100, 0, nodes.length]);
    for (const n of nodes.keys()) record('s', [n + 1]);
    for (const node of nodes) record('d', node);
  });
  section('Elements', () => {
    record('s', [all.length, all.length, 1, all.length]);
    for (const [n, element] of all.entries()) {
      record('iiis', [typeOf(element) === 2 ? 2 : 3, element[0] + 100, typeOf(element), 1]);
      record('s', [n + 1, ...element.slice(1)]);
    }
  });
  return Buffer.concat(chunks);
}
