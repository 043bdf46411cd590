import { z } from 'zod';

export const heat = z.strictObject({});
