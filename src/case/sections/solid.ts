import { z } from 'zod';
import { MODULUS, quantity } from '../quantity.ts';
import { given } from './parts.ts';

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

export const solid = z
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

export type Material = z.output<typeof material>;
