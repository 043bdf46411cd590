import { type VoxelCell, voxelCount } from '../geometry/grid.ts';
import type { Engine } from '../kernel/engine.ts';
import { constant, load } from '../kernel/expression.ts';
import {
  defineKernel,
  type Fields,
  type Kernel,
  type RealArray,
  type Scalars,
  store,
} from '../kernel/kernel.ts';
import { flatten } from '../kernel/program.ts';
import type { Domain, Launch, Workspace } from '../kernel/workspace.ts';
import { haloKernel } from './halo.ts';
import { MOMENTUM, potentialOf, pseudopotential, type Setting } from './interaction.ts';
import { endsAtEquilibrium, type FluidModel, paramsOf } from './model.ts';
import { momentScheme } from './moment-scheme.ts';
import { populationScheme } from './population-scheme.ts';
import { layOutPores, type PoreLayout } from './pore-layout.ts';
import type { Scheme } from './scheme.ts';
import { bindWettingWalls } from './wetting-walls.ts';

/** Mass that the fluid trades with a reservoir in each step. */
export interface Exchange {
  /** The pressure that each node relaxes toward, at `rate` times its value in the field `uptake`. */
  readonly reservoirPressure: number;
  readonly rate: number;
  readonly filmDepth: number;
  readonly filmSuction: number;
  /** Thinner fluid trades nothing. */
  readonly leastDensity: number;
  /** The fraction by which every node grows. */
  readonly growth: number;
}

export interface FluidSnapshot {
  readonly steps: number;
  readonly wallDensity: number;
  /** A value for each pore voxel, in the order of the grid. So it does not depend on the layout. */
  readonly fields: Readonly<Record<string, RealArray>>;
}

/** A one-component fluid in the pores of a cell, in lattice units. */
export class Fluid {
  readonly layout: PoreLayout;
  readonly setting: Setting;
  readonly scheme: Scheme;
  /** The density of the bulk liquid, as walls take it to be. One that wets perfectly pulls as that liquid would. */
  wallDensity: number;
  steps = 0;
  private readonly params: Scalars;
  private readonly workspace: Workspace;
  private readonly nodes: Domain;
  private readonly ghosts: Domain;
  private readonly flags: Int32Array;
  private readonly reals = new Map<string, RealArray>();
  private readonly launches = new Map<string, Launch>();
  /** Sets the ψ of walls that have a contact angle, from the fluid next to them. */
  private readonly wetWalls: Launch | undefined;

  /** Starts at rest at `density`, which is the walls' density too. */
  constructor(
    engine: Engine,
    readonly cell: VoxelCell,
    readonly model: FluidModel,
    density: number,
  ) {
    const layout = layOutPores(
      cell,
      model.lattice,
      engine.lanes(model.precision),
      model.wetting !== undefined,
    );
    this.workspace = engine.workspace();
    this.nodes = this.workspace.domain(layout.nodes);
    this.ghosts = this.workspace.domain(layout.ghosts);
    this.flags = this.workspace.integers(layout.slots);
    this.flags.set(layout.flags);
    this.layout = { ...layout, flags: this.flags };
    this.wallDensity = density;
    this.setting = { ...model, hasWalls: layout.hasWalls };
    this.scheme = endsAtEquilibrium(model) ? momentScheme(this.setting) : populationScheme(this.setting);
    this.params = paramsOf(model);
    for (const name of [...this.stateNames, ...this.scheme.post]) this.field(name);
    if (model.localTemperature !== undefined) this.field('temperature').fill(model.eos.temperature);
    this.field('density').fill(density);
    if (model.wetting && layout.walls.slots.length > 0)
      this.wetWalls = bindWettingWalls(
        this.workspace,
        cell,
        layout,
        model,
        model.wetting,
        Object.fromEntries(this.reals),
      );
    this.updatePotential();
  }

  /** The fields that a step starts from. */
  get stateNames(): string[] {
    return ['density', 'potential', ...MOMENTUM, ...this.scheme.state];
  }

  get wallPotential(): number {
    const { substance, temperature } = this.model.eos;
    return constant(pseudopotential(substance, this.wallDensity, temperature));
  }

  /** A value for each slot of the layout. A new name gives a new field of zeros. */
  field(name: string): RealArray {
    const field = this.reals.get(name) ?? this.workspace.reals(this.model.precision, this.layout.slots);
    this.reals.set(name, field);
    return field;
  }

  /**
   * Binds a kernel to the pore nodes, to the fields made so far and to the model's parameters.
   * `halo` then copies its results to the ghosts.
   */
  onNodes(kernel: Kernel, halo?: Kernel): Launch {
    const launch = this.bind(kernel, halo);
    // Walls are set just before they are read, so they are no part of the state.
    const readsWalls = (): boolean =>
      flatten(kernel, this.fields()).accesses.some(
        ({ field, row, dx }) => field === 'potential' && (row !== 0 || dx !== 0),
      );
    const wetWalls = this.wetWalls && readsWalls() ? this.wetWalls : undefined;
    return (more) => {
      const params = this.allParams(more);
      wetWalls?.(params);
      return launch(params);
    };
  }

  advance(steps: number, exchange?: Exchange): void {
    const collide = this.collision(exchange !== undefined);
    const stream = this.once('stream', () =>
      this.bind(this.scheme.stream, haloKernel(this.model.precision, ['potential'])),
    );
    const params = this.allParams({ ...exchange });
    for (let step = 0; step < steps; step++) {
      this.wetWalls?.(params);
      collide(params);
      stream(params);
    }
    this.steps += steps;
  }

  /** Makes `scheme.leaving` hold for the present state. It leaves that state as it is. */
  collide(): void {
    const params = this.allParams();
    this.wetWalls?.(params);
    this.collision(false)(params);
  }

  /** Gives each pore voxel a new density. Where that differs from the old one, the fluid comes to rest. */
  setDensity(densityAt: (voxel: number, old: number) => number): void {
    const { voxelOfSlot } = this.layout;
    const density = this.field('density');
    const motion = [...MOMENTUM, ...this.scheme.state].map((name) => this.field(name));
    for (let slot = 0; slot < density.length; slot++) {
      if (voxelOfSlot[slot] < 0) continue;
      const value = densityAt(voxelOfSlot[slot], density[slot]);
      if (value === density[slot]) continue;
      density[slot] = value;
      for (const component of motion) component[slot] = 0;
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

  /** The state, and any more fields that the caller keeps between steps. */
  save(more: readonly string[] = []): FluidSnapshot {
    const { voxelOfSlot } = this.layout;
    const fields = [...this.stateNames, ...more].map((name) => [
      name,
      this.field(name).filter((_, slot) => voxelOfSlot[slot] >= 0),
    ]);
    return { steps: this.steps, wallDensity: this.wallDensity, fields: Object.fromEntries(fields) };
  }

  restore({ steps, wallDensity, fields }: FluidSnapshot): void {
    const { voxelOfSlot } = this.layout;
    const { precision } = this.model;
    for (const [name, values] of Object.entries(fields)) {
      const field = this.field(name);
      for (let slot = 0, node = 0; slot < field.length; slot++)
        if (voxelOfSlot[slot] >= 0) field[slot] = values[node++];
    }
    this.onNodes(defineKernel('nothing', precision, []), haloKernel(precision, Object.keys(fields)))();
    this.steps = steps;
    this.wallDensity = wallDensity;
  }

  dispose(): void {
    this.workspace.dispose();
  }

  /** Call this after writing to `density` or `temperature`. */
  updatePotential(): void {
    const { precision } = this.model;
    const kernel = (): Kernel =>
      defineKernel('potential', precision, [store('potential', potentialOf(this.model, load('density')))]);
    this.once('potential', () => this.onNodes(kernel(), haloKernel(precision, ['potential'])))();
  }

  private collision(exchange: boolean): Launch {
    return this.once(exchange ? 'exchange' : 'collide', () =>
      this.bind(this.scheme.collide(exchange), this.scheme.halo),
    );
  }

  private allParams(more: Scalars = {}): Scalars {
    return { ...this.params, wallDensity: this.wallDensity, wallPotential: this.wallPotential, ...more };
  }

  private bind(kernel: Kernel, halo?: Kernel): Launch {
    return this.workspace.bind(
      kernel,
      this.nodes,
      this.fields(),
      halo && { kernel: halo, domain: this.ghosts },
    );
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
