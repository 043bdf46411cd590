import { z } from 'zod';
import { type Dimension, quantity, TEMPERATURE } from '../quantity.ts';
import { given } from './parts.ts';

const dimension = (name: string, si: string, example: string, unit = si): Dimension => ({
  name,
  si,
  units: [unit],
  example,
});
const CONDUCTIVITY = dimension('a thermal conductivity', 'W/(m K)', '0.6 W/(m K)');
const HEAT_CAPACITY = dimension('a specific heat capacity', 'J/(kg K)', '800 J/(kg K)');
const LATENT_HEAT = dimension('a latent heat', 'J/kg', '2454 kJ/kg', 'kJ/kg');
const DENSITY = dimension('a density', 'kg/m^3', '2650 kg/m^3');
const HEAT_FLUX = dimension('a heat flux', 'W/m^2', '500 W/m^2');
const EXPANSION = dimension('a thermal expansion', 'K^-1', '1e-5 K^-1');

const kelvins = quantity({ ...TEMPERATURE, example: '60 degC, 333 K or 0.9 Tc' });
const FRACTION_OF_CRITICAL = /^\s*((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*Tc\s*$/;

/** A real temperature, or a fraction of the lattice fluid's critical one. */
const temperature = z.codec(
  kelvins.in,
  z.union([z.strictObject({ kelvins: z.number() }), z.strictObject({ reduced: z.number() })]),
  {
    decode(input, context) {
      const [, fraction] = FRACTION_OF_CRITICAL.exec(input) ?? [];
      if (fraction !== undefined) return { reduced: Number(fraction) };
      const parsed = kelvins.safeDecode(input);
      if (parsed.success) return { kelvins: parsed.data };
      context.issues.push({ code: 'custom', input, message: parsed.error.issues[0].message });
      return z.NEVER;
    },
    encode: (value) => ('reduced' in value ? `${value.reduced} Tc` : kelvins.encode(value.kelvins)),
  },
);

export type Temperature = z.output<typeof temperature>;

const face = z
  .strictObject({
    temperature: temperature.optional().describe('Holds the face at this, such as 60 degC or 0.9 Tc.'),
    flux: quantity(HEAT_FLUX, 'any')
      .optional()
      .describe('The heat that enters through the face, such as 500 W/m^2. Zero insulates it.'),
    open: z.boolean().optional().describe('Whether vapor can cross the face, to or from heat.surroundings.'),
  })
  .superRefine((section, context) => {
    if (given(section, ['temperature', 'flux']).length > 1)
      context.addIssue('has both temperature and flux. Keep one of them.');
  });

/** In the order of `ThermalFaces`. */
export const FACE_NAMES = ['xMin', 'xMax', 'yMin', 'yMax', 'zMin', 'zMax'] as const;

const faceAt = (end: string, axis: string) =>
  face.optional().describe(`The face at the ${end} ${axis}, such as {temperature: 60 degC, open: true}.`);

const faces = z.strictObject({
  xMin: faceAt('least', 'x'),
  xMax: faceAt('greatest', 'x'),
  yMin: faceAt('least', 'y'),
  yMax: faceAt('greatest', 'y'),
  zMin: faceAt('least', 'z'),
  zMax: faceAt('greatest', 'z'),
  others: face
    .optional()
    .describe(
      'Every face that is not named, except along an axis of one voxel, such as {temperature: 60 degC}.',
    ),
});

const surroundings = z
  .strictObject({
    dewPoint: temperature
      .optional()
      .describe(
        'The temperature at which that vapor is saturated, such as 10 degC. It keeps the drying rate.',
      ),
    relativeHumidity: z
      .number()
      .min(0.1)
      .max(1.5)
      .optional()
      .describe("Its pressure over the lattice fluid's saturation pressure at the start, such as 0.8."),
  })
  .superRefine((section, context) => {
    if (given(section, ['dewPoint', 'relativeHumidity']).length > 1)
      context.addIssue('has both dewPoint and relativeHumidity. Keep one of them.');
  });

const liquid = z.strictObject({
  conductivity: quantity(CONDUCTIVITY).prefault('0.6 W/(m K)').describe("The liquid's thermal conductivity."),
  heatCapacity: quantity(HEAT_CAPACITY)
    .prefault('4184 J/(kg K)')
    .describe("The liquid's heat capacity at constant pressure."),
  latentHeat: quantity(LATENT_HEAT)
    .prefault('2454 kJ/kg')
    .describe('The heat of evaporation at fluid.liquid.temperature.'),
});

const vapor = z.strictObject({
  conductivity: quantity(CONDUCTIVITY).prefault('0.02 W/(m K)').describe("The vapor's thermal conductivity."),
  startsAt: temperature
    .optional()
    .describe("The vapor's first temperature, such as 1 Tc. The default is fluid.liquid.temperature."),
});

const solid = z
  .strictObject({
    conductivity: quantity(CONDUCTIVITY)
      .prefault('2.5 W/(m K)')
      .describe('The thermal conductivity of all solid phases.'),
    heatCapacity: quantity(HEAT_CAPACITY).prefault('800 J/(kg K)').describe("The solid's heat capacity."),
    density: quantity(DENSITY)
      .prefault('2650 kg/m^3')
      .describe('The density of the solid, without its pores.'),
    startsAt: temperature
      .optional()
      .describe("The solid's first temperature, such as 80 degC. The default is fluid.liquid.temperature."),
    heldAt: temperature.optional().describe('Holds the whole solid at this temperature, such as 5 degC.'),
  })
  .superRefine((section, context) => {
    if (given(section, ['startsAt', 'heldAt']).length > 1)
      context.addIssue('has both startsAt and heldAt. Keep one of them.');
  });

const lattice = z.strictObject({
  heatCapacity: z
    .number()
    .positive()
    .max(1000)
    .optional()
    .describe('c_v of the lattice fluid, such as 5. The default is the least that is safely stable.'),
  conductivity: z
    .number()
    .positive()
    .optional()
    .describe(
      'λ of the lattice liquid, such as 0.667. More takes fewer steps, and adds resistance at interfaces. The default gives a diffusivity of 0.03.',
    ),
  reducedPerKelvin: z
    .number()
    .min(1e-5)
    .max(0.1)
    .optional()
    .describe(
      "The change of T/Tc for one kelvin, such as 0.002. The default keeps the liquid's Stefan number.",
    ),
});

export const heat = z.strictObject({
  faces: faces
    .prefault({})
    .describe(
      'What holds at each face, such as {zMin: {temperature: 60 degC}, zMax: {open: true}}. A face is closed and insulated by default, or periodic if the cell is and neither face of its axis is given.',
    ),
  surroundings: surroundings
    .optional()
    .describe(
      'The vapor beyond the open faces, such as {dewPoint: 10 degC}. The default is saturated at fluid.liquid.temperature.',
    ),
  liquid: liquid
    .prefault({})
    .describe('The real liquid, such as {latentHeat: 2454 kJ/kg}. The default is water.'),
  vapor: vapor.prefault({}).describe('The real vapor, such as {conductivity: 0.02 W/(m K)}.'),
  solid: solid
    .prefault({})
    .describe('The real solid, such as {conductivity: 2.5 W/(m K)}. The default is a rock.'),
  thermalExpansion: quantity(EXPANSION, 'any')
    .optional()
    .describe("The solid's linear expansion, such as 1e-5 K^-1. It acts on the solid's mean temperature."),
  lattice: lattice
    .prefault({})
    .describe('How the lattice fluid carries heat, in its own units, such as {heatCapacity: 5}.'),
});

export type Heat = z.output<typeof heat>;
