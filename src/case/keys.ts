/** The keys of the case file as dotted paths, read off the schema. */
import { z } from 'zod';
import { caseSchema } from './schema.ts';

export type SchemaNode = z.core.JSONSchema.JSONSchema;

/** Stands for any label under `solid.phases`. */
const ANY_LABEL = 'LABEL';

/** The case as it is written, as a JSON Schema. */
export const INPUT_SCHEMA: SchemaNode = z.toJSONSchema(caseSchema, { io: 'input' });

const nodesAmong = (nodes: readonly unknown[]): SchemaNode[] =>
  nodes.flat().filter((node): node is SchemaNode => typeof node === 'object' && node !== null);

/** The forms that a value may take, with unions spread out. */
export function formsOf(node: SchemaNode): SchemaNode[] {
  const options = node.anyOf ?? node.oneOf;
  return options ? nodesAmong(options).flatMap(formsOf) : [node];
}

export const itemsOf = (form: SchemaNode): SchemaNode[] => nodesAmong([form.prefixItems, form.items]);

export const choicesOf = (form: SchemaNode): unknown[] =>
  form.enum ?? (form.const === undefined ? [] : [form.const]);

/** The keys directly below a value. Those of a list's items count as the list's own. */
function childrenOf(node: SchemaNode): [string, SchemaNode][] {
  return formsOf(node).flatMap((form) => [
    ...Object.entries({ ...form.properties, [ANY_LABEL]: form.additionalProperties }).flatMap(
      ([name, child]) => nodesAmong([child]).map((known): [string, SchemaNode] => [name, known]),
    ),
    ...itemsOf(form).flatMap(childrenOf),
  ]);
}

function collectKeys(node: SchemaNode, prefix: string, keys: Map<string, SchemaNode[]>): typeof keys {
  for (const [name, child] of childrenOf(node)) {
    keys.set(prefix + name, [...(keys.get(prefix + name) ?? []), child]);
    collectKeys(child, `${prefix}${name}.`, keys);
  }
  return keys;
}

/** Every key, with its schemas. It has several if it occurs in several forms, as a shape's `radius` does. */
export const KEY_SCHEMAS: ReadonlyMap<string, readonly SchemaNode[]> = collectKeys(
  INPUT_SCHEMA,
  '',
  new Map(),
);

/** Every key, with its description. */
export const CASE_KEYS: ReadonlyMap<string, string> = new Map(
  [...KEY_SCHEMAS]
    .filter(([key]) => !key.endsWith(ANY_LABEL))
    .map(([key, nodes]) => [key, nodes.find(({ description }) => description)?.description ?? '']),
);

/** The entry of CASE_KEYS for a place in a case: without list positions, and with any label as LABEL. */
export function keyAt(path: readonly PropertyKey[]): string {
  return path
    .filter((step) => typeof step === 'string')
    .map((step, index, steps) => (steps[index - 1] === 'phases' ? ANY_LABEL : step))
    .join('.');
}
