import { cropImage } from '../../geometry/image.ts';
import { readImage } from '../../geometry/readers/index.ts';
import { refineCell } from '../../geometry/refine.ts';
import { keyError } from '../case/messages.ts';
import { withoutRoundoff } from '../case/quantity.ts';
import type { Case } from '../case/schema.ts';
import { requireCropInside, requireFitsInMemory } from './limits.ts';
import { stiffnessOf } from './materials.ts';
import { assignPhases, requirePoreRule } from './phases.ts';
import type { Sample } from './sample.ts';

export async function imageSample({ study, geometry, solid }: Case, file: string): Promise<Sample> {
  const { size, type, byteOrder, crop, refine, faces } = geometry;
  const whole = await readImage(file, { size, type, byteOrder });
  if (crop) requireCropInside(crop, whole.size);
  requireFitsInMemory(crop?.size ?? whole.size, refine, 'Take a smaller block with geometry.crop.');
  const pore = requirePoreRule(geometry.pore, whole.values);
  const voxel = geometry.voxel ?? whole.voxel;
  if (voxel === undefined && study !== 'elasticity') {
    throw keyError(
      'geometry.voxel',
      `is missing. ${whole.voxelWarning ?? 'The image does not give it.'} Give the edge of one voxel, such as 5.345 um.`,
    );
  }

  const image = crop ? cropImage(whole, crop.from, crop.size) : whole;
  const { phase, materials, warnings } = assignPhases(image.values, pore, solid);
  const cell = { size: image.size, faces, phase };
  const voxelWarnings = geometry.voxel === undefined && whole.voxelWarning ? [whole.voxelWarning] : [];
  return {
    cell: refine > 1 ? refineCell(cell, refine) : cell,
    voxel: voxel === undefined ? null : withoutRoundoff(voxel / refine),
    materials: materials.map(stiffnessOf),
    warnings: [...whole.warnings, ...voxelWarnings, ...warnings],
  };
}
