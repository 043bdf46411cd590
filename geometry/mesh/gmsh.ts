/** The one place that starts Gmsh. */
import { spawn } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { InputError } from '../input-error.ts';
import { MeshFault } from './mesh-fault.ts';

const SCRIPT = 'shape.geo';
const MESH = 'shape.msh';
/** One thread makes the mesh the same in every run. Verbosity 1 prints errors only. */
const ARGUMENTS = [SCRIPT, '-3', '-nt', '1', '-v', '1', '-format', 'msh41', '-bin', '-o', MESH];
const LOG_LENGTH = 4096;

function cannotStart(program: string, { code, message }: NodeJS.ErrnoException): InputError {
  const problem = process.env.MENISCUS_GMSH
    ? `MENISCUS_GMSH names ${program}, which cannot be started (${code ?? message})`
    : 'gmsh is not on the PATH';
  return new InputError(
    `geometry.tetrahedra needs Gmsh, but ${problem}. Install it (apt-get install gmsh, or from https://gmsh.info), ` +
      'or set MENISCUS_GMSH to its path. Without geometry.tetrahedra, the shape runs on voxels and needs no Gmsh.',
  );
}

function runIn(folder: string, signal?: AbortSignal): Promise<void> {
  const setting = process.env.MENISCUS_GMSH || 'gmsh';
  const program = basename(setting) === setting ? setting : resolve(setting);
  return new Promise((done, fail) => {
    // GMSH_HOME keeps the user's own Gmsh options out of the mesh.
    const env = { ...process.env, GMSH_HOME: folder };
    const child = spawn(program, ARGUMENTS, {
      cwd: folder,
      env,
      signal,
      killSignal: 'SIGKILL',
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    let log = '';
    child.stderr.on('data', (chunk: Buffer) => {
      log = (log + chunk).slice(0, LOG_LENGTH);
    });
    child.on('error', (error) => {
      if (!signal?.aborted) fail(cannotStart(program, error));
    });
    child.on('close', (status, killedBy) => {
      if (signal?.aborted) return fail(signal.reason);
      if (status === 0) return done();
      const reason = /^Error\s*: (.*)$/m.exec(log)?.[1] ?? `it ended with ${killedBy ?? `status ${status}`}`;
      fail(new MeshFault(`${reason}.`));
    });
  });
}

/** Meshes a .geo script in three dimensions, and resolves to the .msh file. If Gmsh fails, that is a MeshFault. */
export async function runGmsh(script: string, signal?: AbortSignal): Promise<Buffer> {
  signal?.throwIfAborted();
  const folder = await mkdtemp(join(tmpdir(), 'meniscus-gmsh-'));
  try {
    await writeFile(join(folder, SCRIPT), script);
    await runIn(folder, signal);
    return await readFile(join(folder, MESH)).catch(() => {
      throw new MeshFault('it wrote no mesh.');
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
