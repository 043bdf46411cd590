import { z } from 'zod';
import type { MeanLoad } from '../../../coupling/mean-load.ts';
import { VOIGT_NAMES } from '../../results.ts';
import { PRESSURE, quantity } from '../quantity.ts';

type Component = (typeof VOIGT_NAMES)[number];

function components<Value extends z.ZodType>(schemaOf: (name: Component, isShear: boolean) => Value) {
  const entries = VOIGT_NAMES.map((name, c) => [name, schemaOf(name, c >= 3)]);
  return z.strictObject(Object.fromEntries(entries) as Record<Component, Value>);
}

const strain = components((name, isShear) =>
  z
    .number()
    .gt(-1)
    .lt(1)
    .optional()
    .describe(
      isShear
        ? `The mean engineering shear strain ${name} as a fraction, such as 0.001.`
        : `The mean strain ${name} as a fraction, such as -0.001. Zero restrains the sample.`,
    ),
);

const stress = components((name, isShear) =>
  quantity({ ...PRESSURE, name: 'a stress', example: '-5 MPa' }, 'any')
    .optional()
    .describe(
      isShear
        ? `The mean shear stress ${name}, such as 2 MPa.`
        : `The mean stress ${name}, such as -5 MPa. Tension is positive.`,
    ),
);

export const load = z
  .strictObject({
    strain: strain.optional().describe('The components that are held at a strain, such as {xx: 0, yy: 0}.'),
    stress: stress
      .optional()
      .describe(
        'The components that are held at a stress, such as {zz: -5 MPa}. Those not named are free of stress.',
      ),
  })
  .superRefine((section, context) => {
    const both = VOIGT_NAMES.filter(
      (name) => section.strain?.[name] !== undefined && section.stress?.[name] !== undefined,
    );
    if (both.length > 0)
      context.addIssue(`has both a strain and a stress for ${both.join(', ')}. Keep one of them.`);
  });

export function meanLoadOf({ strain, stress }: z.output<typeof load>): MeanLoad {
  return VOIGT_NAMES.map((name) => {
    const value = strain?.[name];
    return value === undefined ? { given: 'stress', value: stress?.[name] ?? 0 } : { given: 'strain', value };
  });
}
