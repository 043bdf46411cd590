import { type VoxelCell, voxelCount } from '../geometry/grid.ts';
import type { Engine } from '../kernel/engine.ts';
import { constant, load } from '../kernel/expression.ts';
import { defineKernel, type Fields, type Kernel, type RealArray, store } from '../kernel/kernel.ts';
import type { Domain, Launch, Workspace } from '../kernel/workspace.ts';
import { pseudopotential } from './equation-of-state.ts';
import {
  collideKernel,
  type FluidModel,
  haloKernel,
  MOMENTUM,
  POST_SCALARS,
  streamKernel,
  VELOCITY,
} from './moment-kernels.ts';
import { layOutPores, type PoreLayout } from './pore-layout.ts';

/** Mass that the fluid trades with a reservoir in each step. */
export interface Exchange {
  /** The pressure that each node relaxes toward, at `rate` times its value in the field `uptake`. */
  readonly reservoirPressure: number;
  readonly rate: number;
  /** Thinner fluid trades nothing. */
  readonly leastDensity: number;
  /** The fraction by which every node grows. */
  readonly growth: number;
}

/** A one-component fluid in the pores of a cell, in lattice units. */
export class Fluid {
  readonly layout: PoreLayout;
  /** The density of the fluid that walls pull like. That of the liquid wets them perfectly. */
  wallDensity: number;
  steps = 0;
  private readonly workspace: Workspace;
  private readonly nodes: Domain;
  private readonly ghosts: Domain;
  private readonly flags: Int32Array;
  private readonly reals = new Map<string, RealArray>();
  private readonly launches = new Map<string, Launch>();

  /** Starts at rest at `density`, which is the walls' density too. */
  constructor(
    engine: Engine,
    readonly cell: VoxelCell,
    readonly model: FluidModel,
    density: number,
  ) {
    const layout = layOutPores(cell, model.lattice, engine.lanes(model.precision));
    this.workspace = engine.workspace();
    this.nodes = this.workspace.domain(layout.nodes);
    this.ghosts = this.workspace.domain(layout.ghosts);
    this.flags = this.workspace.integers(layout.slots);
    this.flags.set(layout.flags);
    this.layout = { ...layout, flags: this.flags };
    this.wallDensity = density;
    for (const name of [...MOMENTUM, ...VELOCITY, ...POST_SCALARS, 'potential']) this.field(name);
    this.field('density').fill(density);
    this.updatePotential();
  }

  get wallPotential(): number {
    return constant(pseudopotential(this.model.eos, this.wallDensity));
  }

  /** A value for each slot of the layout. A new name gives a new field of zeros. */
  field(name: string): RealArray {
    const field = this.reals.get(name) ?? this.workspace.reals(this.model.precision, this.layout.slots);
    this.reals.set(name, field);
    return field;
  }

  /** Binds a kernel to the pore nodes and to the fields made so far. `halo` then copies its results to the ghosts. */
  onNodes(kernel: Kernel, halo?: Kernel): Launch {
    return this.workspace.bind(
      kernel,
      this.nodes,
      this.fields(),
      halo && { kernel: halo, domain: this.ghosts },
    );
  }

  advance(steps: number, exchange?: Exchange): void {
    const { model, layout } = this;
    const collide = this.once(exchange ? 'exchange' : 'collide', () =>
      this.onNodes(
        collideKernel(model, layout.hasWalls, exchange !== undefined),
        haloKernel(model.precision, POST_SCALARS, VELOCITY),
      ),
    );
    const stream = this.once('stream', () =>
      this.onNodes(streamKernel(model, layout.hasWalls), haloKernel(model.precision, ['potential'])),
    );
    const params = { ...exchange, wallPotential: this.wallPotential };
    for (let step = 0; step < steps; step++) {
      collide(params);
      stream();
    }
    this.steps += steps;
  }

  /** Gives each pore voxel a new density. Where that differs from the old one, the fluid comes to rest. */
  setDensity(densityAt: (voxel: number, old: number) => number): void {
    const { voxelOfSlot } = this.layout;
    const density = this.field('density');
    const momentum = MOMENTUM.map((name) => this.field(name));
    for (let slot = 0; slot < density.length; slot++) {
      if (voxelOfSlot[slot] < 0) continue;
      const value = densityAt(voxelOfSlot[slot], density[slot]);
      if (value === density[slot]) continue;
      density[slot] = value;
      for (const component of momentum) component[slot] = 0;
    }
    this.updatePotential();
  }

  /** A field on the whole voxel grid. */
  toGrid(name: string, inSolid: number): Float32Array {
    const { voxelOfSlot } = this.layout;
    const field = this.field(name);
    const grid = new Float32Array(voxelCount(this.cell.size)).fill(inSolid);
    for (let slot = 0; slot < field.length; slot++)
      if (voxelOfSlot[slot] >= 0) grid[voxelOfSlot[slot]] = field[slot];
    return grid;
  }

  dispose(): void {
    this.workspace.dispose();
  }

  private updatePotential(): void {
    const { eos, precision } = this.model;
    this.once('potential', () =>
      this.onNodes(
        defineKernel('potential', precision, [store('potential', pseudopotential(eos, load('density')))]),
        haloKernel(precision, ['potential']),
      ),
    )();
  }

  private fields(): Fields {
    return { ...Object.fromEntries(this.reals), flags: this.flags };
  }

  private once(name: string, bind: () => Launch): Launch {
    const launch = this.launches.get(name) ?? bind();
    this.launches.set(name, launch);
    return launch;
  }
}
