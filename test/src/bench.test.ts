import { expect, onTestFinished, test, vi } from 'vitest';
import { benchCommand } from '../../src/bench/command.ts';
import { generatedRock, timeMorphology, timeStiffness } from '../../src/bench/workloads.ts';
import { engineFor } from '../support/engines.ts';

const probe = { name: 'probe', label: 'Probe', unit: 'MLUPS', measure: async ({ threads }) => 40 * threads };

async function printed(flags) {
  const write = vi.spyOn(process.stdout, 'write').mockImplementation(() => true);
  vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => vi.restoreAllMocks());
  expect(await benchCommand({ backend: 'wasm', threads: 2, ...flags }, [probe])).toBe(0);
  return write.mock.lastCall[0];
}

test('bench prints each figure on one thread and on all, as a table or as JSON', async () => {
  expect(await printed({})).toMatch(/1 thread +2 threads\s+Probe +40\.0 +80\.0 +MLUPS/);
  expect(JSON.parse(await printed({ json: true }))).toMatchObject([
    { name: 'probe', value: 40, threads: 1, backend: 'wasm' },
    { name: 'probe', value: 80, threads: 2 },
  ]);
});

test('the timed solvers do their work on a generated rock', async () => {
  const rock = generatedRock(24);
  const { stiffness, seconds, setUpSeconds } = await timeStiffness(await engineFor(), rock);
  expect(stiffness[0][0]).toSatisfy((c11) => c11 > 20 && c11 < 0.8 * (37 + (4 / 3) * 44));
  expect(seconds).toBeGreaterThan(setUpSeconds);
  expect(timeMorphology(rock)).toBeGreaterThan(0);
});
