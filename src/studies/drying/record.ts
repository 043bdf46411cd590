/** From a settled fluid to a state's results and files. */
import { stressOf } from '../../../coupling/coupling.ts';
import { wallForces } from '../../../coupling/shrinkage.ts';
import type { SolidFields, Voigt } from '../../../fem/solver.ts';
import type { Isotherm } from '../../../lbm/isotherm.ts';
import type { FluidState } from '../../../lbm/verdict.ts';
import type { StateResult } from '../../results.ts';
import type { StudyContext } from '../context.ts';
import { couplingFor } from '../coupling.ts';
import { latticeLoadReader } from '../lattice-loads.ts';
import { phaseArrays } from '../phase-arrays.ts';
import type { Skeleton } from '../skeleton.ts';
import { interfaceFields } from './fields.ts';
import { capillarityOf, stateResult } from './state-result.ts';

export type StateRecorder = (
  state: FluidState,
  branch: StateResult['branch'],
  isLast: boolean,
) => Promise<void>;

/** Link forces fade on wall whose film is thin. Beyond this share of such wall they are well short. */
const MOST_FILM_FOR_LINKS = 0.1;

export function stateRecorder(context: StudyContext, skeleton: Skeleton, isotherm: Isotherm): StateRecorder {
  const { solver, homogenized } = skeleton;
  const { cell, mesh } = context.sample;
  const { units } = context.fluid;
  const { slabs } = isotherm.fluid;
  const { loads } = context.case.coupling;
  const coupling = couplingFor(context, skeleton);
  const readLinks =
    loads === 'links' ? latticeLoadReader(isotherm.fluid, coupling.shape, units, solver.slabs) : undefined;

  async function deform(index: number, strain: Voigt, forces: Float64Array): Promise<SolidFields> {
    const fields = await context.timed('solid', () => solver.deform(strain, forces, context.checkpoint));
    if (!fields.converged)
      context.warn(
        `The solid's fields of state ${index} did not converge. Its shrinkage does not depend on them.`,
      );
    return fields;
  }

  return async (state, branch, isLast) => {
    const fraction = isotherm.liquidFraction();
    const coupled = await context.timed('solid', () =>
      coupling.couple({
        fraction,
        slabs,
        saturation: state.saturation,
        onlyFilms: state.shortfall === 'onlyFilms',
      }),
    );
    const links = readLinks?.(state.vaporPressure);
    const { share } = coupled.film;
    const [onFilm, points] = slabs.ranks.sum([share.reduce((a, b) => a + b, 0), share.length]);
    if (links && onFilm > MOST_FILM_FOR_LINKS * points) {
      context.warn(
        'Much of the wall is dry or holds only a film, and link forces miss its tension. coupling.loads: interfaces is truer there.',
      );
    }
    const prestress = links && stressOf(solver, mesh ?? cell, links.load);
    const result = stateResult({
      state,
      coupled,
      prestress,
      homogenized,
      units,
      load: context.case.load,
      earlier: context.results().states ?? [],
    });
    context.showLiquid(context.results().states?.length ?? 0, fraction, slabs);
    const index = await context.recordState({ branch, ...result });
    if (!context.wantsFields(isLast)) return;

    const capillarity = capillarityOf(state, units);
    const strain = result.strain ?? result.shrinkage;
    await context.writeFields(index, {
      slabs,
      fluid: phaseArrays(isotherm.fluid, fraction, state.vaporPressure, units),
      interfaces: interfaceFields(coupling.shape, coupled, capillarity, units, links?.traction()),
      solid: strain
        ? await deform(index, strain, links?.load.forces ?? wallForces(coupled.loads, capillarity))
        : undefined,
    });
  };
}
