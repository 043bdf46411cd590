/**
 * Times the dense 76³ box at τ = 1 on one thread, beside a hand-written C kernel.
 * Usage: npm run bench -- PATH/TO/pseudopotential.c
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { voxelCount } from '../geometry/grid.ts';
import type { BackendName } from '../kernel/backend.ts';
import { createEngine } from '../kernel/engine.ts';
import { carnahanStarling } from '../lbm/equation-of-state.ts';
import { Fluid } from '../lbm/fluid.ts';
import { D3Q19 } from '../lbm/lattice.ts';

const EDGE = 76;
const ROUNDS = 5;
const STEPS = 300;

/** In million node updates per second. */
async function ownRate(backend: BackendName): Promise<number> {
  const engine = await createEngine({ backend, threads: 1 });
  const size = [EDGE, EDGE, EDGE] as const;
  const model = { lattice: D3Q19, eos: carnahanStarling(0.7), precision: 'single' } as const;
  const fluid = new Fluid(
    engine,
    { size, faces: 'periodic', phase: new Uint8Array(voxelCount(size)) },
    model,
    0.3576,
  );
  fluid.advance(50);
  const start = performance.now();
  fluid.advance(STEPS);
  const microseconds = 1000 * (performance.now() - start);
  await engine.close();
  return (STEPS * voxelCount(size)) / microseconds;
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

async function compare(source: string, program: string): Promise<void> {
  execFileSync(process.env.CC ?? 'cc', [
    '-O3',
    '-march=native',
    '-fno-math-errno',
    `-DN=${EDGE}`,
    source,
    '-o',
    program,
    '-lm',
  ]);
  const rates: Record<'yardstick' | BackendName, number[]> = { yardstick: [], native: [], wasm: [] };
  for (let round = 0; round < ROUNDS; round++) {
    rates.yardstick.push(JSON.parse(execFileSync(program, { encoding: 'utf8' })).moments);
    rates.native.push(await ownRate('native'));
    rates.wasm.push(await ownRate('wasm'));
  }
  console.log(`${cpus()[0].model}, Node ${process.version}, median of ${ROUNDS}`);
  for (const [name, values] of Object.entries(rates)) {
    const share = (100 * median(values)) / median(rates.yardstick);
    console.log(
      `${name.padEnd(10)}${median(values).toFixed(1).padStart(7)} MLUPS${share.toFixed(0).padStart(5)} %`,
    );
  }
}

const [source] = process.argv.slice(2);
if (source === undefined)
  throw new Error('Give the path of the yardstick: npm run bench -- PATH/TO/pseudopotential.c');
const folder = mkdtempSync(join(tmpdir(), 'meniscus-bench-'));
await compare(source, join(folder, 'yardstick')).finally(() => rmSync(folder, { recursive: true }));
