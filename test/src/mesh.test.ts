import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { porosity } from '../../geometry/grid.ts';
import { InputError } from '../../geometry/input-error.ts';
import { loadCase } from '../../src/case/load.ts';
import { parseAssignments } from '../../src/case/overrides.ts';
import type { CaseInput } from '../../src/case/schema.ts';
import { run } from '../../src/run.ts';
import { buildSample } from '../../src/sample/index.ts';
import type { Sample } from '../../src/sample/sample.ts';
import { blockMesh, mshFile, type TestMesh } from '../geometry/mesh-files.ts';
import { testWithGmsh } from '../support/gmsh.ts';
import { sharedData, testWithData } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { readVtkFolder, testWithVtk } from '../support/vtk.ts';

const SOLID = { young: '50 GPa', poisson: 0.25 };
const SLOW = 120_000;
const caseOf = (geometry: CaseInput['geometry']): CaseInput => ({
  study: 'elasticity',
  geometry,
  solid: SOLID,
});

/** Volume 2 is the middle one of 27 cubes, and volume 1 is the rest. */
const cored = (order: 1 | 2 = 1): TestMesh =>
  blockMesh(3, order, (...at) => (at.every((i) => i === 1) ? 2 : 1));

function meshCase(mesh: TestMesh): CaseInput {
  const file = join(scratchFolder(), 'cell.msh');
  writeFileSync(file, mshFile(mesh));
  return caseOf({ mesh: file });
}

async function sampleOf(mesh: TestMesh, ...assignments: string[]): Promise<Sample> {
  return buildSample((await loadCase(meshCase(mesh), parseAssignments(assignments))).case);
}

async function gigapascals(input: CaseInput): Promise<number[][]> {
  const { stiffness = [] } = await run(input, { threads: 1 });
  return stiffness.map((row) => row.map((value) => value / 1e9));
}

test('a pore volume and unmeshed space give the same sample, on the grid of the case', async () => {
  const grid = ['study=drying', 'geometry.size=[6, 6, 6]', 'geometry.voxel=2 nm'];
  const labeled = await sampleOf(cored(), 'geometry.pore=[2]', ...grid);
  const { nodes, elements } = cored();
  expect(await sampleOf({ nodes, elements: elements.filter(([label]) => label === 1) }, ...grid)).toEqual(
    labeled,
  );
  expect([labeled.voxel, labeled.mesh?.size, porosity(labeled.cell)]).toEqual([2e-9, [6, 6, 6], 1 / 27]);
  expect(labeled.porosity).toBeCloseTo(1 / 27, 12);
  expect(new Set(labeled.mesh?.twin).size).toBe(27);
});

test('physical volumes are phases, and none is pore unless the case says so', async () => {
  const phases = 'solid={phases: {1: {bulk: 9 Pa, shear: 1 Pa}, 2: {bulk: 9 Pa, shear: 2 Pa}}}';
  const { mesh, materials, porosity } = await sampleOf(cored(), phases);
  expect([porosity, mesh?.phase.filter((phase) => materials[phase - 1][3][3] === 2).length]).toEqual([0, 6]);
});

test('solid may face a meshed pore across the cell', async () => {
  const layers = blockMesh(3, 1, (_x, _y, z) => (z === 2 ? 2 : 1));
  expect((await sampleOf(layers, 'geometry.pore=[2]')).porosity).toBeCloseTo(1 / 3, 12);
});

test('faces that do not match are named, and work as mirrors', async () => {
  const notched = blockMesh(3, 1, (...at) => (String(at) === '1,0,1' ? undefined : 1));
  await expect(sampleOf(notched)).rejects.toThrow(/cell\.msh.*across y do not match.*faces: mirror/);
  expect((await sampleOf(notched, 'geometry.faces=mirror')).porosity).toBeCloseTo(1 / 27, 12);
});

test.each<[string[], RegExp]>([
  [['study=drying'], /geometry\.size: is missing.*\[64, 64, 64\]/],
  [['study=drying', 'geometry.size=[6, 6, 6]'], /geometry\.voxel: is missing/],
  [['geometry.size=[20, 20, 30]'], /other proportions.*3 × 3 × 3.*\[30, 30, 30\]/],
  [['geometry.pore=[7]'], /physical volume 7.*volumes 1, 2/],
  [['geometry.pore=[1, 2]'], /no solid/],
  [['geometry.tetrahedra=true'], /for shapes only/],
  [['geometry.crop.size=[1, 1, 1]'], /cannot be cropped/],
  [['geometry.mesh=absent.msh'], /absent\.msh.*geometry\.mesh/],
])('a mesh with %j is refused', async (assignments, expected) => {
  const building = sampleOf(cored(), ...assignments);
  await expect(building).rejects.toThrow(InputError);
  await expect(building).rejects.toThrow(expected);
});

testWithVtk(
  'VTK reads the deformed mesh, in meters',
  async () => {
    for (const order of [1, 2] as const) {
      const out = scratchFolder();
      const set = parseAssignments([
        'geometry.pore=[2]',
        'geometry.size=[6, 6, 6]',
        'geometry.voxel=2 m',
        'load={strain: {xx: 0.001}}',
      ]);
      await run(meshCase(cored(order)), { out, set, threads: 1 });
      const { datasets, collections } = readVtkFolder(out);
      expect(collections['solid.pvd']).toEqual([{ timestep: 0, file: 'solid_0000.vtu' }]);
      const solid = datasets['solid_0000.vtu'];
      expect(solid).toMatchObject({
        cells: 156,
        bounds: [0, 12, 0, 12, 0, 12],
        activeVectors: 'displacement',
      });
      expect(solid.volume).toBeCloseTo(26 * 4 ** 3, 6);
    }
  },
  SLOW,
);

testWithData(
  'a plain cube returns its own material',
  async () => {
    for (const encoding of ['ascii', 'binary']) {
      const stiffness = await gigapascals(caseOf({ mesh: sharedData(`cube_periodic_v41_${encoding}.msh`) }));
      for (let n = 0; n < 36; n++) {
        const [i, j] = [n % 6, Math.floor(n / 6)];
        const own = (i < 3 && j < 3 ? 20 : 0) + (i !== j ? 0 : i < 3 ? 40 : 20);
        expect(Math.abs(stiffness[i][j] - own) / 60).toBeLessThan(1e-8);
      }
    }
  },
  SLOW,
);

testWithData(
  "others' meshes give a symmetric, positive-definite stiffness",
  async () => {
    const geometries: CaseInput['geometry'][] = [
      { mesh: sharedData('inclusion_periodic_v22.msh'), pore: [2] },
      { mesh: sharedData('onesphere_periodic_tet10_v22.msh'), pore: [2] },
      { mesh: sharedData('orthocell_v22_binary.msh'), faces: 'mirror' },
    ];
    for (const geometry of geometries) {
      const stiffness = new Matrix(await gigapascals(caseOf(geometry)));
      expect(Matrix.sub(stiffness, stiffness.transpose()).norm() / stiffness.norm()).toBeLessThan(1e-8);
      expect(
        new CholeskyDecomposition(Matrix.add(stiffness, stiffness.transpose())).isPositiveDefinite(),
      ).toBe(true);
    }
  },
  SLOW,
);

testWithGmsh(
  'a meshed shape has its exact porosity, and keeps its own voxels for the fluid',
  async () => {
    const shape = { kind: 'sphere-lattice', lattice: 'bcc', radius: '47.14 nm' } as const;
    const build = async (tetrahedra?: { size: string }): Promise<Sample> =>
      buildSample((await loadCase(caseOf({ shape, size: [20, 20, 20], voxel: '5 nm', tetrahedra }))).case);
    const sample = await build({ size: '50 nm' });
    const [r, apart] = [0.4714, Math.sqrt(3) / 2];
    const lens = (Math.PI * (4 * r + apart) * (2 * r - apart) ** 2) / 12;
    expect(sample.porosity).toBeCloseTo(1 - (8 / 3) * Math.PI * r ** 3 + 8 * lens, 2);
    expect(sample.mesh).toMatchObject({ size: [20, 20, 20], nodesPerElement: 10 });
    expect([sample.cell, sample.warnings]).toEqual([(await build()).cell, []]);
  },
  SLOW,
);
