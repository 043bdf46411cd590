import { readFile } from 'node:fs/promises';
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
    return await readFile(path);
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new InputError(`Cannot read ${path}: ${reason}. Check ${namedBy}.`, { cause: error });
  }
}

/** The error for a file that cannot be used as it is. */
export function badImage(path: string, problem: string, cure: string): InputError {
  return new InputError(`${path} (geometry.image) ${problem}. ${cure}.`);
}
