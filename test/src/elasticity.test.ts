import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { voxelAt } from '../../geometry/grid.ts';
import { type Progress, run } from '../../src/index.ts';
import { scratchFolder } from '../support/scratch.ts';
import { SHAPE_CASE } from './examples.ts';

const OPTIONS = { backend: 'wasm', threads: 1, set: { study: 'elasticity' } } as const;

test('a porous cell of one solid obeys b = 1 − K/Ks and 1/N = (b − φ)/Ks, in Pa', async () => {
  const seen: Progress[] = [];
  const {
    geometry,
    stiffness = [],
    biot = [],
    biotModulus,
    states,
    warnings,
  } = await run(SHAPE_CASE, {
    ...OPTIONS,
    onProgress: (progress) => seen.push(progress),
  });
  const solidBulk = 50e9 / (3 * (1 - 2 * 0.25));
  const bulk = (stiffness[0][0] + 2 * stiffness[0][1]) / 3;
  expect(biot[0]).toBeCloseTo(1 - bulk / solidBulk, 3);
  expect((Number(biotModulus) * (biot[0] - geometry.porosity)) / solidBulk).toBeCloseTo(1, 2);
  expect(geometry).toMatchObject({ voxel: 2e-9, spans: ['x', 'y', 'z'], floatingGrains: { count: 0 } });
  expect([states, warnings]).toEqual([undefined, []]);
  expect([seen[0].done, seen.at(-1)?.done]).toEqual([0, 1]);
});

test('a floating grain and an axis that is not spanned are reported', async () => {
  const size: [number, number, number] = [8, 8, 8];
  const image = join(scratchFolder(), 'plate.raw');
  const isSolid = ([x, y, z]: readonly number[]): boolean => x < 3 || (x === 5 && y === 4 && z === 4);
  writeFileSync(
    image,
    new Uint8Array(512).map((_, index) => Number(isSolid(voxelAt(size, index)))),
  );
  const { geometry, warnings } = await run(
    { geometry: { image, size, pore: [0] }, solid: SHAPE_CASE.solid },
    OPTIONS,
  );
  expect(geometry).toMatchObject({
    voxel: null,
    spans: ['y', 'z'],
    floatingGrains: { count: 1, volumeFraction: 1 / 512 },
  });
  expect(warnings).toEqual([
    expect.stringContaining('1 grain is not joined'),
    expect.stringContaining('along x,'),
  ]);
});
