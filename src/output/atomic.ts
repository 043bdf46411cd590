import { rename, rm, writeFile } from 'node:fs/promises';
import { RunError } from '../run-error.ts';

/** Ends the name of a file that is still being written. */
export const PARTIAL_SUFFIX = '.meniscus-partial';

/** Whoever reads `file` finds its old contents or its new ones, never a part. A `durable` file survives a power cut too. */
export async function writeAtomically(
  file: string,
  contents: string | readonly Uint8Array[],
  { durable = false } = {},
): Promise<void> {
  const partial = file + PARTIAL_SUFFIX;
  try {
    await writeFile(partial, contents, { flush: durable });
    await rename(partial, file);
  } catch (error) {
    // The first failure is the one to report.
    await rm(partial, { force: true }).catch(() => {});
    throw new RunError(
      `${file} cannot be written (${(error as Error).message}). Check the folder and the free disk space.`,
      { cause: error },
    );
  }
}
