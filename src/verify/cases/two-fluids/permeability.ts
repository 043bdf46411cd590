/** `study: permeability` on arrays of spheres. */
import type { CaseInput } from '../../../case/schema.ts';
import type { Check, VerificationCase, VerifyContext } from '../../case.ts';
import { runStudy } from '../../study.ts';

/** Solid fractions, and the drag over that of a sphere alone (Zick and Homsy 1982). */
const SIMPLE_CUBIC = [
  [0.027, 2.008],
  [0.064, 2.81],
  [0.125, 4.292],
  [0.216, 7.442],
  [0.343, 15.4],
  [0.45, 28.1],
  [0.5236, 42.1],
] as const;

/** In square voxels. */
async function permeabilityOf(
  context: VerifyContext,
  lattice: 'sc' | 'bcc',
  edge: number,
  radius: number,
  more: Pick<CaseInput, 'fluid' | 'solver'> = {},
): Promise<number> {
  const half = edge / 2;
  // Mirrors around an octant stand for the periodic cell.
  const geometry = {
    shape: { kind: 'sphere-lattice', lattice, radius: `${radius} m` },
    size: [edge, edge, edge],
    voxel: '1 m',
    crop: { size: [half, half, half] },
    faces: 'mirror',
  } as CaseInput['geometry'];
  const { permeability } = await runStudy(context, { study: 'permeability', geometry, axes: ['x'], ...more });
  return permeability?.x ?? Number.NaN;
}

const within = (tolerance: number, label: string, measured: number, reference: number): Check => ({
  label,
  measured,
  reference,
  kind: 'relative',
  tolerance,
});

export const bccPermeability: VerificationCase = {
  name: 'bcc-permeability',
  summary: 'The permeability of touching spheres on a BCC lattice, and its change with the viscosity',
  fullOnly: true,
  async run(context) {
    const edge = 256;
    const diameter = (Math.sqrt(3) * edge) / 2;
    const measured = (await permeabilityOf(context, 'bcc', edge, diameter / 2)) / diameter ** 2;
    const at = (tau: number): Promise<number> =>
      permeabilityOf(context, 'bcc', 50, (Math.sqrt(3) * 50) / 4, { fluid: { tau } });
    return [
      within(0.02, 'k / D² × 1e4, at 256³', 1e4 * measured, 5.023),
      within(0.005, 'k at τ = 2 over k at τ = 0.6, at 50³', (await at(2)) / (await at(0.6)), 1),
    ];
  },
};

export const zickHomsy: VerificationCase = {
  name: 'zick-homsy',
  summary: 'The drag on spheres in a simple cubic array at 96³, against Zick and Homsy (1982)',
  fullOnly: true,
  async run(context) {
    const edge = 96;
    const checks: Check[] = [];
    for (const [solid, drag] of SIMPLE_CUBIC) {
      const radius = edge * Math.cbrt((3 * solid) / (4 * Math.PI));
      const permeability = await permeabilityOf(context, 'sc', edge, radius);
      checks.push(
        within(
          0.02,
          `drag at solid fraction ${solid}`,
          edge ** 3 / (6 * Math.PI * radius * permeability),
          drag,
        ),
      );
    }
    return checks;
  },
};
