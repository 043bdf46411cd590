import { z } from 'zod';
import { ANGLE, MOLAR_VOLUME, quantity, SURFACE_TENSION, TEMPERATURE } from '../quantity.ts';
import { choice, NOT_AVAILABLE } from './parts.ts';

/** The values of T/Tc at which the lattice fluid is stable and has two distinct phases. */
export const REDUCED_TEMPERATURE_RANGE = { min: 0.57, max: 0.95 } as const;

export const fluid = z.strictObject({
  eos: choice(['carnahan-starling'], ['peng-robinson'])
    .default('carnahan-starling')
    .describe('The equation of state of the lattice fluid.'),
  reducedTemperature: z
    .number()
    .min(REDUCED_TEMPERATURE_RANGE.min)
    .max(REDUCED_TEMPERATURE_RANGE.max)
    .default(0.585)
    .describe(
      `T/Tc of the lattice fluid, from ${REDUCED_TEMPERATURE_RANGE.min} to ${REDUCED_TEMPERATURE_RANGE.max}.`,
    ),
  forcing: choice(['velocity-shift'], ['exact-difference', 'guo', 'li'])
    .default('velocity-shift')
    .describe('How the interaction force enters the collision.'),
  tau: z
    .number()
    .refine((tau) => tau === 1, `a value other than 1 ${NOT_AVAILABLE}. Use 1.`)
    .default(1)
    .describe('The relaxation time, in steps.'),
  contactAngle: quantity(ANGLE, 'nonnegative')
    .refine((angle) => angle === 0, `an angle other than 0 deg ${NOT_AVAILABLE}. Use 0 deg.`)
    .prefault('0 deg')
    .describe('The angle between the meniscus and the wall, through the liquid.'),
  liquid: z
    .strictObject({
      surfaceTension: quantity(SURFACE_TENSION).prefault('72.8 mN/m').describe('It scales every load.'),
      molarVolume: quantity(MOLAR_VOLUME).prefault('18.05 cm^3/mol').describe("V_m in Kelvin's law."),
      temperature: quantity(TEMPERATURE).prefault('20 degC').describe("T in Kelvin's law."),
    })
    .prefault({})
    .describe('The real liquid, such as {surfaceTension: 72.8 mN/m}. The default is water.'),
});
