/** The isoparametric tetrahedron of 4 or 10 nodes. Places in it are given by four barycentric coordinates. */
import { InputError } from '../../geometry/input-error.ts';
import type { MeshCell } from '../../geometry/mesh/mesh-cell.ts';
import { EDGES } from '../../geometry/mesh/tetrahedra.ts';

export { EDGES };

/** The corners of each face, counterclockwise from outside, and then the middles of its edges in that order. */
export const FACES: readonly (readonly number[])[] = [
  [0, 2, 1, 6, 5, 4],
  [0, 1, 3, 4, 8, 7],
  [1, 2, 3, 5, 9, 8],
  [0, 3, 2, 7, 9, 6],
];

export function nodesPerFace({ nodesPerElement }: MeshCell): number {
  return nodesPerElement === 4 ? 3 : 6;
}

export function shapeValues(nodes: number, at: readonly number[]): number[] {
  if (nodes === 4) return [...at];
  return [...at.map((own) => own * (2 * own - 1)), ...EDGES.map(([a, b]) => 4 * at[a] * at[b])];
}

/** Three for each node: along the edges from corner 0 to the others. */
function shapeSlopes(nodes: number, at: readonly number[]): number[] {
  const slope = (corner: number): number[] =>
    [1, 2, 3].map((k) => Number(corner === k) - Number(corner === 0));
  if (nodes === 4) return at.flatMap((_, corner) => slope(corner));
  return [
    ...at.flatMap((own, corner) => slope(corner).map((value) => (4 * own - 1) * value)),
    ...EDGES.flatMap(([a, b]) => slope(a).map((value, k) => 4 * (value * at[b] + at[a] * slope(b)[k]))),
  ];
}

interface QuadraturePoint {
  readonly weight: number;
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

function quadraturePoint(nodes: number, weight: number, at: readonly number[]): QuadraturePoint {
  return {
    weight,
    values: Float64Array.from(shapeValues(nodes, at)),
    slopes: Float64Array.from(shapeSlopes(nodes, at)),
  };
}

const towardCorners = (weight: number, a: number): QuadraturePoint[] =>
  [0, 1, 2, 3].map((corner) => quadraturePoint(10, weight, [a, a, a, a].with(corner, 1 - 3 * a)));
const towardEdges = (weight: number, a: number): QuadraturePoint[] =>
  EDGES.map(([i, j]) => quadraturePoint(10, weight, [a, a, a, a].with(i, 0.5 - a).with(j, 0.5 - a)));

const LINEAR_RULE = [quadraturePoint(4, 1 / 6, [0.25, 0.25, 0.25, 0.25])];
/** Of degree 2, which is exact where the edges are straight. */
const STRAIGHT_RULE = towardCorners(1 / 24, (5 - Math.sqrt(5)) / 20);
/** Of degree 5. A curved element needs degree 3 to pass the patch test. */
const CURVED_RULE = [
  ...towardCorners(0.018781320953002643, 0.3108859192633006),
  ...towardCorners(0.012248840519393659, 0.09273525031089122),
  ...towardEdges(0.007091003462846911, 0.04550370412564965),
];

/** One element at a time, at its quadrature points. */
export class ElementGeometry {
  points = 0;
  volume = 0;
  /** The volume that each point stands for. */
  readonly weights = new Float64Array(CURVED_RULE.length);
  /** ∇N of each node, point after point. */
  readonly gradients: Float64Array;
  /** ∫ N and ∫ ∇N of each node. */
  readonly masses: Float64Array;
  readonly gradientIntegrals: Float64Array;
  /** Relative to the first corner. */
  private readonly positions: Float64Array;
  private readonly jacobian = new Float64Array(9);
  private readonly cofactors = new Float64Array(9);

  constructor(private readonly mesh: MeshCell) {
    const nodes = mesh.nodesPerElement;
    this.gradients = new Float64Array(3 * nodes * CURVED_RULE.length);
    this.masses = new Float64Array(nodes);
    this.gradientIntegrals = new Float64Array(3 * nodes);
    this.positions = new Float64Array(3 * nodes);
  }

  visit(element: number): void {
    const { positions, gradients, masses, gradientIntegrals, cofactors } = this;
    const { points, elements, nodesPerElement: nodes } = this.mesh;
    const origin = 3 * elements[nodes * element];
    for (let a = 0; a < nodes; a++) {
      const at = 3 * elements[nodes * element + a];
      for (let c = 0; c < 3; c++) positions[3 * a + c] = points[at + c] - points[origin + c];
    }
    const rule = nodes === 4 ? LINEAR_RULE : this.isStraight() ? STRAIGHT_RULE : CURVED_RULE;
    this.points = rule.length;
    this.volume = 0;
    masses.fill(0);
    gradientIntegrals.fill(0);
    for (let q = 0, determinant = 0; q < rule.length; q++) {
      const { values, slopes } = rule[q];
      if (q === 0 || rule === CURVED_RULE) determinant = this.differentiate(slopes);
      if (!(determinant > 0)) {
        throw new InputError(
          `Solid element ${element + 1} of the mesh is flat or folds over. Refine the mesh where it is curved, or use elements of first order.`,
        );
      }
      const weight = rule[q].weight * determinant;
      const inverse = 1 / determinant;
      this.weights[q] = weight;
      this.volume += weight;
      for (let a = 0, i = 0; a < nodes; a++, i += 3) {
        masses[a] += weight * values[a];
        for (let c = 0; c < 3; c++) {
          const gradient =
            inverse *
            (cofactors[3 * c] * slopes[i] +
              cofactors[3 * c + 1] * slopes[i + 1] +
              cofactors[3 * c + 2] * slopes[i + 2]);
          gradients[3 * nodes * q + i + c] = gradient;
          gradientIntegrals[i + c] += weight * gradient;
        }
      }
    }
  }

  private isStraight(): boolean {
    const { positions } = this;
    let [bend, length] = [0, 0];
    for (let edge = 0; edge < 6; edge++) {
      for (let c = 0; c < 3; c++) {
        const from = positions[3 * EDGES[edge][0] + c];
        const to = positions[3 * EDGES[edge][1] + c];
        bend += Math.abs(from + to - 2 * positions[12 + 3 * edge + c]);
        length += Math.abs(to - from);
      }
    }
    return bend <= 1e-12 * length;
  }

  /** Sets the Jacobian's cofactors, and returns its determinant. */
  private differentiate(slopes: Float64Array): number {
    const { positions, jacobian, cofactors } = this;
    for (let c = 0; c < 3; c++) {
      for (let k = 0; k < 3; k++) {
        let total = 0;
        for (let i = 3; i < positions.length; i += 3) total += positions[i + c] * slopes[i + k];
        jacobian[3 * c + k] = total;
      }
    }
    for (let c = 0; c < 3; c++) {
      const next = 3 * ((c + 1) % 3);
      const last = 3 * ((c + 2) % 3);
      for (let k = 0; k < 3; k++) {
        const i = (k + 1) % 3;
        const j = (k + 2) % 3;
        cofactors[3 * c + k] =
          jacobian[next + i] * jacobian[last + j] - jacobian[next + j] * jacobian[last + i];
      }
    }
    return jacobian[0] * cofactors[0] + jacobian[1] * cofactors[1] + jacobian[2] * cofactors[2];
  }
}

export function elementVolumes(mesh: MeshCell): Float64Array {
  const geometry = new ElementGeometry(mesh);
  return new Float64Array(mesh.phase.length).map((_, element) => {
    geometry.visit(element);
    return geometry.volume;
  });
}
