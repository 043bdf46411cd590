/** The drying study: the six elastic solves, and then for each state the fluid, its loads and the shrinkage. */
import { type Coupling, createCoupling } from '../../../coupling/coupling.ts';
import { wallForces } from '../../../coupling/shrinkage.ts';
import type { SolidFields, Voigt } from '../../../fem/solver.ts';
import { chooseDryingPath } from '../../../lbm/choose-path.ts';
import { Diverged } from '../../../lbm/divergence.ts';
import { carnahanStarling } from '../../../lbm/equation-of-state.ts';
import { type FlatInterface, measureFlatInterface } from '../../../lbm/flat-interface.ts';
import { Isotherm } from '../../../lbm/isotherm.ts';
import { D3Q19 } from '../../../lbm/lattice.ts';
import type { FluidModel } from '../../../lbm/moment-kernels.ts';
import { resolutionOf } from '../../../lbm/resolution.ts';
import { findEntrySites } from '../../../lbm/vapor-entry.ts';
import type { FluidState, Target } from '../../../lbm/verdict.ts';
import { type Units, unitsFor } from '../../lattice-units.ts';
import type { StateResult } from '../../results.ts';
import { RunError } from '../../run-error.ts';
import type { StudyContext } from '../context.ts';
import { recordElasticEstimates } from '../estimates.ts';
import { homogenizeSkeleton, type Skeleton } from '../skeleton.ts';
import { doubtAbout } from './doubts.ts';
import { fluidFields, interfaceFields } from './fields.ts';
import { branchesOf, targetsOf } from './path.ts';
import { capillarityOf, stateResult } from './state-result.ts';

const STAGE = 'States';
/** How long a state is expected to take, for the progress bar. */
const USUAL_STEPS = 3000;

const WARMEST_SHARP = 0.9;

interface Setup {
  readonly context: StudyContext;
  readonly skeleton: Skeleton;
  readonly isotherm: Isotherm;
  readonly coupling: Coupling;
  readonly units: Units;
}

function divergenceError(error: Diverged, where: string): RunError {
  return new RunError(
    `${where}: ${error.message} Try a higher fluid.reducedTemperature, states that lie closer together, or geometry.refine.`,
    { cause: error },
  );
}

async function measureFluid(context: StudyContext, model: FluidModel): Promise<FlatInterface> {
  try {
    const flat = await context.timed('fluid', () => measureFlatInterface(context.engine, model));
    const { liquidDensity, vaporDensity, surfaceTension } = flat;
    await context.record({ lattice: { liquidDensity, vaporDensity, surfaceTension } });
    return flat;
  } catch (error) {
    throw error instanceof Diverged ? divergenceError(error, 'At a flat interface') : error;
  }
}

async function settle(
  { context, isotherm }: Setup,
  target: Target,
  index: number,
  count: number,
): Promise<FluidState> {
  const { fluid } = isotherm;
  const start = fluid.steps;
  try {
    return await context.timed('fluid', () =>
      isotherm.settle(target, context.case.solver.maxSteps, (steps, { saturation }) => {
        const detail = `state ${index} (${index + 1} of ${count}), step ${steps}, saturation ${saturation.toFixed(3)}`;
        context.report({ stage: STAGE, done: (index + Math.tanh(steps / USUAL_STEPS)) / count, detail });
        return context.checkpoint();
      }),
    );
  } catch (error) {
    throw error instanceof Diverged ? divergenceError(error, `State ${index}`) : error;
  } finally {
    context.countNodeUpdates((fluid.steps - start) * fluid.layout.poreNodes);
  }
}

async function deform(
  { context, skeleton }: Setup,
  index: number,
  strain: Voigt,
  forces: Float64Array,
): Promise<SolidFields> {
  const fields = await context.timed('solid', () =>
    skeleton.solver.deform(strain, forces, context.checkpoint),
  );
  if (!fields.converged)
    context.warn(
      `The solid's fields of state ${index} did not converge. Its shrinkage does not depend on them.`,
    );
  return fields;
}

async function recordState(
  setup: Setup,
  state: FluidState,
  branch: StateResult['branch'],
  isLast: boolean,
): Promise<void> {
  const { context, isotherm, coupling, units } = setup;
  const fraction = isotherm.liquidFraction();
  const coupled = await context.timed('solid', () =>
    coupling.couple({ fraction, saturation: state.saturation, onlyFilms: state.shortfall === 'onlyFilms' }),
  );
  const result = stateResult({
    state,
    coupled,
    homogenized: setup.skeleton.homogenized,
    units,
    load: context.case.load,
    earlier: context.results().states ?? [],
  });
  const index = await context.recordState({ branch, ...result });
  if (!context.wantsFields(isLast)) return;
  const capillarity = capillarityOf(state, units);
  const strain = result.strain ?? result.shrinkage;
  const forces = wallForces(coupled.loads, capillarity);
  await context.writeFields(index, {
    fluid: fluidFields(isotherm.fluid, fraction, state.vaporPressure, units),
    interfaces: interfaceFields(coupling.shape, coupled, capillarity, units),
    solid: strain ? await deform(setup, index, strain, forces) : undefined,
  });
}

async function followPath(
  setup: Setup,
  targets: readonly Target[],
  stopWhenUnresolved: boolean,
): Promise<void> {
  const { context, isotherm, units } = setup;
  const branches = branchesOf(targets);
  for (const [index, target] of targets.entries()) {
    const state = await settle(setup, target, index, targets.length);
    const doubt = doubtAbout(index, target, state, units, isotherm.limits.resolved);
    if (doubt) context.warn(doubt);
    const isLast = index === targets.length - 1 || (stopWhenUnresolved && state.shortfall !== null);
    await recordState(setup, state, branches[index], isLast);
    if (isLast) break;
    await context.checkpoint();
  }
  context.report({ stage: STAGE, done: 1 });
}

export async function drying(context: StudyContext): Promise<void> {
  const { fluid, path, solver } = context.case;
  const { cell, voxel } = context.sample;
  if (voxel === null) throw new Error('A drying case always has a voxel size');
  const model = {
    lattice: D3Q19,
    eos: carnahanStarling(fluid.reducedTemperature),
    precision: solver.precision,
  };
  if (fluid.reducedTemperature > WARMEST_SHARP) {
    context.warn(
      `Above fluid.reducedTemperature ${WARMEST_SHARP} interfaces are so wide that capillary pressures can be over 10 % off. The default is sharper.`,
    );
  }
  const flat = await measureFluid(context, model);
  const units = unitsFor(fluid.liquid, voxel, flat.surfaceTension);
  const { smallestRadius, thickestFilm } = resolutionOf(flat);
  const sites = findEntrySites(cell, path.entry, smallestRadius);
  if (sites.entry !== path.entry) {
    context.warn(
      'No pore that could hold a resolved meniscus reaches a face, so vapor starts in the largest pore.',
    );
  }
  const given = targetsOf(path, units);
  const targets = given ?? chooseDryingPath(cell, flat, sites);
  if (!given && targets.length === 1) {
    context.warn(
      'Even the widest pore is too narrow for a resolved meniscus, so the sample stays full. Raise geometry.refine.',
    );
  }

  const skeleton = await homogenizeSkeleton(context);
  if (skeleton.homogenized.compliance === null) {
    context.warn(
      'Some strain meets no resistance in this skeleton, so its shrinkage is undefined and is left empty.',
    );
  }
  const isotherm = new Isotherm(context.engine, cell, model, flat, sites);
  try {
    await recordElasticEstimates(context);
    const coupling = await context.timed('solid', () =>
      createCoupling(cell, skeleton.solver, skeleton.homogenized.biot, {
        thickestFilm,
        membrane: context.case.coupling.membrane,
        porosity: context.results().geometry.porosity,
        size: context.sample.mesh?.size,
      }),
    );
    await followPath({ context, skeleton, isotherm, coupling, units }, targets, given === undefined);
  } finally {
    isotherm.dispose();
    skeleton.solver.dispose();
  }
}
