import { onTestFinished } from 'vitest';
import type { ElasticSolver, MeshFields, Stiffness } from '../../fem/solver.ts';
import { createTetraSolver, type TetraSolverOptions } from '../../fem/tetra/solver.ts';
import type { MeshCell } from '../../geometry/mesh/mesh-cell.ts';
import { engineFor } from '../support/engines.ts';

/** A solver that lasts as long as the test. */
export async function tetraSolverFor(
  mesh: MeshCell,
  materials: readonly Stiffness[],
  options: TetraSolverOptions = { tolerance: 1e-9 },
  backend = 'wasm',
  threads = 1,
): Promise<ElasticSolver<MeshFields>> {
  const solver = createTetraSolver(await engineFor(backend, threads), mesh, materials, options);
  onTestFinished(() => solver.dispose());
  return solver;
}
