import { type Vec3, voxelAt } from '../geometry/grid.ts';
import { flag, less, load, select } from '../kernel/expression.ts';
import { defineKernel, sum } from '../kernel/kernel.ts';
import type { Launch } from '../kernel/workspace.ts';
import type { Exchange, Fluid } from './fluid.ts';
import type { NodeValues } from './pore-lattice.ts';
import { PADDING_BIT } from './pore-layout.ts';

/** The density left the range of the equation of state. */
export class Diverged extends Error {
  override readonly name = 'Diverged';

  constructor(
    readonly voxel: Vec3,
    readonly step: number,
  ) {
    super(`The fluid diverged at voxel (${voxel.join(', ')}) in step ${step}.`);
  }
}

/** Advances a fluid and throws `Diverged` if it fails. */
export class DivergenceWatch {
  private readonly backUp: () => NodeValues;
  private readonly countFailures: Launch;

  constructor(private readonly fluid: Fluid) {
    this.backUp = fluid.bindCopy(fluid.stateNames);
    // The potential is a square root that turns to NaN on either side of the range.
    const failed = select(flag('flags', PADDING_BIT), 0, select(less(0, load('potential')), 0, 1));
    this.countFailures = fluid.onNodes(
      defineKernel('failures', fluid.model.precision, [sum('nodes', failed)]),
    );
  }

  advance(steps: number, exchange?: Exchange): void {
    const { fluid } = this;
    const before = { ...this.backUp(), steps: fluid.steps, wallDensity: fluid.wallDensity };
    fluid.advance(steps, exchange);
    if (this.countFailures().nodes === 0) return;
    // NaN spreads two voxels in a step, so replay the steps to see where it began.
    fluid.restore(before);
    for (let step = 0; step < steps && this.countFailures().nodes === 0; step++) fluid.advance(1, exchange);
    const voxel = fluid.findVoxel('potential', (potential) => !(potential > 0));
    throw new Diverged(voxelAt(fluid.cell.size, voxel ?? 0), fluid.steps);
  }
}
