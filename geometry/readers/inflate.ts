/** Decompression that stops at a known length, so that a small file cannot fill the memory. */
import { gunzipSync, unzipSync } from 'node:zlib';
import { badImage, messageOf } from './files.ts';
import { MOST_BYTES } from './limits.ts';

const isTooLong = (error: unknown): boolean =>
  (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';

/** Unpacks a stream that must hold `length` bytes. By default it is zlib or gzip, and its checksum is tested. */
export function inflateExactly(
  path: string,
  packed: Uint8Array,
  length: number,
  inflate: typeof unzipSync = unzipSync,
): Buffer {
  let found: string;
  try {
    const bytes = inflate(packed, { maxOutputLength: Math.max(1, Math.min(length, MOST_BYTES)) });
    if (bytes.length === length) return bytes;
    found = `it holds ${bytes.length}`;
  } catch (error) {
    found = isTooLong(error) ? 'it holds more' : messageOf(error);
  }
  throw badImage(path, `has compressed data that does not unpack to ${length} bytes (${found})`);
}

export function gunzip(path: string, packed: Uint8Array, mostBytes: number = MOST_BYTES): Buffer {
  try {
    return gunzipSync(packed, { maxOutputLength: Math.max(1, mostBytes) });
  } catch (error) {
    if (isTooLong(error)) throw badImage(path, 'unpacks to more than 2 GiB', 'Export a part of the image');
    throw badImage(path, `is cut short, damaged or not gzipped (${messageOf(error)})`);
  }
}
