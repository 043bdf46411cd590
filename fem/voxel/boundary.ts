/**
 * The faces of the cell. With periodic faces, a displacement is repeated on the high face, and a force
 * is gathered on the low one. So the plain dot product of the two counts every node once.
 */
import type { Faces } from '../../geometry/grid.ts';
import { add, mul, param } from '../../kernel/expression.ts';
import { defineKernel, type RealArray, type Statement, store } from '../../kernel/kernel.ts';
import { RunList } from '../../kernel/runs.ts';
import type { Domain, Launch } from '../../kernel/workspace.ts';
import { isHeld, type Symmetry } from '../symmetry.ts';
import { COMPONENTS, loadVector, type Machine, type NodeGrid } from './node-grid.ts';

const [LOW, HIGH] = [{ row: 0 }, { row: 1 }];
const [low, high] = [loadVector('v', LOW), loadVector('v', HIGH)];

export class Boundary {
  private readonly facePairs: readonly Domain[];

  constructor(
    private readonly machine: Machine,
    private readonly grid: NodeGrid,
    private readonly faces: Faces,
  ) {
    this.facePairs = COMPONENTS.map((axis) => machine.workspace.domain(facePair(grid, axis)));
  }

  /** Completes a displacement before elements read it. */
  bindSpread(displacement: RealArray): () => void {
    if (this.faces === 'mirror') return () => {};
    const launches = this.bind('spread', displacement, (c) => [store(`v${c}`, low[c], HIGH)]);
    return () => {
      for (const launch of launches) launch();
    };
  }

  /** Completes a force after elements added to it. */
  bindGather(force: RealArray): (symmetry: Symmetry) => void {
    if (this.faces === 'periodic') {
      const launches = this.bind('gather', force, (c) => [
        store(`v${c}`, add(low[c], high[c]), LOW),
        store(`v${c}`, 0, HIGH),
      ]);
      return () => {
        for (const launch of launches) launch();
      };
    }
    const launches = this.bind('hold', force, (c) => [
      store(`v${c}`, mul(param(`free${c}`), low[c]), LOW),
      store(`v${c}`, mul(param(`free${c}`), high[c]), HIGH),
    ]);
    return (symmetry) => {
      for (const axis of COMPONENTS) {
        const [free0, free1, free2] = COMPONENTS.map((c) => (isHeld(symmetry, axis, c) ? 0 : 1));
        launches[axis]({ free0, free1, free2 });
      }
    };
  }

  /** One launch for each axis. Taken in turn, they serve edges and corners too. */
  private bind(name: string, vector: RealArray, statementsOf: (component: number) => Statement[]): Launch[] {
    const { workspace, precision } = this.machine;
    const kernel = defineKernel(name, precision, COMPONENTS.flatMap(statementsOf));
    return this.facePairs.map((domain) => workspace.bind(kernel, domain, this.grid.fields({ v: vector })));
  }
}

function facePair(grid: NodeGrid, axis: number): RunList {
  const [nx, ny, nz] = grid.size.map((n, a) => (a === axis ? 1 : n + 1));
  const across = grid.size[axis] * grid.strides[axis];
  const runs = new RunList(2, axis === 0 ? 1024 : 8192);
  for (let z = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) runs.add(nx, [grid.index(0, y, z), grid.index(0, y, z) + across]);
  }
  return runs;
}
