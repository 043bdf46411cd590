import { porosity, type VoxelCell } from '../../geometry/grid.ts';
import { keyError } from '../case/messages.ts';
import type { Case } from '../case/schema.ts';
import { imageSample } from './image.ts';
import { requireStable } from './materials.ts';
import type { Sample } from './sample.ts';
import { shapeSample } from './shape.ts';

function requirePhases({ study, geometry }: Case, cell: VoxelCell): void {
  const key = geometry.shape ? 'geometry.shape' : 'geometry.pore';
  const cure = `Change it${geometry.crop ? ', or geometry.crop' : ''}.`;
  const pores = porosity(cell);
  if (pores === 1) throw keyError(key, `it leaves no solid, so nothing can deform. ${cure}`);
  if (pores === 0 && study === 'drying')
    throw keyError(key, `it leaves no pores, so nothing can dry. ${cure}`);
}

async function sampleOf(checked: Case): Promise<Sample> {
  const { shape, image } = checked.geometry;
  if (shape) return shapeSample(checked, shape);
  if (image) return imageSample(checked, image);
  throw new Error('The schema requires a shape or an image');
}

export async function buildSample(checked: Case): Promise<Sample> {
  const sample = await sampleOf(checked);
  requirePhases(checked, sample.cell);
  requireStable(sample.materials);
  return sample;
}
