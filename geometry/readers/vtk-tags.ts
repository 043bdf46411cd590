/** The tags of a VTK XML file. An XML parser will not do: with raw appended data, the file is not XML. */
import { badImage } from './files.ts';

export interface Tag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly parent?: Tag;
  /** What follows the tag, up to the next one. For AppendedData, it is the rest of the file. */
  readonly text: Buffer;
}

const LONGEST_TAG = 8192;
const MOST_TAGS = 100_000;
const TAG = /^<(\/?)([\w:]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/;
const ATTRIBUTE = /([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
/** Comments and the XML declaration, by their first two bytes, with what ends them. */
const ASIDES = new Map([
  ['<!', '-->'],
  ['<?', '?>'],
]);

/** The opening tags, in the order of the file. */
export function readTags(path: string, bytes: Buffer): Tag[] {
  const damaged = (at: number): Error => badImage(path, `is cut short, or is not VTK XML at byte ${at}`);
  const tags: Tag[] = [];
  let parent: Tag | undefined;
  for (let at = bytes.indexOf('<'); at >= 0 && tags.length < MOST_TAGS; ) {
    const asideEnd = ASIDES.get(bytes.toString('latin1', at, at + 2));
    if (asideEnd) {
      const end = bytes.indexOf(asideEnd, at);
      if (end < 0) throw damaged(at);
      at = bytes.indexOf('<', end);
      continue;
    }
    const [whole, closes, name, listed, isEmpty] =
      TAG.exec(bytes.toString('latin1', at, at + LONGEST_TAG)) ?? [];
    if (whole === undefined || (closes && parent?.name !== name)) throw damaged(at);
    const end = at + whole.length;
    at = bytes.indexOf('<', end);
    if (closes) {
      parent = parent?.parent;
      if (!parent) return tags;
      continue;
    }
    const attributes = new Map(Array.from(listed.matchAll(ATTRIBUTE), ([, key, a, b]) => [key, a ?? b]));
    if (name === 'AppendedData') return [...tags, { name, attributes, parent, text: bytes.subarray(end) }];
    const tag: Tag = { name, attributes, parent, text: bytes.subarray(end, at) };
    tags.push(tag);
    if (!isEmpty) parent = tag;
  }
  throw damaged(bytes.length);
}
