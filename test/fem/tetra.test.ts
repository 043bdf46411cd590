import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, onTestFinished, test } from 'vitest';
import { shapeOf } from '../../coupling/wall-shape.ts';
import { hydrostaticStrain, IDENTITY, multiply, voigtIndex, ZERO } from '../../fem/materials.ts';
import type { ElasticSolver, Homogenized, MeshFields, Stiffness } from '../../fem/solver.ts';
import { elementVolumes } from '../../fem/tetra/element.ts';
import { createTetraSolver, type TetraSolverOptions } from '../../fem/tetra/solver.ts';
import { type Faces, porosity, type Vec3, type VoxelCell } from '../../geometry/grid.ts';
import type { MeshCell } from '../../geometry/mesh/mesh-cell.ts';
import type { Wall } from '../../geometry/surface.ts';
import { areaVectors, surfaceArea } from '../../geometry/surface-measures.ts';
import { engineFor, testWithCompiler } from '../support/engines.ts';
import { exchange, leastEigenvalue, matrixOf, meanOver } from './bounds.ts';
import {
  cellOf,
  expectClose,
  largest,
  phaseAt,
  randomCell,
  randomForces,
  reflected,
  SOFT,
  STIFF,
  solverFor,
  TRICLINIC,
} from './cells.ts';
import { ballMesh, distorted, kuhnMesh, moved } from './kuhn.ts';

const ORDERS = [4, 10] as const;
const FACES: Faces[] = ['periodic', 'mirror'];
const STRAIN = [0.01, -0.02, 0.005, 0.03, -0.01, 0.02];

async function tetraFor(
  mesh: MeshCell,
  materials: readonly Stiffness[],
  options: TetraSolverOptions = { tolerance: 1e-9 },
  backend = 'wasm',
  threads = 1,
): Promise<ElasticSolver<MeshFields>> {
  const solver = createTetraSolver(await engineFor(backend, threads), mesh, materials, options);
  onTestFinished(() => solver.dispose());
  return solver;
}

const homogenized = async (...args: Parameters<typeof tetraFor>): Promise<Homogenized> =>
  (await tetraFor(...args)).homogenize();
const constantsOf = ({ stiffness, biot, biotModulus }: Homogenized): number[] => [
  ...stiffness.flat(),
  ...biot,
  biotModulus ?? 0,
];
const foam = (edge: number, faces?: Faces): VoxelCell =>
  cellOf(
    [edge, edge, edge],
    (x, y, z) => Math.sin(1.4 * x + 0.4 * z) + Math.sin(1.2 * y) + Math.sin(z + 0.6 * y) < 1.2,
    faces,
  );

function meanStressOf({ mesh, stress }: MeshFields): number[] {
  const cell = mesh.size[0] * mesh.size[1] * mesh.size[2];
  const volumes = elementVolumes(mesh);
  return ZERO.map(
    (_, i) => volumes.reduce((total, volume, e) => total + volume * stress[6 * e + i], 0) / cell,
  );
}

/** A unit pressure, lumped on the wall's triangles. */
function pressureOn({ points, triangles }: Wall): Float64Array {
  const areas = areaVectors(points, triangles);
  const forces = new Float64Array(points.length);
  triangles.forEach((point, i) => {
    for (let c = 0; c < 3; c++) forces[3 * point + c] -= areas[i - (i % 3) + c] / 3;
  });
  return forces;
}

const edge = fc.integer({ min: 1, max: 3 });
const sizes = fc.tuple(edge, edge, edge);
const anyFaces = fc.constantFrom(...FACES);
const anyOrder = fc.constantFrom(...ORDERS);
const porousCells = fc
  .tuple(sizes, fc.constantFrom(0.2, 0.5, 0.7), fc.nat(), anyFaces)
  .map(([size, pores, seed, faces]) => randomCell(size, pores, 2, seed, faces));

describe.each(ORDERS)('exact solutions with %i nodes', (nodes) => {
  test.each<[Vec3]>([[[1, 1, 1]], [[3, 2, 3]]])(
    'a distorted homogeneous cell of %j passes the patch test',
    async (size) => {
      const mesh = distorted(
        kuhnMesh(
          cellOf(size, () => 1),
          nodes,
        ),
      );
      const solver = await tetraFor(mesh, [TRICLINIC], {});
      const result = await solver.homogenize();
      expectClose(result.stiffness.flat(), TRICLINIC.flat(), 1e-10);
      expect(result).toMatchObject({ biot: ZERO, biotModulus: null, converged: true });

      const fields = await solver.deform(STRAIN, new Float64Array());
      const stress = multiply(TRICLINIC, STRAIN);
      const tensor = [0, 1, 2].map((a) => [0, 1, 2].map((b) => stress[voigtIndex(a, b)]));
      const affine = mesh.points.map((_, i) =>
        [0, 1, 2].reduce(
          (u, b) => u + (STRAIN[voigtIndex(i % 3, b)] * mesh.points[i - (i % 3) + b]) / (b === i % 3 ? 1 : 2),
          0,
        ),
      );
      expectClose(fields.displacement, affine, 1e-7);
      expectClose(
        fields.strain,
        [...mesh.phase].flatMap(() => STRAIN),
        1e-8,
      );
      expectClose(
        fields.stress,
        [...mesh.phase].flatMap(() => stress),
        1e-6,
      );
      expectClose(
        fields.largestPrincipalStress,
        Array.from(mesh.phase, () => -leastEigenvalue(matrixOf(tensor).neg())),
        1e-6,
      );
    },
  );

  test.each([0, 1, 2])('anisotropic layers normal to axis %i give the laminate formula', async (axis) => {
    const materials = [TRICLINIC, SOFT];
    const cell = cellOf([3, 3, 3], (...at) => [1, 2, 2][at[axis]]);
    const exact = exchange(
      meanOver(cell, (phase) => exchange(matrixOf(materials[phase - 1]), axis)),
      axis,
    );
    const { stiffness } = await homogenized(distorted(kuhnMesh(cell, nodes), axis), materials);
    expectClose(stiffness.flat(), exact.to1DArray(), 1e-9);
  });

  test('a pressure on a plate gives its Biot tensor', async () => {
    const solver = await tetraFor(
      kuhnMesh(
        cellOf([2, 2, 3], (_x, _y, z) => z < 2),
        nodes,
      ),
      [TRICLINIC],
    );
    const { biot, compliance } = await solver.homogenize();
    const inSolid = solver.meanStress(pressureOn(solver.wall));
    expectClose(
      biot,
      inSolid.map((value, i) => IDENTITY[i] / 3 - value),
      1e-8,
    );
    expect([solver.spans, compliance]).toEqual([[true, true, false], null]);
  });

  test('mirror faces equal the doubled periodic cell', async () => {
    const size: Vec3 = [2, 2, nodes === 4 ? 3 : 1];
    const cell = cellOf(size, (x, y, z) => x + y + z > 0, 'mirror');
    const octant = (at: number[]): number =>
      at.reduce((bits, i, axis) => bits | (Number(i >= size[axis]) << axis), 0);
    const doubled = cellOf([4, 4, 2 * size[2]], (...at) => phaseAt(cell, ...at) * (1 + octant(at)));
    const [half, whole] = [
      kuhnMesh(cell, nodes),
      kuhnMesh(doubled, nodes, (position, axis) => position >= size[axis]),
    ];
    const a = await tetraFor(half, [TRICLINIC]);
    const b = await tetraFor(
      whole,
      Array.from({ length: 8 }, (_, axes) => reflected(TRICLINIC, axes)),
    );
    expectClose(constantsOf(await a.homogenize()), constantsOf(await b.homogenize()), 1e-8);
    const [own, repeated] = [
      await a.deform(STRAIN, pressureOn(a.wall)),
      await b.deform(STRAIN, pressureOn(b.wall)),
    ];
    expectClose(
      own.stress,
      repeated.stress.filter((_, i) => whole.phase[Math.floor(i / 6)] === 1),
      1e-5,
    );
  });
});

describe('invariants', () => {
  test('the stiffness is symmetric, positive definite, and within Voigt and Reuss', async () => {
    const property = fc.asyncProperty(
      sizes,
      anyFaces,
      anyOrder,
      fc.nat(),
      async (size, faces, nodes, seed) => {
        const materials = [STIFF, SOFT, faces === 'periodic' ? TRICLINIC : SOFT];
        const cell = randomCell(size, 0, 3, seed, faces);
        const stiffness = matrixOf((await homogenized(kuhnMesh(cell, nodes), materials)).stiffness);
        const voigt = meanOver(cell, (phase) => matrixOf(materials[phase - 1]));
        const reuss = inverse(meanOver(cell, (phase) => inverse(matrixOf(materials[phase - 1]))));
        expect(stiffness.isSymmetric()).toBe(true);
        expect(leastEigenvalue(stiffness)).toBeGreaterThan(0);
        expect(leastEigenvalue(Matrix.sub(voigt, stiffness))).toBeGreaterThan(-1e-9);
        expect(leastEigenvalue(Matrix.sub(stiffness, reuss))).toBeGreaterThan(-1e-9);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 8 });
  });

  test('the mean stress of forces needs no solve, whatever the skeleton and however unbalanced they are', async () => {
    const property = fc.asyncProperty(porousCells, anyOrder, async (cell, nodes) => {
      const solver = await tetraFor(distorted(kuhnMesh(cell, nodes)), [STIFF, SOFT]);
      expect((await solver.homogenize()).converged).toBe(true);
      const forces = randomForces(solver, 1).map((force) => force / (nodes === 4 ? 1 : 36));
      const fields = await solver.deform(ZERO, forces);
      expect(fields.converged).toBe(true);
      expect(largest(fields.displacement)).toBeLessThan(100);
      // Shear stresses cancel between the box and its mirror images.
      const mean = meanStressOf(fields).map((value, i) =>
        cell.faces === 'mirror' ? IDENTITY[i] * value : value,
      );
      expectClose(solver.meanStress(forces), mean, 1e-6);
    });
    await fc.assert(property, { seed: 3, numRuns: 16 });
  });

  test('the pressure solve meets B = 1 − C : S : 1', async () => {
    const mesh = distorted(kuhnMesh(randomCell([3, 3, 2], 0.3, 2, 2), 10));
    const one = await homogenized(mesh, [TRICLINIC, TRICLINIC]);
    const two = await homogenized(mesh, [
      TRICLINIC,
      TRICLINIC.map((row) => row.map((value) => value * (1 + 1e-10))),
    ]);
    const identity = multiply(two.stiffness, hydrostaticStrain(TRICLINIC)).map(
      (value, i) => IDENTITY[i] - value,
    );
    expect([one.iterations.length, two.iterations.length]).toEqual([6, 7]);
    expectClose(two.biot, identity, 1e-8);
    expectClose(constantsOf(two), constantsOf(one), 1e-6);
  });

  test('the units of length and stress do not matter', async () => {
    const mesh = kuhnMesh(foam(5), 4);
    const a = await homogenized(mesh, [STIFF], {});
    const scaled = moved(mesh, (point) => point.map((value) => 64 * value), [320, 320, 320]);
    const b = await homogenized(scaled, [STIFF.map((row) => row.map((value) => 1e9 * value))], {});
    expectClose(
      a.stiffness.flat(),
      b.stiffness.flat().map((value) => value / 1e9),
      1e-8,
    );
  });
});

describe('against the voxel solver', () => {
  test('both find the same skeleton, floating grains, mechanisms and wall', async () => {
    const property = fc.asyncProperty(porousCells, async (cell) => {
      const [voxels, tetrahedra] = [
        await solverFor(cell, [STIFF, SOFT]),
        await tetraFor(kuhnMesh(cell, 4), [STIFF, SOFT]),
      ];
      expect(tetrahedra.spans).toEqual(voxels.spans);
      expect(tetrahedra.floating.grains).toBe(voxels.floating.grains);
      expect(tetrahedra.floating.volumeFraction).toBeCloseTo(voxels.floating.volumeFraction, 12);
      expect(surfaceArea(tetrahedra.wall)).toBeCloseTo(voxels.wall.floating.length / 2, 10);
      expect((await tetrahedra.homogenize()).compliance === null).toBe(
        (await voxels.homogenize()).compliance === null,
      );
    });
    await fc.assert(property, { seed: 5, numRuns: 12 });
  });

  test('a cubic pore gives the same constants within 2 %', async () => {
    const pore = (n: number): VoxelCell => cellOf([n, n, n], (...at) => Math.max(...at) >= n / 2, 'mirror');
    const a = await homogenized(kuhnMesh(pore(4), 10), [STIFF], {});
    const b = await (await solverFor(pore(12), [STIFF], {})).homogenize();
    expectClose(a.stiffness.flat(), b.stiffness.flat(), 0.02 * b.stiffness[3][3]);
    expectClose(a.biot, b.biot, 0.02 * b.biot[0]);
  });
});

describe('skeletons that give way', () => {
  test.each(FACES)('columns hinged at their edges resist only along them: %s', async (faces) => {
    const cell = cellOf([2, 2, 1], (x, y) => x === y, faces);
    const { stiffness, compliance } = await homogenized(kuhnMesh(cell, 10), [SOFT]);
    const axial = ZERO.map((_, i) => ZERO.map((__, j) => (i === 2 && j === 2 ? 9 * porosity(cell) : 0)));
    expectClose(stiffness.flat(), axial.flat(), 1e-9);
    expect(compliance).toBeNull();
  });

  test('no solid', async () => {
    const result = await homogenized(
      kuhnMesh(
        cellOf([1, 1, 1], () => 0),
        4,
      ),
      [],
    );
    expect(result).toMatchObject({ biot: IDENTITY, biotModulus: null, compliance: null, converged: true });
    expect(largest(result.stiffness.flat())).toBe(0);
  });

  test('forces on a floating grain are ignored, even where it touches the skeleton', async () => {
    const cell = cellOf([3, 3, 2], (x, y, z) => (x === 0 && y === 0) || (x === 1 && y === 1 && z === 0));
    const solver = await tetraFor(kuhnMesh(cell, 4), [STIFF]);
    const { triangles, floating, points } = solver.wall;
    const forces = new Float64Array(points.length);
    triangles.forEach((point, i) => {
      forces[3 * point] += floating[Math.floor(i / 3)];
    });
    const { displacement, skeleton } = await solver.deform(ZERO, forces);
    expect([largest(forces) > 0, largest(displacement), skeleton.filter(Boolean).length]).toEqual([
      true,
      0,
      12,
    ]);
  });

  test('a lone grain across periodic faces shrinks uniformly under pressure', async () => {
    const mesh = kuhnMesh(
      cellOf([3, 3, 3], (...at) => !at.includes(1)),
      4,
    );
    const solver = await tetraFor(mesh, [STIFF]);
    const { displacement } = await solver.deform(ZERO, pressureOn(solver.wall));
    expectClose(
      displacement,
      mesh.points.map((x) => -(x > 1.5 ? x - 3 : x) / (3 * 37)),
      1e-8,
    );
  });

  test('a sphere under surface tension shrinks by 2γ r/(3K R), within 1 %', async () => {
    const radius = 5;
    const mesh = ballMesh(6, radius, 10);
    const solver = await tetraFor(mesh, [STIFF], {});
    const { displacement, converged } = await solver.deform(ZERO, shapeOf(mesh, solver.wall).pull);
    const exact = mesh.points.map((x) => (-2 * (x - 2 * radius)) / (3 * 37 * radius));
    const norm = (values: Float64Array): number =>
      Math.sqrt(values.reduce((total, value) => total + value ** 2, 0));
    expect(converged).toBe(true);
    expect(norm(exact.map((value, i) => value - displacement[i])) / norm(exact)).toBeLessThan(0.01);
  });
});

describe('the wall', () => {
  test('closes up through its twins, and faces the pore', async () => {
    const property = fc.asyncProperty(sizes, anyOrder, fc.nat(), async (size, nodes, seed) => {
      const { wall } = await tetraFor(distorted(kuhnMesh(randomCell(size, 0.5, 1, seed), nodes)), [STIFF]);
      const { triangles, twin, points } = wall;
      const edges = (from: number, to: number): Float64Array =>
        Float64Array.from(triangles, (_, i) => {
          const [a, b] = [from, to].map((turn) => twin[triangles[i - (i % 3) + ((i + turn) % 3)]]);
          return a * twin.length + b;
        }).sort();
      expectClose(edges(0, 1), edges(1, 0), 0);
      const gaps = points.map((x, i) =>
        Math.sin((Math.PI * (x - points[3 * twin[Math.floor(i / 3)] + (i % 3)])) / size[i % 3]),
      );
      expect(largest(gaps)).toBeLessThan(1e-12);
    });
    await fc.assert(property, { seed: 2, numRuns: 8 });

    const { points, triangles } = (await tetraFor(ballMesh(4, 5, 10), [STIFF])).wall;
    const enclosed = areaVectors(points, triangles).reduce(
      (total, area, i) => total + (area * points[3 * triangles[i] + (i % 3)]) / 3,
      0,
    );
    expect(enclosed / ((4 / 3) * Math.PI * 5 ** 3)).toBeCloseTo(1, 2);
  });

  test('has triangles of about one unit, and ends exactly on the mirrors', async () => {
    const plate = kuhnMesh(
      cellOf([1, 1, 2], (_x, _y, z) => z === 0, 'mirror'),
      4,
    );
    const { wall } = await tetraFor(
      moved(plate, (point) => point.map((x) => 10.1 * x), [10.1, 10.1, 20.2]),
      [STIFF],
    );
    const cuts = Math.sqrt(wall.floating.length / 2);
    expect(Math.abs(10.1 / cuts - 1)).toBeLessThan(0.3);
    expect(wall.twin.length).toBe((cuts + 1) ** 2);
    expect(wall.points.filter((x, i) => i % 3 === 0 && x === 10.1).length).toBe(cuts + 1);
  });

  test('leaves out periodic faces whose nodes match while their triangles do not', async () => {
    const solid = cellOf([2, 1, 1], () => 1);
    const mesh = kuhnMesh(solid, 4);
    // Cutting the last cube along its other diagonal on x = 2 takes two new tetrahedra there.
    const node = (...at: number[]): number =>
      mesh.twin.findIndex((_, n) => at.every((x, c) => mesh.points[3 * n + c] === x));
    const [apex, a, b, c, d] = [node(1, 0, 0), node(2, 0, 0), node(2, 1, 0), node(2, 1, 1), node(2, 0, 1)];
    mesh.elements.set([apex, a, b, d], 4 * 6);
    mesh.elements.set([apex, b, c, d], 4 * 9);
    const solver = await tetraFor(mesh, [STIFF]);
    expect([solver.spans, solver.wall.triangles.length]).toEqual([[true, true, true], 0]);
  });
});

describe('engines and convergence', () => {
  const results = async (backend: string, threads: number): Promise<number[]> => {
    const solver = await tetraFor(kuhnMesh(foam(6), 10), [STIFF], {}, backend, threads);
    return [...(await solver.deform(STRAIN, pressureOn(solver.wall))).stress];
  };

  test('any number of threads gives the same bits', async () => {
    expectClose(await results('wasm', 2), await results('wasm', 1), 0);
  });

  testWithCompiler('the back ends agree', async () => {
    expectClose(await results('native', 1), await results('wasm', 1), 1e-5);
  });

  test.each<[number, 4 | 10, Faces]>([
    [12, 4, 'periodic'],
    [6, 10, 'mirror'],
  ])('few iterations serve %i³ cubes of elements with %i nodes', async (cubes, nodes, faces) => {
    const { converged, iterations } = await homogenized(
      distorted(kuhnMesh(foam(cubes, faces), nodes)),
      [STIFF],
      {},
    );
    expect(converged).toBe(true);
    expect(Math.max(...iterations)).toBeLessThan(15);
  });

  test('misuse gets a plain message', async () => {
    const mesh = kuhnMesh(randomCell([2, 2, 2], 0.3, 2, 1), 4);
    await expect(tetraFor(mesh, [STIFF])).rejects.toThrow('phase 1 has no material');
    await expect(tetraFor(mesh, [STIFF, SOFT], { tolerance: 0 })).rejects.toThrow('tolerance');
    await expect(
      tetraFor(
        moved(mesh, ([x, y, z]) => [y, x, z]),
        [STIFF, SOFT],
      ),
    ).rejects.toThrow('element 1 of');
    const solver = await tetraFor(mesh, [STIFF, SOFT]);
    const forces = randomForces(solver, 1);
    expect(() => solver.meanStress(forces)).toThrow('homogenize');
    await expect(solver.deform(ZERO, forces.subarray(3))).rejects.toThrow('force components');
    await expect(solver.deform(ZERO, forces.fill(Number.NaN))).rejects.toThrow('not finite');
    solver.dispose();
    await expect(solver.homogenize()).rejects.toThrow('disposed');
  });
});
