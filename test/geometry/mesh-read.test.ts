import { expect, test } from 'vitest';
import { MeshFault } from '../../geometry/mesh/mesh-fault.ts';
import { soundMesh } from '../../geometry/mesh/read-mesh.ts';
import { largestBulge, meshVolume } from '../../geometry/mesh/tetrahedra.ts';
import { uniformStream } from '../../geometry/random.ts';
import { blockMesh, FORMATS, mshFile, type TestMesh } from './mesh-files.ts';

test.each([1, 2] as const)('every format and byte order gives the same mesh of order %i', (order) => {
  const block = blockMesh(2, order, (x) => 3 + x);
  const mesh = soundMesh(mshFile(block));
  expect(meshVolume(mesh)).toBeCloseTo(8, 12);
  expect([...new Set(mesh.labels)]).toEqual([3, 4]);
  for (let element = 0; element < 48; element++) expect(largestBulge(mesh, element)).toBe(0);
  for (const format of FORMATS) {
    for (const bigEndian of [false, true]) expect(soundMesh(mshFile(block, format, bigEndian))).toEqual(mesh);
  }
  expect(soundMesh(Buffer.from(String(mshFile(block)).replaceAll('\n', '\r\n')))).toEqual(mesh);
});

test.each<[1 | 2, RegExp, (mesh: TestMesh) => unknown]>([
  [1, /element 2 has node 999, which is not defined/, ({ elements }) => elements[1].fill(999, 4)],
  [1, /element 2 is degenerate/, ({ elements }) => elements[1].copyWithin(1, 2, 3)],
  [1, /element 49 is a duplicate of element 3\./, ({ elements }) => elements.push(elements[2])],
  [
    1,
    /element \d+ overlaps element \d+/,
    ({ nodes }) => nodes[3].fill(0.9, 0, 1).fill(2.1, 1, 2).fill(7.5, 2),
  ],
  [1, /element 49 is a hexahedron/, ({ elements }) => elements.push([1, 1, 2, 3, 4, 5, 6, 7, 8])],
  [2, /element 2 has 4 nodes, but earlier ones have 10/, ({ elements }) => elements[1].splice(5)],
  [2, /element \d+ and a neighbor disagree/, ({ elements }) => elements[0].copyWithin(5, 6, 7)],
  [2, /element \d+ is so curved/, ({ nodes }) => nodes[4].fill(9)],
])('a mesh of order %i is refused with %s', (order, expected, damage) => {
  const mesh = blockMesh(2, order);
  damage(mesh);
  for (const format of FORMATS) expect(() => soundMesh(mshFile(mesh, format))).toThrow(expected);
});

test.each<[string, string, RegExp]>([
  ['$Nodes\n8', '$Nodes\n9', /line 14: "\$EndNodes" comes before/],
  ['$Nodes\n8', '$Nodes\n7', /line 13: \$EndNodes should be here/],
  ['$Nodes\n8', '$Nodes\n99999999999', /line 5: the file claims 99999999999 nodes/],
  ['1 -1 2 5', '1 -1 nan 5', /line 6: "nan" is not a number/],
  ['2.2 0', '4 0', /line 2: format 4 cannot be read/],
  ['$MeshFormat', 'solid cube', /line 1: this is not a Gmsh mesh/],
])('%j changed to %j is refused with its line', (from, to, expected) => {
  const text = String(mshFile(blockMesh(1, 1))).replace(from, () => to);
  expect(() => soundMesh(Buffer.from(text))).toThrow(expected);
});

test.each(FORMATS)(
  'format %s: a cut file is refused, and a damaged one is refused or keeps its elements',
  (format) => {
    const uniform = uniformStream(1);
    const below = (limit: number): number => Math.floor(uniform() * limit);
    for (const order of [1, 2] as const) {
      const whole = mshFile(blockMesh(3 - order, order), format);
      const { elements } = soundMesh(whole);
      for (let trial = 0; trial < 250; trial++) {
        expect(() => soundMesh(whole.subarray(0, below(whole.length - 1)))).toThrow(/^(line|byte) \d+: /);
        const at = below(whole.length);
        const inserted = Buffer.from([[], [below(256)], [48 + below(10)], [255, 255, 255, 127]][below(4)]);
        const damaged = Buffer.concat([whole.subarray(0, at), inserted, whole.subarray(at + below(5))]);
        let outcome: unknown;
        try {
          outcome = soundMesh(damaged).elements.length;
        } catch (error) {
          outcome = error;
        }
        if (outcome instanceof MeshFault) expect(outcome.message).toMatch(/^(line|byte|element) \d+|overlap/);
        else expect(outcome).toBe(elements.length);
      }
    }
  },
);
