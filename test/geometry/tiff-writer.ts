import { deflateSync } from 'node:zlib';

export interface TiffOptions {
  readonly bigEndian?: boolean;
  readonly bigTiff?: boolean;
  /** The default is 16. */
  readonly bits?: 1 | 8 | 16;
  /** Deflate comes after the horizontal predictor. */
  readonly compression?: keyof typeof COMPRESSIONS;
  readonly description?: string;
  /** Pixels per unit, along x and y. */
  readonly resolution?: readonly [number, number];
}

const [ASCII, SHORT, LONG, RATIONAL] = [2, 3, 4, 5];

function packBinary(digits: string): Buffer {
  return Buffer.from((digits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
}

/** For strips that are short enough for 9-bit codes. */
function lzw(bytes: Buffer): Buffer {
  const [clear, end] = [256, 257];
  const dictionary = new Map<string, number>();
  const codeOf = (word: string): number => dictionary.get(word) ?? word.charCodeAt(0);
  const codes = [clear];
  let word = '';
  for (const letter of bytes.toString('latin1')) {
    if (word === '' || dictionary.has(word + letter)) word += letter;
    else {
      codes.push(codeOf(word));
      dictionary.set(word + letter, end + 1 + dictionary.size);
      word = letter;
    }
  }
  return packBinary([...codes, codeOf(word), end].map((code) => code.toString(2).padStart(9, '0')).join(''));
}

function packBits(bytes: Buffer): Buffer {
  const runs = bytes.toString('latin1').match(/(.)\1{0,127}/gs) ?? [];
  return Buffer.from(runs.flatMap((run) => [(257 - run.length) % 256, run.charCodeAt(0)]));
}

const COMPRESSIONS = {
  none: { tag: 1, pack: (bytes: Buffer): Buffer => bytes },
  lzw: { tag: 5, pack: lzw },
  deflate: { tag: 8, pack: (bytes: Buffer): Buffer => deflateSync(bytes) },
  packBits: { tag: 32773, pack: packBits },
};

/** A TIFF with one strip per row, from values indexed [page][row][column]. */
export function tiffBytes(pages: number[][][], options: TiffOptions = {}): Buffer {
  const { bigEndian, bigTiff, bits = 16, compression = 'none' } = options;
  const hasPredictor = compression === 'deflate' && bits > 1;
  const word = bigTiff ? 8 : 4;
  const pack = (width: number, values: number[]): Buffer =>
    Buffer.concat(
      values.map((value) => {
        const bytes = Buffer.from(value.toString(16).padStart(2 * width, '0'), 'hex');
        return bigEndian ? bytes : bytes.reverse();
      }),
    );
  const version = pack(2, bigTiff ? [43, 8, 0] : [42]);
  let file = Buffer.concat([Buffer.from(bigEndian ? 'MM' : 'II'), version, pack(word, [0])]);
  const append = (bytes: Buffer): number => {
    file = Buffer.concat([file, bytes]);
    return file.length - bytes.length;
  };
  const entry = (tag: number, type: number, count: number, bytes: Buffer): Buffer =>
    Buffer.concat(
      [pack(2, [tag, type]), pack(word, [count]), bytes.length > word ? pack(word, [append(bytes)]) : bytes],
      4 + 2 * word,
    );
  const short = (tag: number, value: number): Buffer => entry(tag, SHORT, 1, pack(2, [value]));
  const longs = (tag: number, values: number[]): Buffer => entry(tag, LONG, values.length, pack(4, values));
  const stripOf = (row: number[]): Buffer => {
    const stored = hasPredictor ? row.map((value, x) => (value - (row[x - 1] ?? 0)) & (2 ** bits - 1)) : row;
    return COMPRESSIONS[compression].pack(bits === 1 ? packBinary(stored.join('')) : pack(bits / 8, stored));
  };

  let link = file.length - word;
  for (const rows of pages) {
    const strips = rows.map(stripOf);
    const lengths = strips.map((strip) => strip.length);
    const text = Buffer.from(`${options.description ?? ''}\0`);
    const entries = [
      short(256, rows[0].length),
      short(257, rows.length),
      short(258, bits),
      short(259, COMPRESSIONS[compression].tag),
      short(262, 0),
      entry(270, ASCII, text.length, text),
      longs(273, strips.map(append)),
      short(278, 1),
      longs(279, lengths),
      ...(options.resolution ?? []).map((perUnit, axis) =>
        entry(282 + axis, RATIONAL, 1, pack(4, [perUnit * 1e6, 1e6])),
      ),
      short(317, hasPredictor ? 2 : 1),
    ];
    const start = append(
      Buffer.concat([pack(bigTiff ? 8 : 2, [entries.length]), ...entries, pack(word, [0])]),
    );
    pack(word, [start]).copy(file, link);
    link = file.length - word;
  }
  return file;
}
