import { spawnSync } from 'node:child_process';
import { afterAll } from 'vitest';
import { createEngine } from '../../kernel/engine.ts';
import { testNeeding } from './needs.ts';

const hasCompiler = spawnSync(process.env.CC ?? 'cc', ['--version']).status === 0;

export const testWithCompiler = testNeeding('a C compiler', hasCompiler);

/** The `test` function for each back end. */
export const backends = [
  ['wasm', testNeeding('nothing', true)],
  ['native', testWithCompiler],
];

const engines = new Map();

/** An engine that the tests of one file share. It is closed after them. */
export function engineFor(backend = 'auto', threads = 1) {
  const key = `${backend} ${threads}`;
  if (!engines.has(key)) engines.set(key, createEngine({ backend, threads }));
  return engines.get(key);
}

afterAll(async () => {
  for (const engine of engines.values()) await (await engine).close();
  engines.clear();
});
