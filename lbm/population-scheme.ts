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
const next = (link: number): string => `next${link}`;
const tensor = (component: (a: number, b: number) => Expr): Tensor =>
  AXES.map((a) => AXES.map((b) => component(Math.min(a, b), Math.max(a, b))));
const trace = (stress: Tensor): Expr => add(...AXES.map((a) => stress[a][a]));

/** The density, the momentum and the momentum flux beyond ρ c_s². They fix a set of populations. */
interface Moments {
  readonly density: Expr;
  readonly momentum: readonly Expr[];
  readonly flux: Tensor;
}

/** The nonequilibrium is `populations` less those of `less`. The two are kept apart, as moments combine cheaply. */
interface Nonequilibrium {
  readonly populations: readonly Expr[];
  readonly less: Moments;
}

const NOTHING: Moments = { density: 0, momentum: [0, 0, 0], flux: tensor(() => 0) };

function equilibrium(density: Expr, momentum: readonly Expr[], velocity: readonly Expr[]): Moments {
  return { density, momentum, flux: tensor((a, b) => mul(momentum[a], velocity[b])) };
}

function populationsOf({ velocities, wholeWeights, denominator }: Lattice, moments: Moments): Expr[] {
  const { density, momentum, flux } = moments;
  const still = sub(density, mul(1.5, trace(flux)));
  return velocities.map((c, k) => {
    const weight = wholeWeights[k] / denominator;
    const normal = AXES.map((a) => mul(c[a] * c[a], mul(4.5 * weight, flux[a][a])));
    const shear = AXES.map((a) => mul(c[a] * c[(a + 1) % 3], mul(9 * weight, flux[a][(a + 1) % 3])));
    const odd = AXES.map((a) => mul(c[a], mul(3 * weight, momentum[a])));
    return add(add(mul(weight, still), ...normal, ...shear), add(...odd));
  });
}

const moment = ({ velocities }: Lattice, populations: readonly Expr[], ...axes: number[]): Expr =>
  dot(
    velocities.map((c) => axes.reduce((product, axis) => product * c[axis], 1)),
    populations,
  );

function collided(setting: Setting, density: Expr, { populations, less }: Nonequilibrium): Expr[] {
  const { lattice } = setting;
  const velocity = shiftedVelocity(setting);
  const target = equilibrium(
    density,
    velocity.map((component) => mul(density, component)),
    velocity,
  );
  const { ofForce, ofInteraction } = excessStress(setting);
  const [force, pull] = [totalForce(setting), interactionForce(setting)];
  const excess = tensor((a, b) =>
    add(mul(ofForce, force[a], force[b]), mul(ofInteraction, pull[a], pull[b])),
  );
  const kept = sub(1, div(1, localTau(setting)));
  const withFlux = (more: (a: number, b: number) => Expr): Tensor =>
    tensor((a, b) => add(target.flux[a][b], excess[a][b], more(a, b)));
  if (setting.relaxation?.collision !== 'mrt') {
    return populationsOf(lattice, {
      density: sub(density, mul(kept, less.density)),
      momentum: AXES.map((a) => sub(target.momentum[a], mul(kept, less.momentum[a]))),
      flux: withFlux((a, b) => mul(-1, kept, add(excess[a][b], less.flux[a][b]))),
    }).map((population, k) => add(population, mul(kept, populations[k])));
  }
  // The shear stress relaxes at 1/τ, the pressure at no more than 1, and all higher moments at 1.
  const spanned = AXES.map((a) => (lattice.velocities.some((c) => c[a] !== 0) ? 1 : 0));
  const stress = tensor((a, b) =>
    sub(
      moment(lattice, populations, a, b),
      add(excess[a][b], less.flux[a][b], a === b ? mul(spanned[a] / 3, less.density) : 0),
    ),
  );
  const moreOfPressure = mul(sub(max(kept, 0), kept), div(trace(stress), add(...spanned)));
  const flux = withFlux((a, b) =>
    add(mul(kept, stress[a][b]), a === b ? mul(spanned[a], moreOfPressure) : 0),
  );
  return populationsOf(lattice, { ...target, flux });
}

function collideKernel(setting: Setting, exchange: boolean, before: Nonequilibrium, target = post): Kernel {
  const density = postDensity(setting, exchange);
  const populations = collided(setting, density, before);
  return defineKernel('collide', setting.precision, [
    store('postDensity', density),
    ...populations.map((population, k) => store(target(k), population)).slice(1),
  ]);
}

export function populationScheme(setting: Setting): Scheme {
  const { lattice, hasWalls, precision } = setting;
  const { velocities, opposite } = lattice;
  const links = [...velocities.keys()].slice(1);
  // Populations are pulled, with half-way bounce-back at walls.
  const arriving = opposite.map((back, k) =>
    k === 0
      ? 0
      : select(endsInWall(back, hasWalls), load(post(back)), load(post(k), neighbor(velocities[back]))),
  );
  // What one node gains on a link, the other loses to the bit.
  const gains = links.map((k) => sub(arriving[k], load(post(opposite[k]))));
  const density = add(load('postDensity'), add(...gains));
  const momentum = AXES.map((axis) => moment(lattice, arriving, axis));
  const balancedAt = (at: Expr, flow: readonly Expr[]): Moments =>
    equilibrium(
      at,
      flow,
      flow.map((component) => mul(component, div(1, at))),
    );
  const balanced = populationsOf(lattice, balancedAt(density, momentum));
  const moments = [
    store('density', density),
    store('potential', potentialOf(setting, density)),
    ...momentum.map((component, axis) => store(MOMENTUM[axis], component)),
  ];
  const stream = defineKernel('stream', precision, [
    ...moments,
    ...links.map((k) => store(rest(k), sub(arriving[k], balanced[k]))),
  ]);
  const stored = { populations: [0, ...links.map((k) => load(rest(k)))], less: NOTHING };
  const streamed = {
    populations: arriving,
    less: balancedAt(
      load('density'),
      MOMENTUM.map((field) => load(field)),
    ),
  };
  return {
    state: links.map(rest),
    post: ['postDensity', ...links.map(post)],
    collide: (exchange) => collideKernel(setting, exchange, stored),
    halo: defineKernel('halo', precision, linkHalo(lattice, setting.hasMirrors, post)),
    stream,
    fused: {
      moments: defineKernel('moments', precision, moments),
      step: (exchange) => collideKernel(setting, exchange, streamed, next),
      halo: defineKernel('halo', precision, linkHalo(lattice, setting.hasMirrors, next)),
      populations: links.map(post),
      next: links.map(next),
    },
    leaving: (link) => load(post(link)),
  };
}
