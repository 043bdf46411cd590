/** `meniscus bench`: how fast this machine is, on samples that are generated. */
import { availableParallelism, cpus } from 'node:os';
import type { Engine } from '../../kernel/engine.ts';
import { startEngine } from '../engine.ts';
import { checkOptions, type RunOptions } from '../options.ts';
import { columns } from '../terminal/columns.ts';
import { EXIT_STATUS } from '../terminal/exit-status.ts';
import {
  colorWorkload,
  emptyBox,
  fluidWorkload,
  generatedRock,
  median,
  memoryWorkload,
  timeMorphology,
  timeStiffness,
  type Workload,
} from './workloads.ts';

export interface BenchFlags extends Pick<RunOptions, 'threads' | 'backend'> {
  readonly json?: boolean;
}

export interface Benchmark {
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  measure(engine: Engine): Promise<number>;
}

export interface Figure extends Omit<Benchmark, 'measure'> {
  readonly value: number;
  readonly backend: Engine['backend'];
  readonly threads: number;
}

const ROUNDS = 3;
const PER_SECOND = { MLUPS: 1e6, 'GB/s': 1e9 } as const;

function rateOf(
  name: string,
  label: string,
  unit: keyof typeof PER_SECOND,
  setUp: (engine: Engine) => Workload,
): Benchmark {
  async function measure(engine: Engine): Promise<number> {
    const workload = setUp(engine);
    const rates = Array.from({ length: ROUNDS }, () => workload.rate());
    workload.dispose();
    return median(rates) / PER_SECOND[unit];
  }
  return { name, label, unit, measure };
}

const BENCHMARKS: readonly Benchmark[] = [
  rateOf('memory', 'Memory bandwidth', 'GB/s', memoryWorkload),
  rateOf('fluid-dense', 'Fluid, open 76³, τ = 1', 'MLUPS', (engine) => fluidWorkload(engine, emptyBox(76))),
  rateOf('fluid-populations', 'Fluid, open 160³, τ = 0.8', 'MLUPS', (engine) =>
    fluidWorkload(engine, emptyBox(160), 0.8),
  ),
  rateOf('fluid-rock', 'Fluid, pores of a 128³ rock, τ = 1', 'MLUPS', (engine) =>
    fluidWorkload(engine, generatedRock(128)),
  ),
  rateOf('color-gradient', 'Two fluids, pores of a 128³ rock', 'MLUPS', (engine) =>
    colorWorkload(engine, generatedRock(128)),
  ),
  {
    name: 'morphology',
    label: 'Morphological curve of a 128³ rock',
    unit: 's',
    measure: async () => timeMorphology(generatedRock(128)),
  },
  {
    name: 'stiffness',
    label: 'Stiffness of a 128³ rock',
    unit: 's',
    async measure(engine) {
      // Kernels are compiled on a small one first.
      await timeStiffness(engine, generatedRock(32));
      return (await timeStiffness(engine, generatedRock(128))).seconds;
    },
  },
];

function formatFigures(figures: readonly Figure[]): string {
  const counts = [...new Set(figures.map(({ threads }) => threads))];
  const rows = figures
    .filter(({ threads }) => threads === counts[0])
    .map(({ name, label, unit }) => [
      label,
      ...figures
        .filter((figure) => figure.name === name)
        .map(({ value }) => value.toFixed(value < 100 ? 1 : 0)),
      unit,
    ]);
  const heading = ['', ...counts.map((count) => `${count} thread${count > 1 ? 's' : ''}`), ''];
  const machine = `${cpus()[0]?.model.trim()}, Node ${process.version}, ${figures[0].backend} back end`;
  const table = columns([heading, ...rows], [0, counts.length + 1]);
  return `${machine}\n\n${table}\n\nMLUPS are millions of pore nodes updated in a second.\n`;
}

/** Resolves to the exit status. */
export async function benchCommand(flags: BenchFlags, benchmarks = BENCHMARKS): Promise<number> {
  checkOptions(flags);
  const figures: Figure[] = [];
  let { backend } = flags;
  for (const threads of new Set([1, flags.threads ?? availableParallelism()])) {
    const engine = await startEngine({ backend, threads }, (message) => console.error(`warning: ${message}`));
    backend = engine.backend;
    try {
      for (const { measure, ...about } of benchmarks) {
        console.error(`${about.label}, on ${threads} ...`);
        figures.push({ ...about, value: await measure(engine), backend, threads });
      }
    } finally {
      await engine.close();
    }
  }
  process.stdout.write(flags.json ? `${JSON.stringify(figures, null, 2)}\n` : formatFigures(figures));
  return EXIT_STATUS.done;
}
