import { z } from 'zod';

export const coupling = z.strictObject({
  membrane: z
    .enum(['weak', 'curvature'])
    .default('weak')
    .describe(
      "How a film's tension loads the wall: weak, from the change of its area, or curvature, from smoothed normals.",
    ),
});
