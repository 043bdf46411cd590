/** A bubble of radius r in a spherical pore: p_c = 2γ/r, and the cell shrinks by b p_c / K at any saturation. */
import { isotropicModuli } from '../../../../fem/materials.ts';
import type { Check, Point, VerificationCase } from '../../case.ts';
import { runStudy } from '../../study.ts';
import { NANOMETER, octantOf, poreCell, SOLID, SURFACE_TENSION, settledStates } from './samples.ts';

const RADIUS = 20;
const SATURATIONS = [0.85, 0.75, 0.65, 0.55];

export const bubbleInPore: VerificationCase = {
  name: 'bubble-in-pore',
  summary: "A bubble in a spherical pore, against Laplace's pressure and the exact shrinkage",
  async run(context): Promise<Check[]> {
    const cell = poreCell([RADIUS, RADIUS, RADIUS], [44, 44, 44]);
    const geometry = context.full ? cell : octantOf(cell);
    const results = await runStudy(context, { geometry, solid: SOLID, path: { saturation: SATURATIONS } });
    const { stiffness = [], biot = [] } = results;
    const laplace = (saturation: number): number =>
      (2 * SURFACE_TENSION) / (RADIUS * NANOMETER * Math.cbrt(1 - saturation));
    const exactStrain = (saturation: number): number =>
      (-biot[0] * laplace(saturation)) / isotropicModuli(stiffness).bulk;
    const states = settledStates(results);
    const { saturation, capillaryPressure, volumeStrain } = states[states.length - 1];
    return [
      {
        label: 'p_c at saturation 0.55 [MPa], against 2γ/r',
        measured: (capillaryPressure ?? Number.NaN) / 1e6,
        reference: laplace(saturation) / 1e6,
        kind: 'relative',
        tolerance: 0.05,
      },
      {
        label: 'volume strain at saturation 0.55, against −b (2γ/r)/K',
        measured: volumeStrain ?? Number.NaN,
        reference: exactStrain(saturation),
        kind: 'relative',
        tolerance: 0.05,
        curve: {
          x: 'Saturation',
          y: 'Volume strain',
          points: states.map((state): Point => [state.saturation, state.volumeStrain ?? Number.NaN]),
          reference: states.map((state): Point => [state.saturation, exactStrain(state.saturation)]),
        },
      },
    ];
  },
};
