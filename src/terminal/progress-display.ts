/** Progress on standard error: a bar on a terminal, and a line now and then in a log. */
import { Presets, SingleBar } from 'cli-progress';
import type { Progress } from '../progress.ts';
import { formatDuration } from './numbers.ts';

export interface ProgressDisplay {
  show(progress: Progress): void;
  /** Writes a line that stays, without breaking the bar. */
  print(line: string): void;
  close(): void;
}

type Stream = NodeJS.WritableStream & { readonly isTTY?: boolean };
/** In seconds. */
type Clock = () => number;

const SECONDS_BETWEEN_LINES = 10;
/** An estimate needs this much time and progress behind it. */
const LEAST_FOR_ESTIMATE = { seconds: 1, done: 0.01 };
const BAR_WIDTH = 20;

/** Words the progress. The time left follows from the mean rate over the stage, as single steps vary widely. */
function createDescriber(now: Clock): (progress: Progress) => string {
  let first: (Progress & { time: number }) | undefined;
  return (progress) => {
    if (first?.stage !== progress.stage) first = { ...progress, time: now() };
    const seconds = now() - first.time;
    const done = progress.done - first.done;
    const canEstimate =
      seconds >= LEAST_FOR_ESTIMATE.seconds && done >= LEAST_FOR_ESTIMATE.done && progress.done < 1;
    const left = canEstimate && `${formatDuration(Math.ceil(((1 - progress.done) * seconds) / done))} left`;
    return [`${Math.floor(100 * progress.done)} %`, left, progress.detail].filter(Boolean).join(', ');
  };
}

function plainLines(stream: Stream, now: Clock): ProgressDisplay {
  const describe = createDescriber(now);
  const print = (line: string): void => void stream.write(`${line}\n`);
  let last: { stage: string; time: number } | undefined;
  return {
    print,
    show(progress) {
      if (last?.stage === progress.stage && now() - last.time < SECONDS_BETWEEN_LINES) return;
      last = { stage: progress.stage, time: now() };
      print(`${progress.stage}: ${describe(progress)}`);
    },
    close() {},
  };
}

function progressBar(stream: Stream, now: Clock): ProgressDisplay {
  const describe = createDescriber(now);
  const bar = new SingleBar(
    // With `linewrap`, the bar cuts long lines itself, and leaves the terminal's modes alone.
    { stream, format: '{stage} {bar} {text}', barsize: BAR_WIDTH, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  let isShown = false;
  const close = (): void => {
    if (isShown) bar.stop();
    isShown = false;
  };
  return {
    close,
    show(progress) {
      const payload = { stage: progress.stage, text: describe(progress) };
      if (isShown) bar.update(progress.done, payload);
      else bar.start(1, progress.done, payload);
      isShown = true;
    },
    print(line) {
      close();
      stream.write(`${line}\n`);
    },
  };
}

export function createProgressDisplay(
  stream: Stream,
  now: Clock = () => performance.now() / 1000,
): ProgressDisplay {
  return stream.isTTY ? progressBar(stream, now) : plainLines(stream, now);
}
