/** From a case file, or an object of the same form, to a checked case. */
import { dirname, resolve } from 'node:path';
import { InputError } from '../../geometry/input-error.ts';
import { isRawImage } from '../../geometry/readers/index.ts';
import { CASE_KEYS, keyAt } from './keys.ts';
import { keyError, namingSource, PARSE_OPTIONS, schemaError } from './messages.ts';
import { applyOverrides, isMapping, type Overrides } from './overrides.ts';
import { readCaseFile } from './read.ts';
import { CASE_FORMAT_VERSION, type Case, type CaseInput, caseSchema } from './schema.ts';

export interface LoadedCase {
  readonly case: Case;
  /** What messages call the case: its file, if it has one. */
  readonly source: string;
}

/** A known key without a value, such as a section whose lines are all commented out, counts as absent. */
function withoutEmptyKeys(node: unknown, path: readonly string[] = []): unknown {
  if (!isMapping(node)) return node;
  const entries = Object.entries(node).flatMap(([name, value]) => {
    const here = [...path, name];
    const isKnown = CASE_KEYS.has(keyAt(here));
    if (isKnown && value === null) return [];
    return [[name, isKnown || path.at(-1) === 'phases' ? withoutEmptyKeys(value, here) : value]];
  });
  return Object.fromEntries(entries);
}

/** Comes before the schema, which would list a newer format's keys as mistakes. */
function refuseNewerFormat(version: unknown): void {
  if (typeof version !== 'number' || !(version > CASE_FORMAT_VERSION)) return;
  throw keyError(
    'formatVersion',
    `this case has format ${version}, but this version of meniscus reads up to ${CASE_FORMAT_VERSION}. Upgrade meniscus.`,
  );
}

function completeGeometry(geometry: Case['geometry'], folder: string): Case['geometry'] {
  const image = geometry.image === undefined ? undefined : resolve(folder, geometry.image);
  if (image !== undefined && isRawImage(image)) {
    return { ...geometry, image, type: geometry.type ?? 'uint8', byteOrder: geometry.byteOrder ?? 'little' };
  }
  for (const key of ['type', 'byteOrder'] as const) {
    if (geometry[key]) throw keyError(`geometry.${key}`, 'is for raw images only. Remove it.');
  }
  const { mesh } = geometry as { mesh?: string };
  return { ...geometry, image, ...(mesh === undefined ? {} : { mesh: resolve(folder, mesh) }) };
}

/** Paths are relative to the case file or, in an object, to the current directory. */
export async function loadCase(input: string | CaseInput, overrides: Overrides = {}): Promise<LoadedCase> {
  const isFile = typeof input === 'string';
  const source = isFile ? input : 'case';
  const data: unknown = isFile ? await readCaseFile(input) : input;
  if (!isMapping(data)) {
    throw new InputError(
      `${source}: this is not a case. Write a case as keys, starting with geometry and solid.`,
    );
  }
  await namingSource(source, () => refuseNewerFormat(data.formatVersion));

  const parsed = caseSchema.safeParse(withoutEmptyKeys(applyOverrides(data, overrides)), PARSE_OPTIONS);
  if (!parsed.success) throw schemaError(source, parsed.error.issues, Object.keys(overrides));

  const folder = isFile ? dirname(input) : '.';
  const geometry = await namingSource(source, () => completeGeometry(parsed.data.geometry, folder));
  const entry = parsed.data.path.entry ?? (geometry.shape ? 'largest-pore' : 'faces');
  return { source, case: { ...parsed.data, geometry, path: { ...parsed.data.path, entry } } };
}
