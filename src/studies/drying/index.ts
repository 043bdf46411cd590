/** The drying study: the six elastic solves, and then for each state the fluid, its loads and the shrinkage. */
import { chooseDryingPath } from '../../../lbm/choose-path.ts';
import { Diverged } from '../../../lbm/divergence.ts';
import { Isotherm, type IsothermSnapshot } from '../../../lbm/isotherm.ts';
import { resolutionOf } from '../../../lbm/resolution.ts';
import { type EntrySites, findEntrySites } from '../../../lbm/vapor-entry.ts';
import type { FluidState, Target } from '../../../lbm/verdict.ts';
import type { StudyContext } from '../context.ts';
import { divergenceError } from '../divergence.ts';
import { recordElasticEstimates } from '../estimates.ts';
import { homogenizeSkeleton } from '../skeleton.ts';
import { doubtAbout, doubtsAboutPath } from './doubts.ts';
import { branchesOf, targetsOf } from './path.ts';
import { type StateRecorder, stateRecorder } from './record.ts';

const STAGE = 'States';
/** How long a state is expected to take, for the progress bar. */
const USUAL_STEPS = 3000;

/** What a checkpoint holds: the state that is next or under way, and the fluid. */
interface Snapshot {
  readonly index: number;
  readonly isotherm: IsothermSnapshot;
}

interface Path {
  readonly targets: readonly Target[];
  readonly endsWhenUnresolved: boolean;
}

function entrySites({ case: { path }, sample, fluid, warn, engine }: StudyContext): EntrySites {
  const sites = findEntrySites(
    sample.cell,
    path.entry,
    resolutionOf(fluid.flat).smallestRadius,
    engine.ranks,
  );
  if (sites.entry !== path.entry)
    warn('No pore that could hold a resolved meniscus reaches a face, so vapor starts in the largest pore.');
  return sites;
}

function pathOf({ case: { path }, sample, fluid, warn }: StudyContext, sites: EntrySites): Path {
  const given = targetsOf(path, fluid.units);
  if (given) return { targets: given, endsWhenUnresolved: false };
  const targets = chooseDryingPath(sample.cell, fluid.flat, sites, fluid.model.wetting);
  if (targets.length === 1)
    warn(
      'Even the widest pore is too narrow for a resolved meniscus, so the sample stays full. Raise geometry.refine.',
    );
  return { targets, endsWhenUnresolved: true };
}

async function settle(
  context: StudyContext,
  isotherm: Isotherm,
  targets: readonly Target[],
  index: number,
): Promise<FluidState> {
  const { fluid } = isotherm;
  let counted = fluid.steps;
  function countSteps(): void {
    context.countNodeUpdates((fluid.steps - counted) * fluid.layout.poreNodes);
    counted = fluid.steps;
  }
  try {
    return await context.timed('fluid', () =>
      isotherm.settle(targets[index], context.case.solver.maxSteps, (steps, { saturation }) => {
        countSteps();
        const detail = `state ${index} (${index + 1} of ${targets.length}), step ${steps}, saturation ${saturation.toFixed(3)}`;
        context.report({
          stage: STAGE,
          done: (index + Math.tanh(steps / USUAL_STEPS)) / targets.length,
          detail,
        });
        return context.keep((): Snapshot => ({ index, isotherm: isotherm.save() }));
      }),
    );
  } catch (error) {
    throw error instanceof Diverged
      ? divergenceError(error, 'states that lie closer together, or geometry.refine', `State ${index}: `)
      : error;
  } finally {
    countSteps();
  }
}

async function followPath(
  context: StudyContext,
  isotherm: Isotherm,
  record: StateRecorder,
  { targets, endsWhenUnresolved }: Path,
): Promise<void> {
  const resumed = await context.resume<Snapshot>((piece) => isotherm.restore(piece.isotherm));
  const branches = branchesOf(targets);
  for (let index = resumed?.index ?? 0; ; index++) {
    const state = await settle(context, isotherm, targets, index);
    const doubt = doubtAbout(
      index,
      targets[index],
      state,
      context.fluid.units,
      isotherm.limits.resolved,
      context.case.solver.maxSteps,
    );
    if (doubt) context.warn(doubt);
    const isLast = index === targets.length - 1 || (endsWhenUnresolved && state.shortfall !== null);
    await record(state, branches[index], isLast);
    if (isLast) break;
    await context.keep((): Snapshot => ({ index: index + 1, isotherm: isotherm.save() }), true);
  }
  context.report({ stage: STAGE, done: 1 });
}

export async function drying(context: StudyContext): Promise<void> {
  const { model, flat } = context.fluid;
  const sites = entrySites(context);
  const path = pathOf(context, sites);
  doubtsAboutPath(context, sites, path.targets).forEach(context.warn);
  const skeleton = await homogenizeSkeleton(context);
  if (skeleton.homogenized.compliance === null) {
    context.warn(
      'Some strain meets no resistance in this skeleton, so its shrinkage is undefined and is left empty.',
    );
  }
  const isotherm = new Isotherm(context.engine, context.sample.cell, model, flat, sites);
  try {
    await recordElasticEstimates(context);
    await followPath(
      context,
      isotherm,
      await context.timed('solid', () => stateRecorder(context, skeleton, isotherm)),
      path,
    );
  } finally {
    isotherm.dispose();
    skeleton.solver.dispose();
  }
}
