/** Header lines and numbers, read straight from the bytes: a large image does not fit in one string. */
import type { VoxelValues } from '../image.ts';
import { badImage } from './files.ts';
import { arrayTypeOf, type StoredType } from './voxel-types.ts';

const LONGEST_LINE = 4096;
const LONGEST_NUMBER = 64;
const [ZERO, COMMA] = Buffer.from('0,');
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const isBlank = (byte: number): boolean => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);

export const numbersIn = (text = ''): number[] => text.split(/\s+/).filter(Boolean).map(Number);

export class TextCursor {
  private readonly path: string;
  private readonly bytes: Buffer;
  private at = 0;

  constructor(path: string, bytes: Buffer) {
    this.path = path;
    this.bytes = bytes;
  }

  get rest(): Buffer {
    return this.bytes.subarray(this.at);
  }

  /** The next line, trimmed, or undefined at the end of the file. */
  line(): string | undefined {
    const { bytes, at } = this;
    if (at >= bytes.length) return undefined;
    const newline = bytes.indexOf('\n', at);
    this.at = newline < 0 ? bytes.length : newline + 1;
    return bytes.toString('utf8', at, Math.min(this.at, at + LONGEST_LINE)).trim();
  }

  /** The next line that is not blank. */
  filledLine(): string | undefined {
    this.skipBlanks();
    return this.line();
  }

  /** Whether the next line that is not blank starts with `word`, in any letter case. */
  isAt(word: string): boolean {
    let start = this.at;
    while (isBlank(this.bytes[start])) start++;
    return this.bytes.toString('latin1', start, start + word.length).toLowerCase() === word.toLowerCase();
  }

  take(length: number): Buffer {
    const taken = this.rest.subarray(0, length);
    if (taken.length < length) {
      throw badImage(this.path, `describes ${length} bytes of voxels, but holds ${taken.length}`);
    }
    this.at += length;
    return taken;
  }

  /** The next `count` numbers, each of which `type` must be able to hold. */
  values(count: number, type: StoredType): VoxelValues {
    const tooFew = (): Error => badImage(this.path, `describes ${count} voxels, but holds fewer values`);
    if (this.rest.length < 2 * count - 1) throw tooFew();
    const values = new (arrayTypeOf(type))(count);
    const isFloat = type.startsWith('float');
    for (let i = 0; i < count; i++) {
      this.skipBlanks();
      const start = this.at;
      if (start >= this.bytes.length) throw tooFew();
      const value = this.number();
      values[i] = value;
      if (isFloat ? Number.isFinite(values[i]) : values[i] === value && Number.isInteger(value)) continue;
      const word = this.bytes.toString('utf8', start, this.at);
      throw badImage(this.path, `has "${word}" as value ${i + 1}, which is no ${type}`);
    }
    return values;
  }

  /** Like `values`, for numbers that must be all that is left. */
  lastValues(count: number, type: StoredType): VoxelValues {
    const values = this.values(count, type);
    if (this.rest.every(isBlank)) return values;
    throw badImage(this.path, `describes ${count} voxels, but holds more values`);
  }

  /** Call it after the last number: if the file stops right there, 17 may have been cut to 1. */
  cutWarnings(): string[] {
    if (this.at < this.bytes.length) return [];
    return [`${this.path} does not end with a line break, so its last value may be cut short.`];
  }

  private skipBlanks(): void {
    while (isBlank(this.bytes[this.at])) this.at++;
  }

  /** NaN for a word that is no number. Labels are plain digits, and are read without making a string. */
  private number(): number {
    const { bytes, at: start } = this;
    const limit = Math.min(bytes.length, start + LONGEST_NUMBER);
    let whole = 0;
    let end = start;
    for (; end < limit && !isBlank(bytes[end]) && bytes[end] !== COMMA; end++) {
      const digit = bytes[end] - ZERO;
      whole = digit >= 0 && digit <= 9 ? 10 * whole + digit : Number.NaN;
    }
    // A comma before a blank only separates. Before a digit it may be a decimal comma, which is refused.
    const hasComma = bytes[end] === COMMA;
    this.at = hasComma ? end + 1 : end;
    if (end === start || (this.at < bytes.length && !isBlank(bytes[this.at]))) return Number.NaN;
    if (!Number.isNaN(whole)) return whole;
    const word = bytes.toString('latin1', start, end);
    return DECIMAL.test(word) ? Number(word) : Number.NaN;
  }
}
