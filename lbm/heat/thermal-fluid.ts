/** A fluid and a temperature field that drive each other through the equation of state. */
import { PORE, voxelAt } from '../../geometry/grid.ts';
import type { Engine } from '../../kernel/engine.ts';
import {
  add,
  clamp,
  constant,
  div,
  flag,
  less,
  load,
  mul,
  param,
  select,
  sub,
} from '../../kernel/expression.ts';
import { defineKernel, type RealArray, type Scalars, store, sum } from '../../kernel/kernel.ts';
import { RunList } from '../../kernel/runs.ts';
import type { Launch, Workspace } from '../../kernel/workspace.ts';
import { Diverged } from '../divergence.ts';
import type { Exchange, FluidSnapshot } from '../fluid.ts';
import { haloKernel } from '../halo.ts';
import { PADDING_BIT, type PoreLayout } from '../pore-layout.ts';
import type { MeasuredFluid } from '../tune.ts';
import { Conduction, substepsFor } from './conduction.ts';
import { distanceOutside, type Enclosure } from './enclosure.ts';
import type { HeatModel } from './model.ts';
import { entropyOf } from './thermodynamics.ts';
import { transportKernel } from './transport.ts';
import { followLiquid, HeatedFluid } from './wall-pull.ts';

export interface ThermalSnapshot {
  readonly fluid: FluidSnapshot;
  readonly warming: RealArray;
  readonly wallTemperature?: number;
}

/** The density that a holding layer gains for each unit of pressure that it lacks. Twice this would ring. */
const HOLDING_RATE = 1;
/** Vapor that needs more sub-steps than this gets more heat capacity instead. */
const MOST_VAPOR_SUBSTEPS = 6;
/**
 * The conductivity turns from the vapor's to the liquid's over this stretch of the entropy of condensation. It lies on
 * the vapor's side, because latent heat drawn from a layer that hardly conducts would chill it.
 */
const BLEND = { from: 0.1, to: 0.4 } as const;
const STEPS_PER_CHECK = 50;

/** Row 0 is a slot of the fluid, and row 1 the same voxel in the conduction's fields. */
function pairedRuns({ voxelOfSlot }: PoreLayout, conduction: Conduction): RunList {
  const runs = new RunList(2);
  for (let slot = 0; slot < voxelOfSlot.length; slot++) {
    if (voxelOfSlot[slot] < 0) continue;
    const [first, index] = [slot, conduction.indexOf(voxelOfSlot[slot])];
    while (
      voxelOfSlot[slot + 1] >= 0 &&
      conduction.indexOf(voxelOfSlot[slot + 1]) === index + slot + 1 - first
    )
      slot++;
    runs.add(slot + 1 - first, [first, index]);
  }
  return runs;
}

export class ThermalFluid {
  readonly fluid: HeatedFluid;
  readonly substeps: number;
  private readonly workspace: Workspace;
  private readonly conduction: Conduction;
  private readonly exchange: Exchange | undefined;
  private readonly params: Scalars;
  private readonly launch: Readonly<
    Record<'transport' | 'toGrid' | 'entropy' | 'temperature' | 'failures', Launch>
  >;
  private readonly fromGrid: readonly Launch[];
  private readonly updateWalls: () => void;

  /** Starts full of liquid, at the isotherm's temperature. After changing the density, call `setTemperature`. */
  constructor(
    engine: Engine,
    readonly enclosure: Enclosure,
    readonly measured: MeasuredFluid,
    readonly heat: HeatModel,
  ) {
    const { model, flat } = measured;
    const { precision, eos } = model;
    const { heatCapacity, conductivity } = heat;
    const heated = { ...model, localTemperature: load('temperature') };
    const fluid = new HeatedFluid(engine, enclosure.cell, heated, flat.liquidDensity);
    this.fluid = fluid;
    this.workspace = engine.workspace();
    const lanes = engine.lanes(precision);
    this.conduction = new Conduction(
      this.workspace,
      precision,
      lanes,
      enclosure,
      heat.faces,
      eos.temperature,
    );
    this.params = { heatCapacity, ...conductivity };
    this.substeps = this.chooseSubsteps();
    this.exchange = this.holdOuterPressure();
    this.fillSolid();

    fluid.field('entropy');
    const [warming, nextEntropy, released, density] = ['warming', 'nextEntropy', 'released', 'density'].map(
      (name) => fluid.field(name),
    );
    const { resistance, capacity, warmings } = this.conduction;
    const pairs = this.workspace.domain(pairedRuns(fluid.layout, this.conduction));
    const onGrid = { row: 1 };
    const [ofLiquid, ofVapor] = [flat.liquidDensity, flat.vaporDensity].map((value) =>
      constant(entropyOf(eos, flat.liquidDensity, value)),
    );
    const condensed = div(sub(ofVapor, load('nextEntropy')), ofVapor - ofLiquid);
    const wet = clamp(div(sub(condensed, BLEND.from), BLEND.to - BLEND.from), 0, 1);
    const conducts = add(param('vapor'), mul(wet, sub(param('liquid'), param('vapor'))));
    const toGrid = defineKernel('toGrid', precision, [
      store('resistance', div(0.5, conducts), onGrid),
      store('capacity', mul(param('heatCapacity'), load('density')), onGrid),
      store('gridReleased', load('released'), onGrid),
    ]);
    const fromGrid = defineKernel('fromGrid', precision, [store('warming', load('gridWarming', onGrid))]);
    this.fromGrid = warmings.map((gridWarming) =>
      this.workspace.bind(fromGrid, pairs, { warming, gridWarming }),
    );
    const isSound = select(less(0, load('potential')), select(less(0, load('temperature')), 1, 0), 0);
    const gridReleased = this.conduction.released;
    this.launch = {
      transport: fluid.onNodes(transportKernel(fluid, flat.liquidDensity)),
      toGrid: this.workspace.bind(toGrid, pairs, {
        density,
        nextEntropy,
        released,
        resistance,
        capacity,
        gridReleased,
      }),
      entropy: fluid.onNodes(
        defineKernel('entropy', precision, [
          store('nextEntropy', entropyOf(eos, flat.liquidDensity, load('density'))),
        ]),
      ),
      temperature: fluid.onNodes(
        defineKernel('temperature', precision, [
          store('temperature', add(param('temperature'), load('warming'))),
          store('entropy', load('nextEntropy')),
        ]),
        haloKernel(precision, ['warming', 'entropy']),
      ),
      failures: fluid.onNodes(
        defineKernel('failures', precision, [
          sum('nodes', select(flag('flags', PADDING_BIT), 0, sub(1, isSound))),
        ]),
      ),
    };
    this.updateWalls = followLiquid(fluid, flat);
    this.setTemperature(() => eos.temperature);
  }

  setTemperature(temperatureAt: (voxel: number) => number): void {
    const { conduction, fluid } = this;
    for (let voxel = 0; voxel < fluid.cell.phase.length; voxel++)
      conduction.warming[conduction.indexOf(voxel)] = temperatureAt(voxel) - fluid.model.eos.temperature;
    this.launch.entropy();
    this.takeTemperature();
  }

  /** On the whole enclosure. */
  temperature(): Float32Array {
    const { conduction, fluid } = this;
    const { warming } = conduction;
    return new Float32Array(fluid.cell.phase.length).map(
      (_, voxel) => fluid.model.eos.temperature + warming[conduction.indexOf(voxel)],
    );
  }

  /** Throws `Diverged`. */
  advance(steps: number): void {
    const before = this.save();
    this.takeSteps(steps);
    if (this.launch.failures().nodes === 0) return;
    // NaN spreads fast, so replay the steps to see where it began.
    this.restore(before);
    for (let step = 0; step < steps && this.launch.failures().nodes === 0; step++) this.takeSteps(1);
    const { fluid } = this;
    const [potential, temperature] = [fluid.field('potential'), fluid.field('temperature')];
    const voxel = fluid.layout.voxelOfSlot.find(
      (index, slot) => index >= 0 && !(potential[slot] > 0 && temperature[slot] > 0),
    );
    throw new Diverged(voxelAt(fluid.cell.size, voxel ?? 0), fluid.steps);
  }

  save(): ThermalSnapshot {
    const { fluid, conduction } = this;
    const { wallTemperature } = fluid;
    return { fluid: fluid.save(['nextEntropy']), warming: conduction.warming.slice(), wallTemperature };
  }

  restore({ fluid, warming, wallTemperature }: ThermalSnapshot): void {
    this.fluid.wallTemperature = wallTemperature;
    this.fluid.restore(fluid);
    this.conduction.warming.set(warming);
    this.takeTemperature();
  }

  dispose(): void {
    this.workspace.dispose();
    this.fluid.dispose();
  }

  private takeSteps(steps: number): void {
    const { fluid, launch, params } = this;
    for (let step = 0; step < steps; step++) {
      fluid.advance(1, this.exchange);
      launch.transport(params);
      launch.toGrid(params);
      this.conduction.advance(this.substeps);
      this.takeTemperature();
      if (fluid.steps % STEPS_PER_CHECK === 0) this.updateWalls();
    }
  }

  private takeTemperature(): void {
    this.fromGrid[this.conduction.current]();
    this.launch.temperature();
    this.fluid.updatePotential();
  }

  private chooseSubsteps(): number {
    const { conductivity, heatCapacity, solidCapacity } = this.heat;
    const { liquidDensity, vaporDensity } = this.measured.flat;
    const [liquid, vapor, solid] = [
      conductivity.liquid / (heatCapacity * liquidDensity),
      conductivity.vapor / (heatCapacity * vaporDensity),
      this.fluid.layout.hasWalls ? conductivity.solid / solidCapacity : 0,
    ].map((diffusivity) => substepsFor(this.enclosure, diffusivity));
    return Math.max(liquid, solid, vapor <= MOST_VAPOR_SUBSTEPS ? vapor : 1);
  }

  private holdOuterPressure(): Exchange | undefined {
    const { fluid, enclosure, heat } = this;
    if (!heat.faces.some((face) => face?.open)) return undefined;
    const uptake = fluid.field('uptake');
    fluid.layout.voxelOfSlot.forEach((voxel, slot) => {
      if (voxel >= 0 && distanceOutside(enclosure, voxelAt(fluid.cell.size, voxel)) > enclosure.clearance)
        uptake[slot] = 1;
    });
    return { reservoirPressure: heat.outerPressure, rate: HOLDING_RATE, leastDensity: 0, growth: 0 };
  }

  private fillSolid(): void {
    const { conduction, heat } = this;
    this.fluid.cell.phase.forEach((phase, voxel) => {
      if (phase === PORE) return;
      conduction.resistance[conduction.indexOf(voxel)] = 0.5 / heat.conductivity.solid;
      conduction.capacity[conduction.indexOf(voxel)] = heat.solidCapacity;
    });
  }
}
