/** The directory of a zip file. fflate is not used here, as it tests no checksum and so passes damaged voxels. */
import { crc32, inflateRawSync } from 'node:zlib';
import type { Member } from './containers.ts';
import { badImage } from './files.ts';
import { inflateExactly } from './inflate.ts';
import { MOST_ARCHIVE_MEMBERS } from './limits.ts';

const SIGNATURE = { member: 0x04034b50, listing: 0x02014b50, end: 'PK\x05\x06', zip64Locator: 0x07064b50 };
const METHOD = { stored: 0, deflate: 8 };
const ZIP64_FIELD = 1;
const SEE_ZIP64 = 0xffffffff;
const ENCRYPTED = 1;

function findDirectory(path: string, bytes: Buffer): { start: number; count: number } {
  const end = bytes.lastIndexOf(SIGNATURE.end, undefined, 'latin1');
  if (end < 0) throw badImage(path, 'is cut short, or is no zip file');
  if (end < 20 || bytes.readUInt32LE(end - 20) !== SIGNATURE.zip64Locator) {
    return { start: bytes.readUInt32LE(end + 16), count: bytes.readUInt16LE(end + 10) };
  }
  const wide = (at: number): number => Number(bytes.readBigUInt64LE(at));
  const record = wide(end - 12);
  return { start: wide(record + 48), count: wide(record + 32) };
}

/** Replaces each number that did not fit in 32 bits by the next one in the ZIP64 field. */
function widened(numbers: readonly number[], fields: Buffer): number[] {
  for (let at = 0; at + 4 <= fields.length; at += 4 + fields.readUInt16LE(at + 2)) {
    if (fields.readUInt16LE(at) !== ZIP64_FIELD) continue;
    let taken = 0;
    return numbers.map((n) => (n === SEE_ZIP64 ? Number(fields.readBigUInt64LE(at + 4 + 8 * taken++)) : n));
  }
  return [...numbers];
}

function memberOf(path: string, bytes: Buffer, listing: Buffer): Member {
  const nameEnd = 46 + listing.readUInt16LE(28);
  const name = listing.toString('utf8', 46, nameEnd);
  const [length, packedLength, header] = widened(
    [24, 20, 42].map((at) => listing.readUInt32LE(at)),
    listing.subarray(nameEnd, nameEnd + listing.readUInt16LE(30)),
  );
  const nameInHeader = (): string =>
    bytes.toString('utf8', header + 30, header + 30 + bytes.readUInt16LE(header + 26));
  // A damaged name would drop a slice, or move it.
  if (bytes.readUInt32LE(header) !== SIGNATURE.member || nameInHeader() !== name) {
    throw badImage(path, `is damaged: ${name} is not where its directory says`);
  }
  const unpack = (): Buffer => {
    const method = listing.readUInt16LE(10);
    if (listing.readUInt16LE(8) & ENCRYPTED) throw badImage(path, 'has a password', 'Unpack it first');
    if (method !== METHOD.stored && method !== METHOD.deflate) {
      throw badImage(path, `packs ${name} with method ${method}, not with deflate`, 'Unpack it first');
    }
    const start = header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28);
    const packed = bytes.subarray(start, start + packedLength);
    const data = method === METHOD.stored ? packed : inflateExactly(path, packed, length, inflateRawSync);
    if (data.length === length && crc32(data) === listing.readUInt32LE(16)) return data;
    throw badImage(path, `is damaged: ${name} fails its checksum`);
  };
  return { name, length, unpack };
}

export function zipMembers(path: string, bytes: Buffer): Member[] {
  const { start, count } = findDirectory(path, bytes);
  if (count > MOST_ARCHIVE_MEMBERS) {
    throw badImage(path, `lists ${count} files, and ${MOST_ARCHIVE_MEMBERS} is the most`, 'Unpack it first');
  }
  const members: Member[] = [];
  let at = start;
  while (members.length <= count && bytes.readUInt32LE(at) === SIGNATURE.listing) {
    const listing = bytes.subarray(at);
    members.push(memberOf(path, bytes, listing));
    at += 46 + listing.readUInt16LE(28) + listing.readUInt16LE(30) + listing.readUInt16LE(32);
  }
  if (members.length !== count)
    throw badImage(path, `is damaged: its directory does not list ${count} files`);
  return members;
}
