/**
 * The scheme for any τ and forcing. A node keeps the nonequilibrium part of each moving population. A collision
 * relaxes that toward the forcing's excess stress, and adds it to the equilibrium at the shifted velocity.
 */
import { add, div, dot, type Expr, load, max, mul, select, sub } from '../kernel/expression.ts';
import { defineKernel, type Kernel, store } from '../kernel/kernel.ts';
import { linkHalo } from './halo.ts';
import {
  endsInWall,
  excessStress,
  interactionForce,
  localTau,
  MOMENTUM,
  postDensity,
  potentialOf,
  type Setting,
  shiftedVelocity,
  totalForce,
} from './interaction.ts';
import type { Lattice } from './lattice.ts';
import { neighbor } from './pore-layout.ts';
import type { Scheme } from './scheme.ts';

type Tensor = readonly (readonly Expr[])[];

const AXES = [0, 1, 2];
const rest = (link: number): string => `nonequilibrium${link}`;
const post = (link: number): string => `post${link}`;
const tensor = (component: (a: number, b: number) => Expr): Tensor =>
  AXES.map((a) => AXES.map((b) => component(Math.min(a, b), Math.max(a, b))));
const trace = (stress: Tensor): Expr => add(...AXES.map((a) => stress[a][a]));

function equilibrium(
  { velocities, wholeWeights, denominator }: Lattice,
  density: Expr,
  velocity: readonly Expr[],
): Expr[] {
  const still = sub(1, mul(1.5, dot(velocity, velocity)));
  return velocities.map((c, k) => {
    const along = dot(c, velocity);
    return mul(wholeWeights[k] / denominator, density, add(still, mul(along, add(3, mul(4.5, along)))));
  });
}

/** The populations that carry a stress, and no mass or momentum. */
function populationsOf({ velocities, wholeWeights, denominator }: Lattice, stress: Tensor): Expr[] {
  return velocities.map((c, k) => {
    const alongLink = dot(
      AXES.flatMap((a) => AXES.map((b) => c[a] * c[b])),
      stress.flat(),
    );
    return mul((4.5 * wholeWeights[k]) / denominator, sub(alongLink, div(trace(stress), 3)));
  });
}

/** What a collision leaves of the nonequilibrium. */
function relaxed(setting: Setting): Expr[] {
  const { lattice } = setting;
  const { ofForce, ofInteraction } = excessStress(setting);
  const [force, pull] = [totalForce(setting), interactionForce(setting)];
  const excess = tensor((a, b) =>
    add(mul(ofForce, force[a], force[b]), mul(ofInteraction, pull[a], pull[b])),
  );
  const kept = sub(1, div(1, localTau(setting)));
  const before = lattice.velocities.map((_, k) => (k === 0 ? 0 : load(rest(k))));
  if (setting.relaxation?.collision !== 'mrt') {
    return populationsOf(lattice, excess).map((target, k) => add(target, mul(kept, sub(before[k], target))));
  }
  // The shear stress relaxes at 1/τ, the pressure at no more than 1, and all higher moments at 1.
  const stress = tensor((a, b) =>
    sub(
      dot(
        lattice.velocities.map((c) => c[a] * c[b]),
        before,
      ),
      excess[a][b],
    ),
  );
  const spanned = AXES.map((a) => (lattice.velocities.some((c) => c[a] !== 0) ? 1 : 0));
  const moreOfPressure = mul(sub(max(kept, 0), kept), div(trace(stress), add(...spanned)));
  return populationsOf(
    lattice,
    tensor((a, b) =>
      add(excess[a][b], mul(kept, stress[a][b]), a === b ? mul(spanned[a], moreOfPressure) : 0),
    ),
  );
}

function collideKernel(setting: Setting, exchange: boolean): Kernel {
  const density = postDensity(setting, exchange);
  const left = relaxed(setting);
  const populations = equilibrium(setting.lattice, density, shiftedVelocity(setting));
  return defineKernel('collide', setting.precision, [
    store('postDensity', density),
    ...populations.map((population, k) => store(post(k), add(population, left[k]))).slice(1),
  ]);
}

/** Pulls the populations, with half-way bounce-back at walls. */
function streamKernel(setting: Setting): Kernel {
  const { lattice, hasWalls } = setting;
  const { velocities, opposite } = lattice;
  const arriving = opposite.map((back, k) =>
    k === 0
      ? 0
      : select(endsInWall(back, hasWalls), load(post(back)), load(post(k), neighbor(velocities[back]))),
  );
  // What one node gains on a link, the other loses to the bit.
  const gains = opposite.slice(1).map((back) => sub(arriving[opposite[back]], load(post(back))));
  const density = add(load('postDensity'), add(...gains));
  const momentum = AXES.map((axis) =>
    dot(
      velocities.map((c) => c[axis]),
      arriving,
    ),
  );
  const inverse = div(1, density);
  const balanced = equilibrium(
    lattice,
    density,
    momentum.map((component) => mul(component, inverse)),
  );
  return defineKernel('stream', setting.precision, [
    store('density', density),
    store('potential', potentialOf(setting, density)),
    ...momentum.map((component, axis) => store(MOMENTUM[axis], component)),
    ...arriving.map((population, k) => store(rest(k), sub(population, balanced[k]))).slice(1),
  ]);
}

export function populationScheme(setting: Setting): Scheme {
  const links = [...setting.lattice.velocities.keys()].slice(1);
  return {
    state: links.map(rest),
    post: ['postDensity', ...links.map(post)],
    collide: (exchange) => collideKernel(setting, exchange),
    halo: defineKernel('halo', setting.precision, linkHalo(setting.lattice, post)),
    stream: streamKernel(setting),
    leaving: (link) => load(post(link)),
  };
}
