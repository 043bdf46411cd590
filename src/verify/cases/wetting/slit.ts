import { Isotherm } from '../../../../lbm/isotherm.ts';
import { findEntrySites } from '../../../../lbm/vapor-entry.ts';
import type { FluidState } from '../../../../lbm/verdict.ts';
import type { Check, VerificationCase, VerifyContext } from '../../case.ts';
import { DEGREE, type Trial, trials, wettingFluid } from './fluids.ts';
import { cellWhere } from './sessile-drop.ts';

/** In interface widths. The calibration's channel is 20 wide. The films at 0° narrow a slit, so that one is wider. */
const WIDTH = { partial: 12, perfect: 32 } as const;
/** At 0° a fast meniscus leaves a thick film behind, which takes far longer to drain than a state lasts. */
const SLOW_PATH = Array.from({ length: 12 }, (_, n) => 0.61 - 0.005 * n);
const MOST_STEPS = 40_000;

/** Drains half a slit from one end. */
async function slitCheck({ engine, checkpoint }: VerifyContext, trial: Trial): Promise<Check> {
  const [name, degrees] = trial;
  const { model, flat } = wettingFluid(engine, trial);
  const half = Math.round(((degrees === 0 ? WIDTH.perfect : WIDTH.partial) * flat.width) / 2);
  const [length, path] = degrees === 0 ? [2 * half, SLOW_PATH] : [4 * half, [0.5]];
  const cell = cellWhere([length, half + 2, 1], 'mirror', ([, y]) => y > half);
  const balls = [{ center: [0, 0, 0.5], radius: half }] as const;
  const isotherm = new Isotherm(engine, cell, model, flat, {
    ...findEntrySites(cell, 'largest-pore', 0),
    balls,
  });
  try {
    const states: FluidState[] = [];
    for (const saturation of path) states.push(await isotherm.settle({ saturation }, MOST_STEPS, checkpoint));
    const { capillaryPressure, converged } = states[states.length - 1];
    return {
      label: `${name}, ${degrees}°, w = ${2 * half}: p_c w / 2γ`,
      measured:
        converged && capillaryPressure !== null
          ? (capillaryPressure * half) / flat.surfaceTension
          : Number.NaN,
      reference: Math.cos(degrees * DEGREE),
      kind: 'relative',
      tolerance: 0.05,
    };
  } finally {
    isotherm.dispose();
  }
}

export const slitPressure: VerificationCase = {
  name: 'slit-pressure',
  summary: 'The capillary pressure at which a slit drains, against 2γ cos θ / w',
  async run(context) {
    const checks: Check[] = [];
    for (const trial of context.full ? trials([0, 20, 40, 60, 120, 140]) : trials([0, 60, 140], [60, 120]))
      checks.push(await slitCheck(context, trial));
    return checks;
  },
};
