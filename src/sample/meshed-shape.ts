import { meshShape } from '../../geometry/mesh/mesh-shape.ts';
import { meshPorosity } from '../../geometry/mesh/tetrahedra.ts';
import { type Shape, scaleShape } from '../../geometry/shapes.ts';
import { withoutRoundoff } from '../case/quantity.ts';
import type { Case } from '../case/schema.ts';
import type { Sample } from './sample.ts';

/** Adds a mesh of `shape`, in m, to the sample of its voxels. */
export async function withShapeMesh(
  sample: Sample,
  { geometry }: Case,
  shape: Shape,
  signal?: AbortSignal,
): Promise<Sample> {
  const { tetrahedra, voxel, refine, faces } = geometry;
  if (!tetrahedra || voxel === undefined) return sample;
  const { size, order } = tetrahedra === true ? { size: undefined, order: undefined } : tetrahedra;
  const voxelsPerMeter = withoutRoundoff(refine / voxel);
  const warnings = [...sample.warnings];
  const mesh = await meshShape(scaleShape(shape, voxelsPerMeter), sample.cell.size, {
    size: size === undefined ? undefined : size * voxelsPerMeter,
    order,
    faces,
    signal,
    warn: (message) => warnings.push(message),
  });
  return { ...sample, mesh, porosity: meshPorosity(mesh), warnings };
}
