import { MeshFault } from '../mesh-fault.ts';

const NEWLINE = 10;
const LONGEST_LINE = 1 << 24;
const INTEGER = /^[+-]?\d{1,15}$/;
const REAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const CUT_SHORT = 'the file ends too early. It is cut short, or a count in it is too large';

export const quoted = (text: string): string => `"${text.slice(0, 40).replace(/[^ -~]/g, '?')}"`;

export interface BinaryLayout {
  readonly littleEndian: boolean;
  readonly sizeBytes: number;
}

/** Reads the numbers of a .msh file in records: lines in an ASCII file, and runs of bytes in a binary one. */
export class Cursor {
  binary?: BinaryLayout;
  private readonly bytes: Buffer;
  private readonly view: DataView;
  private offset = 0;
  private lineNumber = 0;
  /** The rest of the current record, last word first, if that record is text. */
  private words?: string[];

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  fault(problem: string): MeshFault {
    const place = this.binary ? `byte ${this.offset}` : `line ${Math.max(1, this.lineNumber)}`;
    return new MeshFault(`${place}: ${problem}.`);
  }

  /** The next line that is not blank, if there is one. */
  nextLine(): string | undefined {
    while (this.offset < this.bytes.length) {
      const found = this.bytes.indexOf(NEWLINE, this.offset);
      const end = found < 0 ? this.bytes.length : found;
      const line = this.bytes
        .toString('latin1', this.offset, Math.min(end, this.offset + LONGEST_LINE))
        .trim();
      this.offset = Math.min(end + 1, this.bytes.length);
      this.lineNumber++;
      if (line) return line;
    }
    return undefined;
  }

  line(): string {
    const line = this.nextLine();
    if (line === undefined) throw this.fault(CUT_SHORT);
    return line;
  }

  /** A record that is text even in a binary file. */
  textRecord<Value>(read: () => Value): Value {
    const line = this.line();
    if (line.startsWith('$')) throw this.fault(`${quoted(line)} comes before the section's count is reached`);
    const words = line.split(/\s+/).reverse();
    this.words = words;
    const value = read();
    if (words.length > 0) throw this.fault(`the line has too many numbers, or a count before it is wrong`);
    this.words = undefined;
    return value;
  }

  record<Value>(read: () => Value): Value {
    return this.binary ? read() : this.textRecord(read);
  }

  int(): number {
    if (this.words) return this.word(this.words, INTEGER, 'a whole number');
    return this.view.getInt32(this.advance(4), this.binary?.littleEndian);
  }

  /** A count or a tag, which format 4.1 stores as a size_t. */
  size(): number {
    const value =
      this.words || this.binary?.sizeBytes !== 8
        ? this.int()
        : Number(this.view.getBigUint64(this.advance(8), this.binary.littleEndian));
    if (value < 0 || !Number.isSafeInteger(value)) throw this.fault(`${value} cannot be a count or a tag`);
    return value;
  }

  /** Each item takes a byte at least, so a false count is caught before anything is made of it. */
  count(items: string): number {
    const count = this.size();
    if (count <= this.bytes.length) return count;
    throw this.fault(`the file claims ${count} ${items}, but has only ${this.bytes.length} bytes`);
  }

  real(): number {
    if (this.words) return this.word(this.words, REAL, 'a number');
    return this.view.getFloat64(this.advance(8), this.binary?.littleEndian);
  }

  /** Moves to just before `marker`. */
  skipTo(marker: string): void {
    const end = this.bytes.indexOf(marker, this.offset, 'latin1');
    if (end < 0) throw this.fault(`this section has no ${quoted(marker)}. The file is cut short`);
    for (; this.offset < end; this.offset++) if (this.bytes[this.offset] === NEWLINE) this.lineNumber++;
  }

  private word(words: string[], pattern: RegExp, kind: string): number {
    const word = words.pop();
    if (word === undefined) {
      throw this.fault(this.offset < this.bytes.length ? 'the line has too few numbers' : CUT_SHORT);
    }
    if (!pattern.test(word)) throw this.fault(`${quoted(word)} is not ${kind}`);
    return Number(word);
  }

  private advance(length: number): number {
    if (this.offset + length > this.bytes.length) throw this.fault(CUT_SHORT);
    this.offset += length;
    return this.offset - length;
  }
}
