/** The retention curve of a prolate pore (Adia et al. 2021, Sec. 6.3.1). */
import type { Vec3 } from '../../../../geometry/grid.ts';
import type { Check, Point, VerificationCase, VerifyContext } from '../../case.ts';
import { runStudy } from '../../study.ts';
import { NANOMETER, octantOf, poreCell, SOLID, SURFACE_TENSION, settledStates } from './samples.ts';

/** The short radius R over the long one. */
const ASPECT = 0.5;
const SATURATION = 0.3;
const BISECTIONS = 50;

/** The radius over R of the sphere that touches the wall at the share `height` of the long radius (Eq. 53). */
const meniscusRadius = (height: number): number => Math.sqrt(1 + (ASPECT ** 2 - 1) * height ** 2);

/** The pore's tip beyond that height, less the sphere's cap (Eq. 54). */
function saturationAt(height: number): number {
  const tip = ((1 - height) ** 2 * (2 + height)) / 2;
  const cap =
    ASPECT * meniscusRadius(height) ** 3 - ASPECT ** 2 * height * (1.5 + height ** 2 * (ASPECT ** 2 - 1.5));
  return tip - cap;
}

/** p_c R/γ between spherical menisci. Above a saturation of 1 − ASPECT they join into a free bubble. */
export function prolatePressure(saturation: number): number {
  if (saturation >= 1 - ASPECT) return 2 * Math.cbrt(ASPECT / (1 - saturation));
  let [low, high] = [0, 1];
  for (let n = 0; n < BISECTIONS; n++) {
    const middle = (low + high) / 2;
    if (saturationAt(middle) > saturation) low = middle;
    else high = middle;
  }
  return 2 / meniscusRadius(low);
}

/** p_c R/γ against the saturation. The mirrors of the octant also keep the bubble from wandering. */
async function dry(
  context: VerifyContext,
  radius: number,
  size: Vec3,
  saturation: number[],
): Promise<Point[]> {
  const geometry = octantOf(poreCell([radius, radius, radius / ASPECT], size));
  const states = settledStates(await runStudy(context, { geometry, solid: SOLID, path: { saturation } }));
  const unit = SURFACE_TENSION / (radius * NANOMETER);
  return states.map((state) => [state.saturation, (state.capillaryPressure ?? Number.NaN) / unit]);
}

const errorOf = ([saturation, pressure]: Point): number =>
  Math.abs(pressure / prolatePressure(saturation) - 1);

export const prolatePore: VerificationCase = {
  name: 'prolate-pore',
  summary: 'The capillary pressure in a prolate pore, against that of spherical menisci (Eqs. 53-54)',
  async run(context): Promise<Check[]> {
    const size: Vec3 = [66, 66, 132];
    const [fine] = await dry(context, 32, size, [SATURATION]);
    // An octant needs an even number of voxels. The fluid does not feel the extra solid.
    const [coarse] = await dry(context, 16, [34, 34, 66], [SATURATION]);
    const wetter = context.full ? await dry(context, 32, size, [0.8, 0.7, 0.6, 0.5, 0.4]) : [];
    const exact = Array.from({ length: 44 }, (_, n): Point => [n / 50, prolatePressure(n / 50)]);
    return [
      {
        label: 'p_c R/γ at saturation 0.3, on 66 × 66 × 132 voxels',
        measured: fine[1],
        reference: prolatePressure(fine[0]),
        kind: 'relative',
        tolerance: 0.08,
        curve: { x: 'Saturation', y: 'p_c R/γ', points: [...wetter, fine], reference: exact },
      },
      {
        label: 'its relative error, against that at half the resolution',
        measured: errorOf(fine),
        reference: errorOf(coarse),
        kind: 'atMost',
        tolerance: 0,
      },
    ];
  },
};
