/**
 * The pseudopotential model at τ = 1, with velocity-shift forcing (Adia et al. 2021, Eqs. 1-11).
 * At τ = 1 a collision ends at equilibrium, so a node needs its density and momentum and no populations.
 * `collide` finds the shifted velocity; `stream` rebuilds the neighbors' equilibria and sums them.
 */
import {
  add,
  type Condition,
  div,
  dot,
  type Expr,
  flag,
  less,
  load,
  max,
  mul,
  neg,
  param,
  select,
  sqrt,
  sub,
} from '../kernel/expression.ts';
import { defineKernel, type Kernel, type Precision, store } from '../kernel/kernel.ts';
import { type EquationOfState, pseudopotential } from './equation-of-state.ts';
import type { Lattice } from './lattice.ts';
import { MIRROR_BIT, neighbor } from './pore-layout.ts';

export interface FluidModel {
  readonly lattice: Lattice;
  readonly eos: EquationOfState;
  readonly precision: Precision;
}

export const MOMENTUM = ['jx', 'jy', 'jz'] as const;
/** These hold √4.5 u, which turns c·u (3 + 4.5 c·u) into v (√2 + v). */
export const STORED_SPEED = Math.sqrt(4.5);
export const VELOCITY = ['ux', 'uy', 'uz'] as const;
/** What a collision leaves for the neighbors, besides the velocity: ρ, and ρ (1 − 3u²/2). */
export const POST_SCALARS = ['postDensity', 'postStill'] as const;

export function endsInWall(link: number, hasWalls: boolean): Condition {
  return hasWalls && flag('flags', link);
}

/** Σ wₖ cₖ vₖ, for each axis. */
function firstMoment({ velocities, wholeWeights, denominator }: Lattice, values: readonly Expr[]): Expr[] {
  return [0, 1, 2].map((axis) =>
    div(
      dot(
        velocities.map((c, k) => c[axis] * wholeWeights[k]),
        values,
      ),
      denominator,
    ),
  );
}

/** ψ at the end of each link. A wall pulls as fluid of potential `wallPotential` would. */
function linkPotentials(lattice: Lattice, hasWalls: boolean): Expr[] {
  return lattice.velocities.map((c, k) =>
    select(k > 0 && endsInWall(k, hasWalls), param('wallPotential'), load('potential', neighbor(c))),
  );
}

/**
 * u = (j + F) / ρ, with F = ψ Σ wₖ ψ(x + cₖ) cₖ, capped at u² = 1/3. Up to there no population is negative, and
 * so no density can become so. Settled interfaces stay well below it; only thin vapor that suddenly faces a
 * wall or liquid is pulled harder.
 */
function shiftedVelocity(lattice: Lattice, hasWalls: boolean): Expr[] {
  const momentum = firstMoment(lattice, linkPotentials(lattice, hasWalls)).map((pull, axis) =>
    add(load(MOMENTUM[axis]), mul(load('potential'), pull)),
  );
  const inverse = div(1, max(load('density'), sqrt(mul(3, dot(momentum, momentum)))));
  return momentum.map((component) => mul(component, inverse));
}

/**
 * The stress normal to an interface at rest: ρ/3 + ρu² − ψ²/6 − ψ∇²ψ/12. In the bulk it is the equation of
 * state. Unlike that, it stays close to the liquid's pressure through the liquid side of an interface.
 */
export function normalPressure(lattice: Lattice, hasWalls: boolean): Expr {
  const velocity = shiftedVelocity(lattice, hasWalls);
  const potential = load('potential');
  const around = div(dot(lattice.wholeWeights, linkPotentials(lattice, hasWalls)), lattice.denominator);
  const kinetic = mul(load('density'), add(1 / 3, dot(velocity, velocity)));
  return add(kinetic, mul(potential, sub(div(potential, 3), div(around, 2))));
}

/**
 * With `exchange`, a node gains `rate` × its `uptake` × the amount by which its pressure falls short of
 * `reservoirPressure`, and all nodes grow at the rate `growth`.
 */
export function collideKernel(
  { lattice, precision }: FluidModel,
  hasWalls: boolean,
  exchange: boolean,
): Kernel {
  const density = load('density');
  const velocity = shiftedVelocity(lattice, hasWalls);
  const shortfall = sub(param('reservoirPressure'), normalPressure(lattice, hasWalls));
  // `uptake` is some steps old. A node that has turned to vapor since must not be drained below zero.
  const uptake = select(less(density, param('leastDensity')), 0, load('uptake'));
  const gain = add(mul(param('rate'), uptake, shortfall), mul(param('growth'), density));
  const postDensity = add(density, exchange ? gain : 0);
  return defineKernel('collide', precision, [
    ...VELOCITY.map((field, axis) => store(field, mul(STORED_SPEED, velocity[axis]))),
    store('postDensity', postDensity),
    store('postStill', sub(postDensity, mul(1.5, postDensity, dot(velocity, velocity)))),
  ]);
}

/** Pulls the populations, with half-way bounce-back at walls. */
export function streamKernel({ lattice, eos, precision }: FluidModel, hasWalls: boolean): Kernel {
  const { velocities, wholeWeights, denominator, opposite } = lattice;

  const before = load('postDensity');

  /**
   * fₖ / wₖ = ρ (1 − 3u²/2) + ρ c·u (3 + 9 c·u / 2), as it leaves a neighbor, less this node's own first term.
   * Working on that small difference keeps rounding from creating mass.
   */
  function leaving(link: number, from: number): Expr {
    const at = neighbor(velocities[from]);
    const along = dot(
      velocities[link],
      VELOCITY.map((field) => load(field, at)),
    );
    const still = from === 0 ? 0 : sub(load('postStill', at), load('postStill'));
    return add(still, mul(load('postDensity', at), along, add(Math.SQRT2, along)));
  }

  const arriving = opposite.map((back, k) =>
    k === 0 ? 0 : select(endsInWall(back, hasWalls), leaving(back, 0), leaving(k, back)),
  );
  const own = VELOCITY.map((field) => load(field));
  const departing = mul(denominator / 3, before, dot(own, own));
  const density = add(before, div(sub(dot(wholeWeights, arriving), departing), denominator));
  return defineKernel('stream', precision, [
    ...firstMoment(lattice, arriving).map((momentum, axis) => store(MOMENTUM[axis], momentum)),
    store('density', density),
    store('potential', pseudopotential(eos, density)),
  ]);
}

/** Copies fields to the ghosts. A mirror image turns the normal component of the vector around. */
export function haloKernel(
  precision: Precision,
  scalars: readonly string[],
  vector: readonly string[] = [],
): Kernel {
  const source = (field: string): Expr => load(field, { row: 1 });
  return defineKernel('halo', precision, [
    ...scalars.map((field) => store(field, source(field))),
    ...vector.map((field, axis) =>
      store(field, select(flag('flags', MIRROR_BIT + axis), neg(source(field)), source(field))),
    ),
  ]);
}
