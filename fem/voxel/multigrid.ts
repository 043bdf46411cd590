/**
 * A geometric multigrid V-cycle. Coarse grids are isotropic bricks with averaged moduli. The smoother
 * converges by construction, so the cycle is symmetric and positive definite for any microstructure.
 */
import type { Faces, Vec3 } from '../../geometry/grid.ts';
import { add, dot, load, mul, param } from '../../kernel/expression.ts';
import { defineKernel, type RealArray, type Statement, store, sum } from '../../kernel/kernel.ts';
import { contiguous } from '../../kernel/runs.ts';
import type { Launch } from '../../kernel/workspace.ts';
import { chebyshevSteps } from '../chebyshev.ts';
import type { Symmetry } from '../symmetry.ts';
import { Boundary } from './boundary.ts';
import { coarsenAxis, coarsenModuli } from './coarsening.ts';
import { isotropicMedium, type Medium, type Moduli } from './medium.ts';
import { COMPONENTS, loadVector, type Machine, NodeGrid } from './node-grid.ts';
import { bindProduct } from './operator.ts';
import { bindProlongation, bindRestriction } from './transfer.ts';
import { bindTranslationFilter } from './translation.ts';

export interface Level {
  readonly grid: NodeGrid;
  readonly faces: Faces;
  readonly boundary: Boundary;
  readonly medium: Medium;
  readonly moduli: Moduli;
  /** No less than the largest eigenvalue of the matrix of the element with this index and position. */
  eigenvalueBound(element: number, x: number, y: number, z: number): number;
}

export interface CycleVectors {
  readonly force: RealArray;
  readonly displacement: RealArray;
  readonly scratch: RealArray;
}

/** Sets `displacement` to about K⁻¹ `force`, and returns their dot product. */
export type Cycle = (symmetry: Symmetry) => number;

/** Smoothing steps before and after the correction, by depth. They cost little on coarse grids. */
const DEGREES = [1, 3, 8];

export function bindMultigrid(machine: Machine, finest: Level, vectors: CycleVectors): Cycle {
  const widths = finest.grid.size.map((n) => Array<number>(n).fill(1));
  return bindCycle(machine, finest, vectors, widths, 0);
}

function bindCycle(
  machine: Machine,
  level: Level,
  vectors: CycleVectors,
  widths: readonly (readonly number[])[],
  depth: number,
): Cycle {
  const { grid, boundary } = level;
  const { displacement, scratch } = vectors;
  const { start, relax, reload, finish } = bindRelaxation(machine, level, vectors);
  const steps = chebyshevSteps(DEGREES[Math.min(depth, DEGREES.length - 1)]);
  const spread = boundary.bindSpread(displacement);
  const product = bindProduct(machine, level.medium, grid.fields({ u: displacement, f: scratch }));
  const gather = boundary.bindGather(scratch);
  const updateResidual = (symmetry: Symmetry): void => {
    spread();
    product();
    gather(symmetry);
  };
  const correct =
    Math.max(...grid.size) > 2 ? bindCoarseCorrection(machine, level, vectors, widths, depth) : null;

  return (symmetry) => {
    start({ step: steps[0] });
    for (const step of steps.slice(1)) {
      updateResidual(symmetry);
      relax({ step });
    }
    if (correct) {
      updateResidual(symmetry);
      correct(symmetry);
      reload();
    }
    for (const step of steps.slice(1)) {
      updateResidual(symmetry);
      relax({ step });
    }
    updateResidual(symmetry);
    return finish({ step: steps[0] }).work;
  };
}

/** Adds the coarser grids' answer to the residual in `scratch` to `displacement`. */
function bindCoarseCorrection(
  machine: Machine,
  fine: Level,
  { displacement, scratch }: CycleVectors,
  fineWidths: readonly (readonly number[])[],
  depth: number,
): (symmetry: Symmetry) => void {
  const axes = fineWidths.map(coarsenAxis);
  const widths = axes.map((axis) => axis.widths);
  const size: Vec3 = [widths[0].length, widths[1].length, widths[2].length];
  const grid = new NodeGrid(size, machine.lanes);
  const level = coarseLevel(
    machine,
    grid,
    fine.faces,
    coarsenModuli(machine, fine.grid, grid, axes, fine.moduli),
    widths,
  );
  const vector = (): RealArray => machine.workspace.reals(machine.precision, 3 * grid.length);
  const coarse: CycleVectors = { force: vector(), displacement: vector(), scratch: vector() };
  const pair = { fine: fine.grid, coarse: grid, axes };
  const restrict = bindRestriction(machine, pair, scratch, coarse.force);
  const gather = level.boundary.bindGather(coarse.force);
  const cycle = bindCycle(machine, level, coarse, widths, depth + 1);
  const spread = level.boundary.bindSpread(coarse.displacement);
  const prolong = bindProlongation(machine, pair, coarse.displacement, displacement);
  const filter =
    fine.faces === 'periodic' && depth === 0
      ? bindTranslationFilter(machine, grid, level.moduli.shear, coarse)
      : null;
  return (symmetry) => {
    restrict();
    gather(symmetry);
    filter?.balanceForce();
    cycle(symmetry);
    filter?.centerDisplacement();
    spread();
    prolong();
  };
}

function coarseLevel(
  machine: Machine,
  grid: NodeGrid,
  faces: Faces,
  moduli: Moduli,
  widths: readonly (readonly number[])[],
): Level {
  const widest = Math.max(...widths.map((axis) => axis.reduce((a, b) => Math.max(a, b))));
  // An axis that is down to one element would make ever flatter bricks, which defeat a point smoother.
  // What varies across it is smoothed on finer grids, so here the bricks may count as thicker.
  const inverseWidths = widths.map((axis) =>
    axis.length > 1 ? axis.map((width) => 1 / width) : [faces === 'periodic' ? 0 : 1 / widest],
  );
  const [alongX, alongY, alongZ] = inverseWidths.map((axis) => axis.map((inverse) => inverse ** 2));
  return {
    grid,
    faces,
    boundary: new Boundary(machine, grid, faces),
    medium: isotropicMedium(machine, grid, moduli, inverseWidths),
    moduli,
    eigenvalueBound: (element, x, y, z) =>
      (Math.max(moduli.lame[element], 0) * (alongX[x] + alongY[y] + alongZ[z])) / 2 +
      moduli.shear[element] * Math.max(alongX[x], alongY[y], alongZ[z]),
  };
}

/** Steps of u += step D⁻¹ r. Most also reload `scratch` with the force, from which K u is taken next. */
function bindRelaxation(
  machine: Machine,
  level: Level,
  { force, displacement, scratch }: CycleVectors,
): Record<'start' | 'relax' | 'reload' | 'finish', Launch> {
  const { workspace, precision } = machine;
  const fields = {
    ...level.grid.fields({ f: force, u: displacement, r: scratch }),
    inverse: inverseDiagonal(machine, level),
  };
  const domain = workspace.domain(contiguous(level.grid.length));
  const bind = (name: string, statements: readonly Statement[]): Launch =>
    workspace.bind(defineKernel(name, precision, statements), domain, fields);
  const [f, u, r] = ['f', 'u', 'r'].map((name) => loadVector(name));
  const scale = mul(param('step'), load('inverse'));
  const relaxed = COMPONENTS.map((c) => add(u[c], mul(scale, r[c])));
  const update = COMPONENTS.map((c) => store(`u${c}`, relaxed[c]));
  const reload = COMPONENTS.map((c) => store(`r${c}`, f[c]));
  return {
    start: bind('start', [...COMPONENTS.map((c) => store(`u${c}`, mul(scale, f[c]))), ...reload]),
    relax: bind('relax', [...update, ...reload]),
    reload: bind('reload', reload),
    finish: bind('finish', [...update, sum('work', dot(f, relaxed))]),
  };
}

/** D sums the eigenvalue bounds of the elements at a node, so that D⁻¹ K has no eigenvalue above 1. */
function inverseDiagonal({ workspace, precision }: Machine, level: Level): RealArray {
  const { grid } = level;
  const diagonal = workspace.reals(precision, grid.length);
  const [nx, ny, nz] = grid.size;
  const next = (i: number, n: number): number => (level.faces === 'periodic' && i + 1 === n ? 0 : i + 1);
  const line = new Float64Array(nx + 1);
  for (let z = 0; z < nz; z++) {
    for (let y = 0; y < ny; y++) {
      line.fill(0);
      for (let x = 0, element = grid.index(0, y, z); x < nx; x++, element++) {
        const bound = level.eigenvalueBound(element, x, y, z);
        line[x] += bound;
        line[next(x, nx)] += bound;
      }
      for (let corner = 0; corner < 4; corner++) {
        const row = grid.index(0, corner & 1 ? next(y, ny) : y, corner & 2 ? next(z, nz) : z);
        for (let x = 0; x <= nx; x++) diagonal[row + x] += line[x];
      }
    }
  }
  for (let node = 0; node < diagonal.length; node++)
    if (diagonal[node] > 0) diagonal[node] = 1 / diagonal[node];
  return diagonal;
}
