/** From the bytes of a case file to plain data. JSON is read as the subset of YAML that it is. */
import { readFile, stat } from 'node:fs/promises';
import { parseDocument, visit } from 'yaml';
import { InputError } from '../../geometry/input-error.ts';

const MOST_BYTES = 1 << 20;
const UNDECODABLE = '\uFFFD';
/** Text that is pasted from a web page has these, and they cannot be seen in an editor. */
const NO_BREAK_SPACE_IN_SYNTAX = /\u00a0(?<=(?:^|[:,])[ \u00a0]+)/gm;
const NAME_THE_CASE = 'Give a YAML or JSON case file, and name the image in it under geometry.image.';

async function readBytes(file: string): Promise<Buffer> {
  try {
    const entry = await stat(file);
    if (entry.isDirectory())
      throw new InputError(`${file}: this is a folder. Give a YAML or JSON case file.`);
    if (entry.size > MOST_BYTES)
      throw new InputError(`${file}: this is too large for a case. ${NAME_THE_CASE}`);
    return await readFile(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    const reason =
      code === 'ENOENT' ? 'there is no such file. Check the path.' : `cannot be read (${message}).`;
    throw new InputError(`${file}: ${reason}`);
  }
}

/** Without a byte-order mark, UTF-16 shows by the zero byte of its first character, which is ASCII. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** `source` names the text in messages. */
export function parseYaml(text: string, source: string): unknown {
  const document = parseDocument(text, { merge: true, logLevel: 'error' });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault?.code === 'MULTIPLE_DOCS') {
    throw new InputError(
      `${source}: line ${fault.linePos?.[0].line} starts a second case. Keep one in a file.`,
    );
  }
  if (fault) throw new InputError(`${source}: this is not valid YAML or JSON. ${fault.message.trimEnd()}`);
  visit(document, {
    // In a comment, bytes of another code page do no harm.
    Scalar(_, { value }) {
      if (typeof value !== 'string' || !value.includes(UNDECODABLE)) return;
      throw new InputError(`${source}: "${value}" is not UTF-8 text. Save the file as UTF-8.`);
    },
  });
  try {
    return document.toJS();
  } catch (error) {
    throw new InputError(`${source}: this is not valid YAML. ${(error as Error).message}`);
  }
}

export async function readCaseFile(file: string): Promise<unknown> {
  const bytes = await readBytes(file);
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) throw new InputError(`${file}: this is not a text file. ${NAME_THE_CASE}`);
  return parseYaml(text.replace(/\r\n?/g, '\n').replace(NO_BREAK_SPACE_IN_SYNTAX, ' '), file);
}
