import { pressureAt } from '../../../../lbm/equation-of-state.ts';
import { Fluid } from '../../../../lbm/fluid.ts';
import type { FluidModel } from '../../../../lbm/model.ts';
import { startFluid } from '../../../../lbm/start.ts';
import { measureFluid } from '../../../../lbm/tune.ts';
import type { Check, VerificationCase, VerifyContext } from '../../case.ts';
import { flatModel } from './models.ts';

const STEPS_PER_READING = 50;

/** A quarter of a cylindrical drop. It rings for long, so the second half of the run is averaged. */
async function laplaceCheck(
  { engine, full, checkpoint }: VerifyContext,
  label: string,
  untuned: FluidModel,
): Promise<Check> {
  const [edge, radius, steps] = full ? [96, 64, 24_000] : [56, 38, 8000];
  const { model, flat } = measureFluid(engine, untuned);
  const fluid = new Fluid(
    engine,
    { size: [edge, edge, 1], faces: 'mirror', phase: new Uint8Array(edge ** 2) },
    model,
    flat.liquidDensity,
  );
  const tensions: number[] = [];
  try {
    startFluid(fluid, flat, { seed: 0, background: 'vapor', drops: [{ center: [0, 0, 0], radius }] });
    while (fluid.steps < steps) {
      fluid.advance(STEPS_PER_READING);
      await checkpoint();
      if (2 * fluid.steps <= steps) continue;
      const density = fluid.toGrid('density', 0);
      const [inside, outside] = [density[0], density[edge ** 2 - 1]];
      const area = density.reduce((total, value) => total + (value - outside) / (inside - outside), 0);
      tensions.push(
        (pressureAt(model.eos, inside) - pressureAt(model.eos, outside)) * Math.sqrt((4 * area) / Math.PI),
      );
    }
  } finally {
    fluid.dispose();
  }
  const reference = tensions.reduce((a, b) => a + b) / tensions.length;
  return { label, measured: flat.surfaceTension, reference, kind: 'relative', tolerance: 0.03 };
}

export const laplace: VerificationCase = {
  name: 'laplace',
  summary: "The surface tension from the stress integral, against Laplace's law on a drop, for every forcing",
  async run(context) {
    const fluids: [string, FluidModel][] = [
      ['velocity shift, 0.585 Tc', flatModel('Carnahan-Starling', 0.585, 'velocity-shift')],
      ['velocity shift, 0.8 Tc, τ = 1.2', flatModel('Carnahan-Starling', 0.8, 'velocity-shift', 1.2)],
      ['exact difference, 0.7 Tc, τ = 0.8', flatModel('Carnahan-Starling', 0.7, 'exact-difference', 0.8)],
      ['Guo, 0.85 Tc, τ = 0.8', flatModel('Carnahan-Starling', 0.85, 'guo', 0.8)],
      ['Li, Peng-Robinson, 0.8 Tc, MRT, τ = 0.7', flatModel('Peng-Robinson', 0.8, 'li', 0.7, 'mrt')],
    ];
    const checks: Check[] = [];
    for (const [label, model] of fluids) checks.push(await laplaceCheck(context, label, model));
    return checks;
  },
};
