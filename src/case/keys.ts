/** The keys of the case file as dotted paths, read off the schema. */
import { z } from 'zod';
import { caseSchema } from './schema.ts';

/** Stands for any label under `solid.phases`. */
const ANY_LABEL = 'LABEL';

function collectKeys(node: z.core.JSONSchema._JSONSchema, prefix: string, keys: Map<string, string>): void {
  if (typeof node === 'boolean') return;
  for (const option of node.anyOf ?? node.oneOf ?? []) collectKeys(option, prefix, keys);
  for (const [name, child] of Object.entries(node.properties ?? {})) {
    keys.set(prefix + name, (typeof child === 'object' && child.description) || '');
    collectKeys(child, `${prefix}${name}.`, keys);
  }
  collectKeys(node.additionalProperties ?? false, `${prefix}${ANY_LABEL}.`, keys);
}

const keys = new Map<string, string>();
collectKeys(z.toJSONSchema(caseSchema, { io: 'input' }), '', keys);

/** Every key, with its description. */
export const CASE_KEYS: ReadonlyMap<string, string> = keys;

/** The entry of CASE_KEYS for a place in a case: without list positions, and with any label as LABEL. */
export function keyAt(path: readonly PropertyKey[]): string {
  return path
    .filter((step) => typeof step === 'string')
    .map((step, index, steps) => (steps[index - 1] === 'phases' ? ANY_LABEL : step))
    .join('.');
}
