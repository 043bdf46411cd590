/** The case file. This one schema gives its types, its defaults and the wording of its errors. */
import { z } from 'zod';
import { VOXEL_TYPES } from '../../geometry/readers/index.ts';
import {
  ANGLE,
  LENGTH,
  MODULUS,
  MOLAR_VOLUME,
  PRESSURE,
  quantity,
  SURFACE_TENSION,
  TEMPERATURE,
} from './quantity.ts';

export const CASE_FORMAT_VERSION = 1;

/** The values of T/Tc at which the lattice fluid is stable and has two distinct phases. */
export const REDUCED_TEMPERATURE_RANGE = { min: 0.57, max: 0.95 } as const;

export const NOT_AVAILABLE = 'is not available in this version';

/** Keys that have a meaning in the case format, but that this version cannot run. */
export const UNAVAILABLE_KEYS: Readonly<Record<string, string>> = {
  'geometry.mesh': 'Use geometry.image or geometry.shape.',
  'fluid.acentricFactor': 'It belongs to eos: peng-robinson. Remove it.',
  steps: 'It belongs to study: fluid. To limit the steps of a drying state, use solver.maxSteps.',
  start: 'It belongs to study: fluid. Remove it.',
  axes: 'It belongs to study: permeability. Remove it.',
  drive: 'It belongs to study: permeability. Remove it.',
};

/** One of `values`. Those in `unavailable` are refused as such, and not as misspellings. */
function choice<const Values extends readonly string[]>(values: Values, unavailable: readonly string[]) {
  return z.enum(values, {
    error: ({ input }) =>
      typeof input === 'string' && unavailable.includes(input)
        ? `${input} ${NOT_AVAILABLE}. Use ${values.join(' or ')}.`
        : undefined,
  });
}

function given<Section extends object>(
  section: Section,
  keys: readonly (keyof Section & string)[],
): string[] {
  return keys.filter((key) => section[key] !== undefined);
}

const triple = <Item extends z.ZodType>(item: Item) => z.tuple([item, item, item]);

const gridSize = triple(z.int().min(1));
const radius = quantity(LENGTH).describe('The radius, such as 20 nm.');
const porosity = z.number().gt(0).lt(1).describe('The pore fraction of the cell, such as 0.3.');
const seed = z.int().min(0).max(0xffffffff).default(1).describe('The same seed gives the same shape.');

const shape = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('sphere-pore'), radius }),
  z.strictObject({
    kind: z.literal('spheroid-pore'),
    radii: triple(quantity(LENGTH)).describe(
      'The semi-axes along x, y and z, such as [32 nm, 32 nm, 64 nm].',
    ),
  }),
  z.strictObject({
    kind: z.literal('sphere-lattice'),
    lattice: z.enum(['sc', 'bcc', 'fcc']).describe('How the solid spheres are packed: sc, bcc or fcc.'),
    radius,
  }),
  z.strictObject({ kind: z.literal('random-spheres'), radius, porosity, seed }),
  z.strictObject({
    kind: z.literal('gaussian-field'),
    correlationLength: quantity(LENGTH).describe('The size of the features, such as 10 nm.'),
    porosity,
    seed,
  }),
  z.strictObject({ kind: z.literal('empty') }),
]);

const geometry = z
  .strictObject({
    image: z.string().min(1).optional().describe('The path of an image, relative to the case file.'),
    shape: shape
      .optional()
      .describe('A built-in periodic shape, such as {kind: sphere-pore, radius: 20 nm}.'),
    size: gridSize.optional().describe('The voxels along x, y and z, such as [128, 128, 128].'),
    type: z.enum(VOXEL_TYPES).optional().describe('The number type of a raw image.'),
    byteOrder: z.enum(['little', 'big']).optional().describe('The byte order of a raw image.'),
    voxel: quantity(LENGTH).optional().describe('The edge of one voxel, such as 5.345 um.'),
    pore: z
      .union([
        z.array(z.number()),
        z.strictObject({ below: z.number().describe('Values under this one are pore, as in {below: 90}.') }),
      ])
      .optional()
      .describe('The labels that are pore, such as [0], or a threshold, such as {below: 90}.'),
    crop: z
      .strictObject({
        from: triple(z.int().min(0)).default([0, 0, 0]).describe('The first voxel kept, such as [0, 0, 0].'),
        size: gridSize.describe('The voxels kept along x, y and z, such as [64, 64, 64].'),
      })
      .optional()
      .describe('The block to keep, such as {from: [0, 0, 0], size: [64, 64, 64]}.'),
    refine: z.int().min(1).default(1).describe('The voxels that each voxel edge is split into, such as 2.'),
    faces: z
      .enum(['periodic', 'mirror'])
      .default('periodic')
      .describe('What lies beyond a face of the cell.'),
  })
  .superRefine((section, context) => {
    const sources = given(section, ['image', 'shape']);
    if (sources.length === 0) context.addIssue('needs image or shape. Add one, such as image: scan.tif.');
    if (sources.length > 1) context.addIssue('has both image and shape. Remove one.');
  });

const moduli = {
  young: quantity(MODULUS).optional().describe("Young's modulus, such as 50 GPa."),
  poisson: z.number().gt(-1).lt(0.5).optional().describe("Poisson's ratio, such as 0.25."),
  bulk: quantity(MODULUS).optional().describe('The bulk modulus, such as 37 GPa.'),
  shear: quantity(MODULUS).optional().describe('The shear modulus, such as 44 GPa.'),
};
const MODULUS_KEYS = ['young', 'poisson', 'bulk', 'shear'] as const;
const MODULUS_PAIRS = ['young and poisson', 'bulk and shear'];

function requireOneOf(forms: readonly string[], keys: readonly string[], context: z.RefinementCtx): void {
  const found = keys.join(' and ');
  if (!forms.includes(found)) context.addIssue(`has ${found || 'no moduli'}. Give ${forms.join(', or ')}.`);
}

const material = z
  .strictObject(moduli)
  .superRefine((section, context) => requireOneOf(MODULUS_PAIRS, given(section, MODULUS_KEYS), context));

const solid = z
  .strictObject({
    ...moduli,
    phases: z
      .record(z.string().regex(/^(0|-?[1-9]\d*)$/), material)
      .optional()
      .describe('The moduli of each solid label, such as {1: {young: 50 GPa, poisson: 0.25}}.'),
  })
  .superRefine((section, context) =>
    requireOneOf([...MODULUS_PAIRS, 'phases'], given(section, [...MODULUS_KEYS, 'phases']), context),
  );

const fluid = z.strictObject({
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

const fractions = z.array(z.number().gt(0).max(1)).min(1);

const path = z
  .strictObject({
    saturation: fractions
      .optional()
      .describe('Liquid fractions of the pore volume, such as [0.9, 0.7, 0.5].'),
    capillaryPressure: z
      .array(quantity(PRESSURE, 'nonnegative'))
      .min(1)
      .optional()
      .describe('Capillary pressures, such as [5 MPa, 10 MPa].'),
    relativeHumidity: fractions.optional().describe('Relative humidities as fractions, such as [0.95, 0.9].'),
    entry: z.enum(['faces', 'largest-pore']).optional().describe('Where vapor first appears.'),
  })
  .superRefine((section, context) => {
    const targets = given(section, ['saturation', 'capillaryPressure', 'relativeHumidity']);
    if (targets.length > 1) context.addIssue(`has ${targets.join(' and ')}. Keep one of them.`);
  });

const solver = z.strictObject({
  precision: z.enum(['single', 'double']).default('single').describe('The floating-point precision.'),
  maxSteps: z.int().min(1).default(60_000).describe('The most fluid steps for one state, such as 60000.'),
  tolerance: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .describe('The relative error at which an elastic solve stops, such as 1e-3.'),
});

const output = z.strictObject({
  fields: z.enum(['all', 'last', 'none']).default('all').describe('The states that get VTK files.'),
});

export const caseSchema = z.strictObject({
  formatVersion: z.literal(CASE_FORMAT_VERSION).default(CASE_FORMAT_VERSION).describe('The case format.'),
  study: choice(['drying', 'elasticity'], ['fluid', 'permeability', 'displacement'])
    .default('drying')
    .describe('What to compute.'),
  geometry: geometry.describe('The sample, such as {image: scan.tif, voxel: 5 um, pore: [0]}.'),
  solid: solid.describe('The moduli of the solid, such as {young: 50 GPa, poisson: 0.25}.'),
  fluid: fluid.prefault({}).describe('The lattice fluid, and the real liquid that it stands for.'),
  path: path.prefault({}).describe('The states to visit, such as {saturation: [0.9, 0.7, 0.5]}.'),
  solver: solver.prefault({}).describe('Numerical settings, such as {precision: double}.'),
  output: output.prefault({}).describe('What to write, such as {fields: last}.'),
});

/** A case as it is written in a file: dimensional values are text with a unit. */
export type CaseInput = z.input<typeof caseSchema>;

type Parsed = z.output<typeof caseSchema>;

/** A checked case, in SI, with its defaults filled in and the path of its image made absolute. */
export interface Case extends Readonly<Parsed> {
  readonly path: Parsed['path'] & { readonly entry: NonNullable<Parsed['path']['entry']> };
}

export type Material = z.output<typeof material>;
