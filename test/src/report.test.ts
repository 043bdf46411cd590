import { randomBytes } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { inflateRawSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { create } from 'xmlbuilder2';
import { invert, isotropicStiffness } from '../../fem/materials.ts';
import { renderReport } from '../../src/report/index.ts';
import {
  engineeringConstants,
  hillAverage,
  youngAlong,
} from '../../src/report/page/engineering-constants.ts';
import { humidity, quantity } from '../../src/report/page/numbers.ts';
import { plotSvg } from '../../src/report/plot-svg.ts';
import { addFrame, startScene } from '../../src/report/scene.ts';
import { BARE, fieldOf, momentAt, openCell, sceneOf, stateAt } from './report-examples.ts';

describe('the scene', () => {
  test('ignores the liquid fraction in the solid', () => {
    const scene = startScene({ ...openCell([4, 1, 1]), phase: Uint8Array.of(0, 2, 1, 0) });
    addFrame(scene, 0, Float32Array.of(1, 1, Number.NaN, 0.4));
    expect([...inflateRawSync(scene.solid)]).toEqual([0, 255, 255, 0]);
    expect([...inflateRawSync(scene.frames[0].liquid)]).toEqual([255, 0, 0, 102]);
  });

  test('averages a large cell over blocks, of which the last may be short', () => {
    const scene = startScene(openCell([101, 99, 97]));
    addFrame(scene, 0, new Float32Array(101 * 99 * 97).fill(1));
    expect(scene.blocks).toEqual([51, 50, 49]);
    expect(new Set(inflateRawSync(scene.frames[0].liquid))).toEqual(new Set([255]));
  });

  test('goes on from a checkpoint, where a repeated frame replaces the old one', () => {
    const scene = deserialize(serialize(sceneOf([8, 8, 8], [0.9, 0.1])));
    addFrame(
      scene,
      1,
      fieldOf([8, 8, 8], ([x]) => Number(x < 4)),
    );
    expect(serialize(scene.frames[1].liquid)).toEqual(serialize(sceneOf([8, 8, 8], [0.5]).frames[0].liquid));
    expect(scene.frames).toHaveLength(2);
  });

  test('spreads its frames over a long run', () => {
    const indices = sceneOf([4, 4, 1], Array(2000).fill(0.5)).frames.map(({ index }) => index);
    expect([indices.length, indices[0], indices.at(-1)]).toEqual([120, 0, 1999]);
    expect(Math.max(...indices.slice(1).map((index, i) => index - indices[i]))).toBeLessThanOrEqual(2 * 17);
  });
});

test('the report stays under 20 MB with frames that do not compress and results of any length', async () => {
  const scene = startScene(openCell([96, 96, 96]));
  const noise = new Float32Array(randomBytes(96 ** 3)).map((byte) => byte / 255);
  addFrame(scene, 0, noise);
  scene.frames = Array.from({ length: 100 }, (_, index) => ({ ...scene.frames[0], index }));
  addFrame(scene, 100, noise);
  const html = await renderReport({
    title: 'Long',
    caseText: '<'.repeat(1e6),
    scene,
    results: {
      ...BARE,
      states: Array(20_000).fill(stateAt(1 / 3)),
      series: Array.from({ length: 100_000 }, (_, step) => momentAt(step)),
    },
  });
  expect(scene.frames.length).toBeGreaterThan(20);
  expect(Buffer.byteLength(html)).toBeLessThan(20e6);
});

test('the report carries the licenses of what it bundles', async () => {
  const html = await renderReport({ title: 'Bare', caseText: '', results: BARE });
  expect(html).toMatch(/@kitware\/vtk\.js [\d.]+ \(BSD-3-Clause\)[\s\S]*Redistributions in binary form/);
  expect(html).toMatch(/@observablehq\/plot [\d.]+ \(ISC\)\s+Copyright/);
});

describe('engineering constants', () => {
  const near = (values: (number | null)[]) => values.map((value) => value && expect.closeTo(value, 9));

  test('are those that an orthotropic stiffness was made from', () => {
    const compliance = [
      [1 / 10, -0.3 / 10, -0.2 / 10, 0, 0, 0],
      [-0.3 / 10, 1 / 20, -0.1 / 20, 0, 0, 0],
      [-0.2 / 10, -0.1 / 20, 1 / 30, 0, 0, 0],
      [0, 0, 0, 1 / 4, 0, 0],
      [0, 0, 0, 0, 1 / 5, 0],
      [0, 0, 0, 0, 0, 1 / 6],
    ];
    expect(engineeringConstants(invert(compliance))).toMatchObject({
      young: near([10, 20, 30]),
      shear: near([4, 5, 6]),
      poisson: near([0.1, 0.2, 0.3]),
    });
  });

  test('do not depend on direction in an isotropic solid', () => {
    const stiffness = isotropicStiffness(50 / 3, 10);
    expect(youngAlong(invert(stiffness), [2 / 7, 3 / 7, 6 / 7])).toBeCloseTo(25, 9);
    expect(Object.values(hillAverage(stiffness, invert(stiffness)))).toEqual(near([50 / 3, 10, 25, 0.25]));
  });

  test('are undefined where the skeleton has no stiffness', () => {
    const diagonal = (values: number[]) =>
      values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));
    expect(engineeringConstants(diagonal([1e-9, 0, 7, 0, 0, 0]))).toMatchObject({
      young: near([null, null, 7]),
      compliance: null,
    });
    expect(engineeringConstants(diagonal([0, 0, 0, 0, 0, 0])).young).toEqual([null, null, null]);
  });
});

test('numbers are short and keep their digits', () => {
  expect([
    quantity(5.345e-6, 'm'),
    quantity(-1.2541e-7),
    quantity(0, 'Pa'),
    quantity(null),
    humidity(0.9999515),
  ]).toEqual(['5.345 µm', '−1.254 × 10⁻⁷', '0 Pa', '–', '0.9999515']);
});

test('a plot drawn in Node is well-formed SVG that keeps text as text and leaves out what has no place', () => {
  const title = 'a < b & "c" </svg>';
  const points = [
    { x: 1, y: 2e6 },
    { x: 10, y: null },
    { x: 0, y: 1e6 },
    { x: 1000, y: 5e6 },
  ];
  const svg = plotSvg({
    title,
    x: { label: 'Size', log: true },
    y: { label: 'Stress', unit: 'Pa' },
    curves: [{ label: '', points }],
  });
  expect(create(svg).root().node).toMatchObject({
    localName: 'svg',
    namespaceURI: 'http://www.w3.org/2000/svg',
  });
  for (const element of ['text', 'title'])
    expect(svg).toContain(`>a &lt; b &amp; "c" &lt;/svg&gt;</${element}>`);
  expect(svg).toContain('Stress (MPa)');
  expect(svg.match(/<circle/g)).toHaveLength(2);
  expect(svg).not.toContain('NaN');
});
