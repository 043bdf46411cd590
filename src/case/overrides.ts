/** Changes to a case from outside its file: `--set KEY=VALUE`. */
import { InputError } from '../../geometry/input-error.ts';
import { parseYaml } from './read.ts';

/** Values by dotted key, such as `{ 'geometry.refine': 2 }`. A null takes the key out of the case. */
export type Overrides = Readonly<Record<string, unknown>>;

export function isMapping(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Each assignment is KEY=VALUE, with the value in YAML. */
export function parseAssignments(assignments: readonly string[]): Overrides {
  const overrides = new Map<string, unknown>();
  for (const assignment of assignments) {
    const [, key, value] = /^\s*([^=\s]+)\s*=\s*(\S.*)$/s.exec(assignment) ?? [];
    if (key === undefined) {
      throw new InputError(`--set ${assignment}: write KEY=VALUE, such as --set geometry.refine=2.`);
    }
    // A repeated key moves to the end, so that it also wins over a section that was set in between.
    overrides.delete(key);
    overrides.set(key, parseYaml(value, `--set ${key}`));
  }
  return Object.fromEntries(overrides);
}

/** Copies along the way, because the data may be the caller's, or be shared through a YAML alias. */
function withValue(node: unknown, steps: readonly string[], value: unknown, key: string): unknown {
  if (steps.length === 0) return value;
  const section = node ?? {};
  const [name, ...rest] = steps;
  if (!isMapping(section)) {
    const parent = key.split('.').slice(0, -steps.length).join('.');
    throw new InputError(`--set ${key}: ${parent} has no keys of its own. Set ${parent} as a whole.`);
  }
  const child = Object.hasOwn(section, name) ? section[name] : undefined;
  if (value === null && child !== undefined && rest.length === 0) {
    return Object.fromEntries(Object.entries(section).filter(([other]) => other !== name));
  }
  return { ...section, [name]: withValue(child, rest, value, key) };
}

export function applyOverrides(data: unknown, overrides: Overrides): unknown {
  return Object.entries(overrides).reduce(
    (changed, [key, value]) => withValue(changed, key.split('.'), value, key),
    data,
  );
}
