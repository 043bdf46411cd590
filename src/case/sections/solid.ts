import { z } from 'zod';
import { isStable } from '../../../fem/materials.ts';
import { VOIGT_NAMES } from '../../results.ts';
import { MODULUS, quantity } from '../quantity.ts';
import { given } from './parts.ts';

export const PASCALS_IN = { Pa: 1, kPa: 1e3, MPa: 1e6, GPa: 1e9 } as const;

const SIZE = VOIGT_NAMES.length;
const ORDER = VOIGT_NAMES.join(', ');

/** Why a matrix is no stiffness, if it is none. */
function faultOf(values: readonly (readonly number[])[]): string | undefined {
  if (values.length !== SIZE) return `needs ${SIZE} rows, in the order ${ORDER}, but has ${values.length}.`;
  const short = values.findIndex((row) => row.length !== SIZE);
  if (short >= 0)
    return `needs ${SIZE} numbers in each row, but row ${short + 1} has ${values[short].length}.`;
  const rounding = 1e-9 * Math.max(0, ...values.flat());
  for (const [i, row] of values.entries()) {
    const j = row.findIndex((value, column) => Math.abs(value - values[column][i]) > rounding);
    if (j < 0) continue;
    return `is not symmetric: C${i + 1}${j + 1} is ${row[j]}, but C${j + 1}${i + 1} is ${values[j][i]}. Write out the whole matrix.`;
  }
  if (isStable(values)) return undefined;
  return `is not positive definite, so some strain would cost no energy. Check the values, and that their order is ${ORDER}.`;
}

const stiffness = z.strictObject({
  unit: z.enum(['Pa', 'kPa', 'MPa', 'GPa']).describe('The unit of the values, such as GPa.'),
  values: z
    .array(z.array(z.number()))
    .superRefine((values, context) => {
      const fault = faultOf(values);
      if (fault) context.addIssue(fault);
    })
    .describe(
      `Six rows of six numbers in the order ${ORDER}, for engineering shear strains. The matrix must be symmetric and positive definite.`,
    ),
});

const moduli = {
  young: quantity(MODULUS).optional().describe("Young's modulus, such as 50 GPa."),
  poisson: z.number().gt(-1).lt(0.5).optional().describe("Poisson's ratio, such as 0.25."),
  bulk: quantity(MODULUS).optional().describe('The bulk modulus, such as 37 GPa.'),
  shear: quantity(MODULUS).optional().describe('The shear modulus, such as 44 GPa.'),
  stiffness: stiffness
    .optional()
    .describe("The 6 × 6 matrix of an anisotropic solid in the cell's axes, as {unit: GPa, values: [...]}."),
};
const MODULUS_KEYS = ['young', 'poisson', 'bulk', 'shear', 'stiffness'] as const;
const MATERIAL_FORMS = ['young and poisson', 'bulk and shear', 'stiffness'];

function requireOneOf(forms: readonly string[], keys: readonly string[], context: z.RefinementCtx): void {
  const found = keys.join(' and ');
  if (!forms.includes(found)) context.addIssue(`has ${found || 'no moduli'}. Give ${forms.join(', or ')}.`);
}

const material = z
  .strictObject(moduli)
  .superRefine((section, context) => requireOneOf(MATERIAL_FORMS, given(section, MODULUS_KEYS), context));

export const solid = z
  .strictObject({
    ...moduli,
    phases: z
      .record(z.string().regex(/^(0|-?[1-9]\d*)$/), material)
      .optional()
      .describe('The moduli of each solid label, such as {1: {young: 50 GPa, poisson: 0.25}}.'),
  })
  .superRefine((section, context) =>
    requireOneOf([...MATERIAL_FORMS, 'phases'], given(section, [...MODULUS_KEYS, 'phases']), context),
  );

export type Material = z.output<typeof material>;
