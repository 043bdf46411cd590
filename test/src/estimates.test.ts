import { expect, test } from 'vitest';
import { eshelbyTensor, membraneTensor } from '../../coupling/estimates/ellipsoid.ts';
import { equivalentPorePressure } from '../../coupling/estimates/pore-pressures.ts';
import { estimate } from '../../coupling/estimates/schemes.ts';
import {
  hydrostaticStrain,
  IDENTITY,
  isotropicModuli,
  isotropicStiffness,
  isStable,
  multiply,
  trace,
} from '../../fem/materials.ts';
import { run } from '../../src/index.ts';
import { formatStatesCsv } from '../../src/output/states-csv.ts';
import { SHAPE_CASE } from './examples.ts';

const [BULK, SHEAR] = [30, 20];
const SOLID = isotropicStiffness(BULK, SHEAR);
const ELASTIC = { threads: 1, set: { study: 'elasticity' } } as const;

test('for spheres, Mori-Tanaka is the upper bound of Hashin and Shtrikman, and dilute is its tangent', () => {
  const porosity = 0.3;
  const pair = (SHEAR * (9 * BULK + 8 * SHEAR)) / (6 * (BULK + 2 * SHEAR));
  const { stiffness, biot, biotSurface } = estimate('moriTanaka', SOLID, porosity, [5, 5, 5]);
  const { bulk, shear } = isotropicModuli(stiffness);
  expect(bulk).toBeCloseTo((4 * SHEAR * BULK * (1 - porosity)) / (4 * SHEAR + 3 * BULK * porosity), 9);
  expect(shear).toBeCloseTo((SHEAR * pair * (1 - porosity)) / (pair + SHEAR * porosity), 9);
  expect(biotSurface[0] / biot[0]).toBeCloseTo(-2 / 5, 4);
  expect(estimate('dilute', SOLID, porosity, [5, 5, 5]).biot[0]).toBeCloseTo(
    porosity * (1 + (3 * BULK) / (4 * SHEAR)),
    9,
  );
});

test("Eshelby's tensor has the limits of a cylinder and of a crack", () => {
  const poisson = 0.3;
  const cylinder = eshelbyTensor([1, 1, 1e5], poisson);
  expect(cylinder[0][0]).toBeCloseTo((5 - 4 * poisson) / (8 * (1 - poisson)), 7);
  expect(cylinder[0][2]).toBeCloseTo(poisson / (2 * (1 - poisson)), 7);
  expect(cylinder[2][0]).toBeCloseTo(0, 7);
  expect(cylinder[3][3]).toBeCloseTo(1 / 2, 7);
  const crack = eshelbyTensor([1e-15, 1e-8, 1e-8], poisson);
  expect(crack[0][0]).toBeCloseTo(1, 5);
  expect(crack[0][1]).toBeCloseTo(poisson / (1 - poisson), 5);
});

test('for any ellipsoid the stiffness is symmetric and stable, and B = 1 − C : S : 1', () => {
  const { stiffness, biot } = estimate('moriTanaka', SOLID, 0.2, [1, 2, 5]);
  expect(isStable(stiffness)).toBe(true);
  const compressed = multiply(stiffness, hydrostaticStrain(SOLID));
  for (const c of IDENTITY.keys()) expect(biot[c]).toBeCloseTo(IDENTITY[c] - compressed[c], 10);
});

test("the membrane tensor's trace is twice a spheroid's area over its volume", () => {
  const eccentricity = Math.sqrt(3) / 2;
  const area = 2 * Math.PI * (1 + (2 * Math.asin(eccentricity)) / eccentricity);
  expect(trace(membraneTensor([1, 1, 2]))).toBeCloseTo((2 * area) / ((8 * Math.PI) / 3), 4);
});

test("Coussy's pressure is all of p_c for a growing bubble, and is undefined after a state without a pressure", () => {
  const path = Array.from({ length: 400 }, (_, n) => {
    const radius = (0.8 * (n + 1)) / 400;
    return { saturation: 1 - radius ** 3, capillaryPressure: 2 / radius };
  });
  expect(equivalentPorePressure(path)).toBeCloseTo(2 / 0.8, 4);
  expect(equivalentPorePressure([{ saturation: 0.4, capillaryPressure: 10 }])).toBeCloseTo(4 + 4, 12);
  expect(equivalentPorePressure([{ saturation: 0.1, capillaryPressure: null }, ...path])).toBeNull();
});

test('a run says which pores it assumes, and gives no estimate for an anisotropic solid', async () => {
  const withKey = (key: string, value: unknown) =>
    run(SHAPE_CASE, { ...ELASTIC, set: { ...ELASTIC.set, [key]: value } });
  const spheroid = await withKey('geometry.shape', {
    kind: 'spheroid-pore',
    radii: ['4 nm', '4 nm', '6 nm'],
  });
  expect(spheroid.estimates?.inclusion).toEqual({ kind: 'ellipsoid', radii: [4e-9, 4e-9, 6e-9] });
  const lattice = await withKey('geometry.shape', { kind: 'sphere-lattice', lattice: 'sc', radius: '10 nm' });
  expect(lattice.estimates).toMatchObject({
    inclusion: { kind: 'sphere', radii: null },
    dilute: { biotSurface: null },
  });
  const values = SOLID.map((row, i) => (i === 3 ? row.with(3, 5) : row));
  expect((await withKey('solid', { stiffness: { unit: 'GPa', values } })).estimates).toBeUndefined();
});

test("for a bubble in a pore, Bishop's strain falls short by the factor S, and the isomorphic one does not", async () => {
  const { states = [] } = await run(
    {
      geometry: {
        shape: { kind: 'sphere-pore', radius: '20 nm' },
        size: [44, 44, 44],
        voxel: '1 nm',
        crop: { from: [22, 22, 22], size: [22, 22, 22] },
        faces: 'mirror',
      },
      solid: SHAPE_CASE.solid,
      path: { saturation: [0.6] },
    },
    { threads: 1 },
  );
  const [{ estimates, volumeStrain }] = states;
  const share = (model: 'isomorphic' | 'bishop' | 'coussy'): number =>
    Number(estimates?.volumeStrain[model]) / Number(volumeStrain);
  expect(share('isomorphic')).toBeCloseTo(1, 1);
  expect(share('bishop')).toBeCloseTo(0.6, 1);
  expect(share('coussy')).toBeCloseTo(0.6 + (2 / 3) * 0.4, 1);
  const [header, row] = formatStatesCsv(states)
    .split('\n')
    .map((line) => line.split(','));
  expect(Number(row[header.indexOf('estimate_bishopPressure [Pa]')])).toBe(estimates?.bishopPressure);
});
