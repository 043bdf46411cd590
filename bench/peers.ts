/** Runs the other codes. None of them is part of this project, so each comes as a path. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { VoxelCell } from '../geometry/grid.ts';
import { MINERAL, secondsOf } from '../src/bench/workloads.ts';

const output = (program: string, args: readonly string[], cwd: string): string =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 });

export function mpirun(ranks: number, command: readonly string[], folder: string): string {
  const asRoot = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
  const onThisHost = ['--mca', 'btl', 'self,vader', '--mca', 'oob_tcp_if_include', 'lo'];
  return output('mpirun', [...asRoot, ...onThisHost, '-np', `${ranks}`, ...command], folder);
}

/** The hand-written C kernels on a box of this edge. The function returned gives their nodes per second. */
export function yardstick(
  source: string,
  edge: number,
  folder: string,
): () => Record<'moments' | 'populations', number> {
  const program = join(folder, `yardstick${edge}`);
  const flags = ['-O3', '-march=native', '-fno-math-errno', `-DN=${edge}`];
  output(process.env.CC ?? 'cc', [...flags, resolve(source), '-o', program, '-lm'], folder);
  return () => {
    const { moments, populations } = JSON.parse(output(program, [], folder));
    return { moments: 1e6 * moments, populations: 1e6 * populations };
  };
}

/** The nodes per second of OpenLB's `phaseSeparation3d`, by its own timer. */
export function openLbRate(program: string, folder: string): number {
  const printed = output(resolve(program), ['--MAX_LATTICE_T', '10'], folder);
  return 1e6 * Number(/average MLUPs\s*:\s*(\S+)/.exec(printed)?.[1]);
}

export interface FansRun {
  readonly seconds: number;
  /** A row for each unit strain that was asked for. */
  readonly stiffness: number[][];
}

/** FANS orders its shears xy, xz, yz, and scales them by √2. */
const FANS_INDEX = [0, 1, 2, 5, 4, 3];
const mandel = (component: number): number => (component < 3 ? 1 : Math.SQRT2);

/** FANS with HEX8 elements on two ranks. It needs `h5import`, of the HDF5 tools, to write its input. */
export function fans(
  program: string,
  cell: VoxelCell,
  folder: string,
): (tolerance: number, strains: readonly number[]) => FansRun {
  writeFileSync(join(folder, 'cell.raw'), cell.phase);
  const layout = `PATH ms\nINPUT-CLASS UIN\nINPUT-SIZE 8\nRANK 3\nDIMENSION-SIZES ${cell.size.toReversed().join(' ')}\nOUTPUT-CLASS UIN\nOUTPUT-SIZE 8\n`;
  writeFileSync(join(folder, 'cell.cfg'), layout);
  output('h5import', ['cell.raw', '-c', 'cell.cfg', '-o', 'cell.h5'], folder);
  return (tolerance, strains) => {
    const material_properties = { bulk_modulus: [0, MINERAL.bulk], shear_modulus: [0, MINERAL.shear] };
    const input = {
      microstructure: { filepath: 'cell.h5', datasetname: '/ms', L: cell.size },
      problem_type: 'mechanical',
      strain_type: 'small',
      materials: [{ phases: [0, 1], matmodel: 'LinearElasticIsotropic', material_properties }],
      FE_type: 'HEX8',
      method: 'cg',
      error_parameters: { measure: 'L2', type: 'relative', tolerance },
      n_it: 1000,
      macroscale_loading: strains.map((j) => [FANS_INDEX.map((i) => (i === j ? 1 / mandel(j) : 0))]),
      results: ['stress_average'],
    };
    writeFileSync(join(folder, 'fans.json'), JSON.stringify(input));
    let printed = '';
    const seconds = secondsOf(() => {
      printed = mpirun(2, [resolve(program), 'fans.json', 'fans.h5'], folder);
    });
    const stiffness = [...printed.matchAll(/Effective Stress \.\. \((.*)\)/g)].map(([, row]) => {
      const stress = row.trim().split(/\s+/).map(Number);
      return FANS_INDEX.map((place, i) => stress[place] / mandel(i));
    });
    return { seconds, stiffness };
  };
}
