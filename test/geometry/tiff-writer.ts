import { deflateSync } from 'node:zlib';

export interface TiffOptions {
  readonly bigEndian?: boolean;
  /** Deflate, after the horizontal predictor. */
  readonly compressed?: boolean;
  readonly description?: string;
  /** Pixels per unit, along x and y. */
  readonly resolution?: readonly [number, number];
}

const [ASCII, SHORT, LONG, RATIONAL] = [2, 3, 4, 5];

/** A 16-bit TIFF with one strip per row, from values indexed [page][row][column]. */
export function tiffBytes(pages: number[][][], options: TiffOptions = {}): Buffer {
  const pack = (width: number, values: number[]) => {
    const bytes = Buffer.alloc(width * values.length);
    for (const [i, value] of values.entries())
      bytes[options.bigEndian ? 'writeUIntBE' : 'writeUIntLE'](value, i * width, width);
    return bytes;
  };
  let file = Buffer.concat([Buffer.from(options.bigEndian ? 'MM' : 'II'), pack(2, [42]), pack(4, [0])]);
  const append = (bytes: Buffer) => {
    file = Buffer.concat([file, bytes]);
    return file.length - bytes.length;
  };
  const entry = (tag: number, type: number, count: number, bytes: Buffer) =>
    Buffer.concat(
      [pack(2, [tag, type]), pack(4, [count]), bytes.length > 4 ? pack(4, [append(bytes)]) : bytes],
      12,
    );
  const short = (tag: number, value: number) => entry(tag, SHORT, 1, pack(2, [value]));

  let link = 4;
  for (const rows of pages) {
    const strips = rows.map((row) =>
      options.compressed
        ? deflateSync(
            pack(
              2,
              row.map((value, x) => (value - (row[x - 1] ?? 0)) & 0xffff),
            ),
          )
        : pack(2, row),
    );
    const text = Buffer.from(`${options.description ?? ''}\0`);
    const entries = [
      short(256, rows[0].length),
      short(257, rows.length),
      short(258, 16),
      short(259, options.compressed ? 8 : 1),
      short(262, 0),
      entry(270, ASCII, text.length, text),
      entry(273, LONG, rows.length, pack(4, strips.map(append))),
      short(278, 1),
      entry(
        279,
        LONG,
        rows.length,
        pack(
          4,
          strips.map((strip) => strip.length),
        ),
      ),
      ...(options.resolution ?? []).map((perUnit, axis) =>
        entry(282 + axis, RATIONAL, 1, pack(4, [perUnit * 1e6, 1e6])),
      ),
      short(317, options.compressed ? 2 : 1),
    ];
    const start = append(Buffer.concat([pack(2, [entries.length]), ...entries, pack(4, [0])]));
    pack(4, [start]).copy(file, link);
    link = file.length - 4;
  }
  return file;
}
