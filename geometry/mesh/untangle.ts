import type { Vec3 } from '../grid.ts';
import type { MeshCell } from './mesh-cell.ts';
import {
  bulge,
  cornersOf,
  elementCount,
  largestBulge,
  nodesOf,
  perAxis,
  signedVolume,
  volumeCoefficients,
} from './tetrahedra.ts';
import { moveWithTwins } from './twins.ts';

/** The least Jacobian that a curved element keeps, as a share of the straight element's. */
const LEAST_JACOBIAN = 0.1;
/** A round halves the curvature of the elements at fault. After this many, it straightens them. */
const GENTLE_ROUNDS = 5;
const STRAIGHT = 1e-12;

/** Flattens curved edges, in place, until every Jacobian is safely positive. Periodic copies move together. */
export function untangle(cell: MeshCell): void {
  const { points, twin } = cell;
  const straight = STRAIGHT * Math.max(...cell.size);
  const isCurved = (element: number): boolean => largestBulge(cell, element) > straight;
  const isTangled = (element: number): boolean =>
    isCurved(element) &&
    Math.min(...volumeCoefficients(points, nodesOf(cell, element))) <
      LEAST_JACOBIAN * signedVolume(cornersOf(cell, element));

  const curved = Array.from({ length: elementCount(cell) }, (_, element) => element).filter(isCurved);
  let tangled = curved.filter(isTangled);
  for (let round = 0; tangled.length > 0; round++) {
    const share = round < GENTLE_ROUNDS ? 0.5 : 1;
    const moves = new Map<number, Vec3>();
    for (const element of tangled) {
      const nodes = nodesOf(cell, element);
      for (let edge = 0; edge < 6; edge++) {
        const offset = bulge(points, nodes, edge);
        moves.set(
          twin[nodes[4 + edge]],
          perAxis((axis) => -share * offset[axis]),
        );
      }
    }
    moveWithTwins(cell, moves);
    tangled = curved.filter(
      (element) => nodesOf(cell, element).some((node) => moves.has(twin[node])) && isTangled(element),
    );
  }
}
