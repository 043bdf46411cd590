import { type Coupling, createCoupling } from '../../coupling/coupling.ts';
import { resolutionOf } from '../../lbm/resolution.ts';
import type { StudyContext } from './context.ts';
import type { Skeleton } from './skeleton.ts';

/** The coupling between a case's fluid and its skeleton. */
export function couplingFor(context: StudyContext, { solver, homogenized }: Skeleton): Coupling {
  const { cell, mesh, porosity, contactAngles } = context.sample;
  const { thickestFilm } = resolutionOf(context.fluid.flat);
  const { membrane } = context.case.coupling;
  return createCoupling(cell, solver, homogenized.biot, {
    thickestFilm,
    membrane,
    contactAngles,
    porosity,
    size: mesh?.size,
  });
}
