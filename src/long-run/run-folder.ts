/** The output folder over the life of a run: who may write there, the checkpoints, and the report. */
import { mkdir, readFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import type { VoxelCell } from '../../geometry/grid.ts';
import { InputError } from '../../geometry/input-error.ts';
import type { Case } from '../case/schema.ts';
import { formatCase } from '../case/write.ts';
import { writeAtomically } from '../output/atomic.ts';
import { type OutputFolder, openOutputFolder } from '../output/folder.ts';
import { CHECKPOINT_FILE, earlierOutput, REPORT_FILE, RESULTS_FILE } from '../output/ownership.ts';
import { renderReport } from '../report/index.ts';
import { addFrame, startScene } from '../report/scene.ts';
import type { Provenance, Results } from '../results.ts';
import { RunError } from '../run-error.ts';
import { type Checkpoint, readCheckpoint, writeCheckpoint } from './checkpoint-file.ts';
import { lockFolder } from './lock.ts';
import { changesSince } from './provenance.ts';

export interface RunFolder extends OutputFolder {
  /** The checkpoint that this run goes on from. */
  readonly resumed?: Checkpoint;
  readonly isCheckpointDue: boolean;
  showLiquid(state: number, fraction: Float32Array): void;
  /** Without `study`, it marks the run as finished. */
  saveCheckpoint(results: Results, study?: unknown): Promise<void>;
  writeReport(results: Results): Promise<void>;
  unlock(): Promise<void>;
}

export interface Claim {
  readonly case: Case;
  readonly cell: VoxelCell;
  readonly provenance: Provenance;
  readonly resume?: boolean;
  readonly overwrite?: boolean;
  /** Tells the user, and leaves the results as an unbroken run has them. */
  notify(message: string): void;
}

/** A running report is drawn again no more often than this. */
const REPORT_EVERY_MS = 10_000;

function requireSameRun(folder: string, earlier: Provenance | undefined, now: Provenance): void {
  const changes = earlier ? changesSince(earlier, now) : ['its results do not say what they were made from'];
  if (changes.length === 0) return;
  throw new InputError(
    `${folder}: this run cannot be resumed, because the case has changed: ${changes.join('; ')}. Change it back, or start again with --overwrite.`,
  );
}

async function checkpointIn(
  folder: string,
  earlier: readonly string[],
  { provenance, notify }: Claim,
): Promise<Checkpoint | undefined> {
  if (earlier.includes(CHECKPOINT_FILE)) {
    const checkpoint = await readCheckpoint(join(folder, CHECKPOINT_FILE));
    requireSameRun(folder, checkpoint.results.provenance, provenance);
    return checkpoint;
  }
  if (earlier.includes(RESULTS_FILE)) {
    const results: Partial<Results> = await readFile(join(folder, RESULTS_FILE), 'utf8')
      .then(JSON.parse)
      .catch(() => ({}));
    requireSameRun(folder, results.provenance, provenance);
  }
  notify(`${folder} holds no checkpoint, so the run starts from the beginning.`);
  return undefined;
}

async function open(folder: string, claim: Claim, unlock: () => Promise<void>): Promise<RunFolder> {
  const earlier = await earlierOutput(folder);
  if (earlier.length > 0 && !claim.resume && !claim.overwrite) {
    throw new InputError(
      `${folder}: it holds an earlier run. Go on with that by --resume, replace it by --overwrite, or choose another folder with --out.`,
    );
  }
  const resumed = claim.resume ? await checkpointIn(folder, earlier, claim) : undefined;
  const kept =
    resumed &&
    (resumed.study === undefined
      ? Number.POSITIVE_INFINITY
      : (resumed.results.states ?? resumed.results.series ?? []).length);
  const output = await openOutputFolder(folder, claim.case, kept);
  let scene = resumed?.scene;
  let savedAt = performance.now();
  let reportedAt = Number.NEGATIVE_INFINITY;

  async function writeReport(results: Results): Promise<void> {
    const title = basename(resolve(folder)).replace(/\.out$/, '');
    scene ??= startScene(claim.cell);
    await writeAtomically(
      join(folder, REPORT_FILE),
      await renderReport({ results, caseText: formatCase(claim.case), title, scene }),
    );
    reportedAt = performance.now();
  }

  return {
    ...output,
    resumed,
    get isCheckpointDue() {
      return performance.now() - savedAt >= 1000 * claim.case.output.checkpointEvery;
    },
    showLiquid(state, fraction) {
      scene ??= startScene(claim.cell);
      addFrame(scene, state, fraction);
    },
    async saveCheckpoint(results, study) {
      await writeCheckpoint(join(folder, CHECKPOINT_FILE), { results, scene, study });
      if (study !== undefined && performance.now() - reportedAt >= REPORT_EVERY_MS)
        await writeReport(results);
      savedAt = performance.now();
    },
    writeReport,
    unlock,
  };
}

export async function claimRunFolder(folder: string, claim: Claim): Promise<RunFolder> {
  let unlock: (() => Promise<void>) | undefined;
  try {
    await mkdir(folder, { recursive: true });
    unlock = await lockFolder(folder);
    return await open(folder, claim, unlock);
  } catch (error) {
    await unlock?.();
    if (error instanceof InputError || error instanceof RunError) throw error;
    throw new InputError(
      `${folder}: this cannot be the output folder (${(error as Error).message}). Choose another with --out.`,
    );
  }
}
