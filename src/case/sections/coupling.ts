import { z } from 'zod';

export const coupling = z.strictObject({});
