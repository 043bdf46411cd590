import { readFile, stat } from 'node:fs/promises';
import { InputError } from '../input-error.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GiB',
};

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A whole file. `namedBy` says where its path came from. */
export async function readBytes(path: string, namedBy = 'geometry.image'): Promise<Buffer> {
  try {
    const entry = await stat(path);
    // A pipe or a device may never end.
    if (!entry.isFile() && !entry.isDirectory()) throw new Error('it is not a regular file');
    return await readFile(path);
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new InputError(`Cannot read ${path}: ${reason}. Check ${namedBy}.`, { cause: error });
  }
}

export const EXPORT_AGAIN = 'Check that the file is complete, or export it again';

const LONGEST_PROBLEM = 500;

/** The error for a file that cannot be used as it is. `problem` may quote the file, whatever that holds. */
export function badImage(path: string, problem: string, cure: string = EXPORT_AGAIN): InputError {
  const shown = problem.length > LONGEST_PROBLEM ? `${problem.slice(0, LONGEST_PROBLEM)}...` : problem;
  return new InputError(`${path} (geometry.image) ${shown.replace(/\p{Cc}/gu, '?')}. ${cure}.`);
}

/** The first few of `names`, for a message. */
export function listed(names: readonly string[]): string {
  const most = 6;
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
