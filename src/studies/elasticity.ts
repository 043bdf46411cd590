import type { StudyContext } from './context.ts';
import { homogenizeSkeleton } from './skeleton.ts';

/** The drained stiffness, the Biot tensor and the Biot modulus. */
export async function elasticity(context: StudyContext): Promise<void> {
  const { solver } = await homogenizeSkeleton(context);
  solver.dispose();
}
