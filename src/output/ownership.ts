/** Tells the files of an earlier run, which may go, from the user's, which may not. */
import { mkdir, open, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../geometry/input-error.ts';
import { PARTIAL_SUFFIX } from './atomic.ts';

/** Stands in a comment at the top of case.yaml and of each VTK file. */
export const SIGNATURE = 'Written by meniscus';

export const CASE_FILE = 'case.yaml';
export const RESULTS_FILE = 'results.json';
export const STATES_FILE = 'states.csv';

/** These formats have no comments, so the case.yaml beside them vouches for them. */
const UNSIGNED_FILES = [RESULTS_FILE, STATES_FILE];
const VTK_FILE = /^(fluid|interfaces|solid)(\.pvd|_\d{4,}\.vt[ipu])$/;
const SIGNATURE_WITHIN_BYTES = 128;

async function isSigned(file: string): Promise<boolean> {
  const handle = await open(file);
  try {
    const { buffer } = await handle.read(Buffer.alloc(SIGNATURE_WITHIN_BYTES));
    return buffer.includes(SIGNATURE);
  } finally {
    await handle.close();
  }
}

async function earlierOutput(folder: string): Promise<string[]> {
  const names = await readdir(folder);
  const taken = names.filter((name) => [CASE_FILE, ...UNSIGNED_FILES].includes(name) || VTK_FILE.test(name));
  for (const name of taken) {
    const witness = UNSIGNED_FILES.includes(name) ? CASE_FILE : name;
    if (names.includes(witness) && (await isSigned(join(folder, witness)))) continue;
    throw new InputError(
      `${folder}: the run would replace ${name}, which is not from an earlier run. Move it, or choose another folder with --out.`,
    );
  }
  return [...taken, ...names.filter((name) => name.endsWith(PARTIAL_SUFFIX))];
}

/** Makes the folder, and clears it of an earlier run. It leaves case.yaml, which may be the running case. */
export async function claimFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    for (const name of await earlierOutput(folder)) if (name !== CASE_FILE) await rm(join(folder, name));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${folder}: this cannot be the output folder (${(error as Error).message}). Choose another with --out.`,
    );
  }
}
