/** Pieces that several sections of the case file share. */
import { z } from 'zod';

export function given<Section extends object>(
  section: Section,
  keys: readonly (keyof Section & string)[],
): string[] {
  return keys.filter((key) => section[key] !== undefined);
}

export const triple = <Item extends z.ZodType>(item: Item) => z.tuple([item, item, item]);
