#!/usr/bin/env node
/** The command line. A command's code is imported only when it runs, so that `--help` answers at once. */
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../geometry/input-error.ts';
import { BACKENDS } from './options.ts';
import { RunError } from './run-error.ts';
import { EXIT_STATUS } from './terminal/exit-status.ts';
import type { RunFlags } from './terminal/run-command.ts';

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1 up.');
  return Number(text);
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function reportFailure(error: unknown): number {
  // Commander has already printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_STATUS.done : EXIT_STATUS.badInput;
  if (error instanceof InputError || error instanceof RunError) console.error(`error: ${error.message}`);
  else console.error('error: this is a fault in meniscus, not in your case.\n', error);
  return error instanceof InputError ? EXIT_STATUS.badInput : EXIT_STATUS.failed;
}

const program = new Command('meniscus')
  .description('Predicts how porous materials shrink as they dry.')
  .exitOverride();

program
  .command('run')
  .description('run a case, print its results, and write them to a folder')
  .argument('<case>', 'a YAML or JSON case file')
  .option('--out <dir>', 'the output folder (default: <case name>.out)')
  .option(
    '--set <key=value>',
    'change a key of the case, such as geometry.refine=2; may be repeated',
    collect,
  )
  .option('--threads <n>', 'the number of threads (default: one for each core)', parseCount)
  .addOption(
    new Option('--backend <name>', 'how kernels run; native needs a C compiler')
      .choices(BACKENDS)
      .default('auto'),
  )
  .addOption(new Option('--resume').hideHelp())
  .action(async (file: string, flags: RunFlags) => {
    const { runCommand } = await import('./terminal/run-command.ts');
    process.exitCode = await runCommand(file, flags);
  });

// A reader that stops early, such as `head`, must not end the run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
