/** `meniscus run`: the library's `run`, with a terminal around it. */
import { parse } from 'node:path';
import { parseAssignments } from '../case/overrides.ts';
import type { RunOptions } from '../options.ts';
import { run } from '../run.ts';
import { EXIT_STATUS } from './exit-status.ts';
import { createProgressDisplay } from './progress-display.ts';
import { formatResults } from './result-table.ts';

export interface RunFlags extends Pick<RunOptions, 'out' | 'resume' | 'overwrite' | 'threads' | 'backend'> {
  readonly set?: readonly string[];
}

/** Resolves to the exit status. */
export async function runCommand(file: string, flags: RunFlags): Promise<number> {
  const { out = `${parse(file).name}.out`, resume, overwrite, threads, backend } = flags;
  const set = parseAssignments(flags.set ?? []);
  const display = createProgressDisplay(process.stderr);
  const interruption = new AbortController();
  // Once only: a second Ctrl-C ends the process without waiting for a checkpoint.
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => interruption.abort());

  try {
    const results = await run(file, {
      out,
      resume,
      overwrite,
      set,
      threads,
      backend,
      signal: interruption.signal,
      onProgress: display.show,
      onWarning: (message) => display.print(`warning: ${message}`),
    }).finally(display.close);
    process.stdout.write(formatResults(results));
    display.print(`The results are in ${out}`);
    return EXIT_STATUS.done;
  } catch (error) {
    if (!interruption.signal.aborted) throw error;
    display.print(`Interrupted. Any finished states are in ${out}, and --resume goes on from there.`);
    return EXIT_STATUS.interrupted;
  }
}
