import { isothermOf } from '../../../../lbm/equation-of-state.ts';
import type { Forcing } from '../../../../lbm/forcing.ts';
import { D2Q9 } from '../../../../lbm/lattice.ts';
import type { FluidModel, Relaxation } from '../../../../lbm/model.ts';
import { ACENTRIC_FACTORS, CARNAHAN_STARLING, pengRobinson } from '../../../../lbm/substances.ts';

export const SUBSTANCES = {
  'Carnahan-Starling': CARNAHAN_STARLING,
  'Peng-Robinson': pengRobinson(ACENTRIC_FACTORS.water),
} as const;

export function flatModel(
  substance: keyof typeof SUBSTANCES,
  reducedTemperature: number,
  forcing: Forcing,
  tau = 1,
  collision: Relaxation['collision'] = 'bgk',
): FluidModel {
  const relaxation = { forcing, collision, tau: { liquid: tau, vapor: tau } };
  return {
    lattice: D2Q9,
    eos: isothermOf(SUBSTANCES[substance], reducedTemperature),
    precision: 'double',
    relaxation,
  };
}
