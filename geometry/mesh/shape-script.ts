/** Gmsh scripts for a box with ellipsoids in it. */
import { AXES, type Vec3 } from '../grid.ts';
import type { Neck } from './necks.ts';

export interface EllipsoidModel {
  /** From the origin. */
  readonly box: Vec3;
  readonly centers: readonly Vec3[];
  readonly radii: Vec3;
  /** What the ellipsoids are. The rest of the box is the other. */
  readonly inside: 'solid' | 'pore';
  /** Whether opposite faces get the same triangles. */
  readonly isPeriodic: boolean;
  /** The mesh is graded toward these. */
  readonly necks?: readonly Neck[];
}

export interface Fineness {
  /** The edge of an element, away from tight curves. */
  readonly size: number;
  /** The least number of edges around a full circle. */
  readonly edgesPerCircle: number;
  readonly order: 1 | 2;
}

/** Necks refine the mesh by this factor, and tight curves by no more. */
const MOST_REFINEMENT = 16;
/** The edge of an element grows by this share of its distance from a neck. */
const GRADING = 0.7;

function solidLines({ box, centers, radii, inside }: EllipsoidModel, turn: number): string[] {
  const isRound = radii.every((radius) => radius === radii[0]);
  const ellipsoids = centers.flatMap((center, n) => {
    const volume = `{ Volume{${n + 2}}; }`;
    return [
      `Sphere(${n + 2}) = {${center}, ${radii[0]}};`,
      turn === 0 ? '' : `Rotate {{1, 2, 3}, {${center}}, ${turn}} ${volume}`,
      isRound ? '' : `Dilate {{${center}}, {${radii.map((radius) => radius / radii[0])}}} ${volume}`,
    ];
  });
  const last = centers.length + 1;
  const [theBox, all] = ['{ Volume{1}; Delete; }', `{ Volume{2:${last}}; Delete; }`];
  const union = `{ Volume{2}; Delete; }{ Volume{3:${last}}; Delete; }`;
  const operations =
    inside === 'pore'
      ? [`solid() = BooleanDifference${theBox}${all};`]
      : [
          last > 2 ? `grains() = BooleanUnion${union};` : 'grains() = {2};',
          `solid() = BooleanIntersection{ Volume{grains()}; Delete; }${theBox};`,
        ];
  return [`Box(1) = {0, 0, 0, ${box}};`, ...ellipsoids, ...operations, 'Physical Volume(1) = {solid()};'];
}

/** Ties each surface in the upper face to the one in the lower face whose bounding box is most alike. */
function periodicLines(box: Vec3, axis: number): string {
  const margin = 1e-5 * Math.max(...box);
  const slab = (level: number): number[] => [
    ...box.map((edge, i) => (i === axis ? level - margin : -edge)),
    ...box.map((edge, i) => (i === axis ? level + margin : 2 * edge)),
  ];
  const unlikeness = [0, 1, 2, 3, 4, 5].filter((i) => i % 3 !== axis).map((i) => `Fabs(a(${i}) - b(${i}))`);
  return `lower() = Surface In BoundingBox{${slab(0)}};
upper() = Surface In BoundingBox{${slab(box[axis])}};
For i In {0 : #upper() - 1}
  a() = BoundingBox Surface{upper(i)};
  least = 1e30;
  For j In {0 : #lower() - 1}
    b() = BoundingBox Surface{lower(j)};
    unlikeness = ${unlikeness.join(' + ')};
    If (unlikeness < least)
      least = unlikeness;
      partner = lower(j);
    EndIf
  EndFor
  Periodic Surface{upper(i)} = {partner} Translate{${box.map((edge, i) => (i === axis ? edge : 0))}};
EndFor`;
}

function gradingLines(necks: readonly Neck[], size: number): string[] {
  if (necks.length === 0) return [];
  const literal = (value: number): string => `(${value.toFixed(9)})`;
  const fields = necks.map(({ center, normal, radius }, n) => {
    const offsets = AXES.map((name, axis) => `(${name} - ${literal(center[axis])})`);
    const height = `(${offsets.map((offset, axis) => `${offset} * ${literal(normal[axis])}`).join(' + ')})`;
    const fromAxis = `Sqrt(Fabs(${offsets.map((offset) => `${offset}^2`).join(' + ')} - ${height}^2))`;
    const distance = `Sqrt(${height}^2 + (${fromAxis} - ${literal(radius)})^2)`;
    return `Field[${n + 2}] = MathEval; Field[${n + 2}].F = "${literal(size / MOST_REFINEMENT)} + ${GRADING} * ${distance}";`;
  });
  return [
    ...fields,
    `Field[1] = Min; Field[1].FieldsList = {2:${necks.length + 1}};`,
    'Background Field = 1;',
    'Mesh.MeshSizeExtendFromBoundary = 0;',
  ];
}

/** `turn` rotates the seam and the poles of each ellipsoid, in radians. It leaves the shape as it is. */
export function shapeScript(
  model: EllipsoidModel,
  { size, edgesPerCircle, order }: Fineness,
  turn: number,
): string {
  const smallest = Math.min(size, ...model.radii) / MOST_REFINEMENT;
  return [
    'SetFactory("OpenCASCADE");',
    'General.AbortOnError = 4;',
    // Merging faces after a union treats opposite sides of the box differently.
    'Geometry.OCCUnionUnify = 0;',
    ...solidLines(model, turn),
    ...(model.isPeriodic ? [0, 1, 2].map((axis) => periodicLines(model.box, axis)) : []),
    ...gradingLines(model.necks ?? [], size),
    `Mesh.MeshSizeMax = ${size};`,
    `Mesh.MeshSizeMin = ${smallest};`,
    'Mesh.MeshSizeFromPoints = 0;',
    `Mesh.MeshSizeFromCurvature = ${edgesPerCircle};`,
    `Mesh.ElementOrder = ${order};`,
    '',
  ].join('\n');
}
