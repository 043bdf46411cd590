import { execFile, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { testNeeding } from './needs.ts';

const CLI = fileURLToPath(new URL('../../dist/src/cli.js', import.meta.url));
/** Ranks stay on this host, and give way to each other where they outnumber the cores. */
const ON_THIS_HOST = [
  ...['--oversubscribe', '--bind-to', 'none', '--mca', 'mpi_yield_when_idle', '1'],
  ...['--mca', 'pml', 'ob1', '--mca', 'btl', 'self,vader', '--mca', 'oob_tcp_if_include', 'lo'],
  ...(process.getuid?.() === 0 ? ['--allow-run-as-root'] : []),
];

export const testWithMpi = testNeeding(
  'Open MPI',
  ['mpirun', 'mpicc'].every((program) => spawnSync(program, ['--version']).status === 0),
);

/** Runs a case into `folder`/`name`, and resolves to the exit status, what was printed, and the results. */
export function mpirun(ranks, input, folder, name, flags = [], env = {}) {
  const [file, out] = [join(folder, `${name}.json`), join(folder, name)];
  writeFileSync(file, JSON.stringify(input));
  const command = [process.execPath, CLI, 'run', file, '--out', out, '--threads', '1', ...flags];
  return new Promise((resolve) => {
    const options = { env: { ...process.env, ...env } };
    execFile('mpirun', [...ON_THIS_HOST, '-np', `${ranks}`, ...command], options, (error, stdout, stderr) => {
      const results = error ? undefined : JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'));
      resolve({ status: error?.code ?? 0, stdout, stderr, out, results });
    });
  });
}
