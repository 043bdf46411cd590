/** The stiffness of the BCC cell (Adia et al. 2021, Sec. 6.4). The paper's 34, 9 and 12 GPa are not converged. */
import type { Check, VerificationCase, VerifyContext } from '../../case.ts';
import { runStudy } from '../../study.ts';
import { bccCell, type Geometry, octantOf, SOLID } from './samples.ts';

type Moduli = readonly [c11: number, c12: number, c44: number];

/** In GPa, from FANS 0.6.2 with one trilinear hexahedron for each voxel. */
const AT_100_VOXELS: Moduli = [28.376, 6.724, 10.387];
/** The same at 100³, 160³ and 240³, extrapolated to a voxel of no size. */
const CONVERGED: Moduli = [27.1, 5.95, 9.97];

async function compare(
  context: VerifyContext,
  geometry: Geometry,
  reference: Moduli,
  tolerance: number,
): Promise<Check[]> {
  const { stiffness = [] } = await runStudy(context, { study: 'elasticity', geometry, solid: SOLID });
  const measured = [stiffness[0][0], stiffness[0][1], stiffness[3][3]];
  return ['C11', 'C12', 'C44'].map((name, n) => ({
    label: `${name} [GPa]`,
    measured: measured[n] / 1e9,
    reference: reference[n],
    kind: 'absolute',
    tolerance,
  }));
}

export const bccVoxels: VerificationCase = {
  name: 'bcc-voxels',
  summary: 'The stiffness of the BCC cell on 100³ voxels, against an independent solver on the same voxels',
  run: (context) =>
    compare(context, context.full ? bccCell(100) : octantOf(bccCell(100)), AT_100_VOXELS, 0.01),
};

export const bccTetrahedra: VerificationCase = {
  name: 'bcc-tetrahedra',
  summary: 'The stiffness of the BCC cell on quadratic tetrahedra, against the limit of ever finer voxels',
  needs: 'gmsh',
  run(context) {
    const tetrahedra = context.full ? { size: '6 nm' } : true;
    return compare(context, { ...bccCell(32), tetrahedra }, CONVERGED, 0.4);
  },
};
