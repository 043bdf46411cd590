/** Pieces that several sections of the case file share. */
import { z } from 'zod';

export const NOT_AVAILABLE = 'is not available in this version';

/** One of `values`. Those in `unavailable` are refused as such, and not as misspellings. */
export function choice<const Values extends readonly string[]>(
  values: Values,
  unavailable: readonly string[],
) {
  return z.enum(values, {
    error: ({ input }) =>
      typeof input === 'string' && unavailable.includes(input)
        ? `${input} ${NOT_AVAILABLE}. Use ${values.join(' or ')}.`
        : undefined,
  });
}

export function given<Section extends object>(
  section: Section,
  keys: readonly (keyof Section & string)[],
): string[] {
  return keys.filter((key) => section[key] !== undefined);
}

export const triple = <Item extends z.ZodType>(item: Item) => z.tuple([item, item, item]);
