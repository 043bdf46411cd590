/** Measures a fluid by letting a flat interface settle. The forcing shifts these figures, so none is tabulated. */
import type { Engine } from '../kernel/engine.ts';
import { DivergenceWatch } from './divergence.ts';
import { liquidDensityAt, pressureAt, spinodalDensity } from './equation-of-state.ts';
import { Fluid } from './fluid.ts';
import { type FluidModel, STORED_SPEED } from './moment-kernels.ts';

export interface FlatInterface {
  readonly liquidDensity: number;
  readonly vaporDensity: number;
  readonly pressure: number;
  readonly surfaceTension: number;
  /** The w of the closest profile tanh(2x / w), in voxels. */
  readonly width: number;
}

const LENGTH = 64;
const STEPS_PER_CHECK = 2000;
const MOST_STEPS = 200_000;

/** The density at a depth below an interface. */
export function interfaceProfile(liquid: number, vapor: number, width: number, depth: number): number {
  return vapor + ((liquid - vapor) * (1 + Math.tanh((2 * depth) / width))) / 2;
}

/**
 * γ = ∫ (P_nn − P_tt) dn, with the full stress P = Σ fₖ cₖ cₖ − (ψ/2) Σ wₖ ψ(x + cₖ) cₖ cₖ after the collision.
 * Its first sum holds ρu², the stress that the forcing adds. Eq. 30 of Adia et al. (2021) leaves that out.
 */
function stressIntegral(fluid: Fluid): number {
  const { velocities, wholeWeights, denominator } = fluid.model.lattice;
  const [density, potential, speed] = ['density', 'potential', 'ux'].map((name) => fluid.toGrid(name, 0));
  let tension = 0;
  for (let x = 1; x < LENGTH - 1; x++) {
    const pull = velocities.reduce(
      (total, [cx, cy], k) => total + wholeWeights[k] * potential[x + cx] * (cx * cx - cy * cy),
      0,
    );
    tension += density[x] * (speed[x] / STORED_SPEED) ** 2 - (potential[x] * pull) / (2 * denominator);
  }
  return tension;
}

function settle(engine: Engine, model: FluidModel, position: number): FlatInterface {
  const { eos } = model;
  const spinodal = spinodalDensity(eos);
  const liquid = Math.max(liquidDensityAt(eos, 0), spinodal + 0.55 * (spinodal - eos.criticalDensity));
  const vapor = eos.criticalDensity * Math.exp((-2 * (liquid - eos.criticalDensity)) / eos.criticalDensity);
  const fluid = new Fluid(
    engine,
    { size: [LENGTH, 1, 1], faces: 'mirror', phase: new Uint8Array(LENGTH) },
    model,
    liquid,
  );
  try {
    fluid.setDensity((x) => interfaceProfile(liquid, vapor, 5, position - x));
    const watch = new DivergenceWatch(fluid);
    let density = fluid.toGrid('density', 0);
    for (let change = 1; change > 1e-5 && fluid.steps < MOST_STEPS; ) {
      const before = density;
      watch.advance(STEPS_PER_CHECK);
      density = fluid.toGrid('density', 0);
      change = Math.max(...density.map((value, x) => Math.abs(value / before[x] - 1)));
    }
    const [liquidDensity, vaporDensity] = [density[0], density[LENGTH - 1]];
    const jump = liquidDensity - vaporDensity;
    return {
      liquidDensity,
      vaporDensity,
      pressure: pressureAt(eos, vaporDensity),
      surfaceTension: stressIntegral(fluid),
      width: density.reduce(
        (total, value) => total + (4 * (value - vaporDensity) * (liquidDensity - value)) / jump ** 2,
        0,
      ),
    };
  } finally {
    fluid.dispose();
  }
}

/** The vapor density swings by up to 2 % as an interface crosses a voxel. Two, half a voxel apart, cancel that. */
export function measureFlatInterface(engine: Engine, model: FluidModel): FlatInterface {
  const [a, b] = [0, 0.5].map((shift) =>
    settle(engine, { ...model, precision: 'double' }, LENGTH / 2 + shift),
  );
  const mean = (key: keyof FlatInterface): number => (a[key] + b[key]) / 2;
  return {
    liquidDensity: mean('liquidDensity'),
    vaporDensity: mean('vaporDensity'),
    pressure: mean('pressure'),
    surfaceTension: mean('surfaceTension'),
    width: mean('width'),
  };
}
