/** The files of a tar archive, which is how a folder of slices gets gzipped. */
import type { Member } from './containers.ts';
import { badImage } from './files.ts';
import { MOST_ARCHIVE_MEMBERS } from './limits.ts';

const BLOCK = 512;

const textOf = (bytes: Buffer): string => bytes.toString('utf8').split('\0', 1)[0];
const octal = (bytes: Buffer): number => Number.parseInt(textOf(bytes), 8);

/** The sum of a header's bytes, with its own field counted as spaces. */
const checksumOf = (header: Buffer): number =>
  header.reduce((sum, byte, i) => sum + (i >= 148 && i < 156 ? 0x20 : byte), 0);

export function tarMembers(path: string, bytes: Buffer): Member[] {
  const members: Member[] = [];
  let longName: string | undefined;
  for (let at = 0; members.length <= MOST_ARCHIVE_MEMBERS; ) {
    const header = bytes.subarray(at, at + BLOCK);
    if (header.length === BLOCK && header.every((byte) => byte === 0)) return members;
    const length = octal(header.subarray(124, 136));
    const data = bytes.subarray(at + BLOCK, at + BLOCK + length);
    if (checksumOf(header) !== octal(header.subarray(148, 156)) || data.length !== length) {
      throw badImage(path, 'is cut short, damaged or no tar file');
    }
    const kind = textOf(header.subarray(156, 157));
    if (kind === '0' || kind === '') {
      const folder = textOf(header.subarray(257, 263)) === 'ustar' ? textOf(header.subarray(345, 500)) : '';
      const name = longName ?? `${folder || '.'}/${textOf(header.subarray(0, 100))}`;
      members.push({ name, length, unpack: () => data });
    }
    // GNU and POSIX each put a name of over 100 bytes in a record before the file's own.
    if (kind === 'L') longName = textOf(data);
    else longName = kind === 'x' ? /^\d+ path=(.*)$/m.exec(data.toString('utf8'))?.[1] : undefined;
    at += BLOCK * (1 + Math.ceil(length / BLOCK));
  }
  throw badImage(path, `holds over ${MOST_ARCHIVE_MEMBERS} files`, 'Unpack it first');
}
