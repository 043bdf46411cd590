import { z } from 'zod';

export const load = z.strictObject({});
