/** Folders and archives as lists of files. An archive is unpacked in memory, never onto the disk. */
import { existsSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { dirname, join, posix, resolve } from 'node:path';
import { InputError } from '../input-error.ts';
import { badImage, messageOf, readBytes } from './files.ts';
import type { Entry } from './image-file.ts';
import { gunzip } from './inflate.ts';
import { MOST_BYTES } from './limits.ts';

export interface Member {
  readonly name: string;
  /** In bytes, once unpacked. */
  readonly length: number;
  unpack(): Buffer;
}

const withSlashes = (name: string): string => posix.normalize(name.replaceAll('\\', '/'));

/** What file managers leave beside the files, such as `__MACOSX/._scan.tif`. */
const isHidden = (name: string): boolean => /(^|\/)(\.(?!\.\/)|__MACOSX\/)/.test(name);

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

export function diskEntry(path: string): Entry {
  return {
    path,
    read: () => readBytes(path),
    async beside(name) {
      const data = resolve(dirname(path), withSlashes(name));
      const namedBy = `the data file named in ${path} (geometry.image)`;
      const wasGzippedSince = !existsSync(data) && existsSync(`${data}.gz`);
      return wasGzippedSince
        ? gunzip(path, await readBytes(`${data}.gz`, namedBy))
        : readBytes(data, namedBy);
    },
  };
}

export async function folderEntries(folder: string): Promise<Entry[]> {
  const found = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw new InputError(`Cannot read ${folder}: ${messageOf(error)}. Check geometry.image.`);
  });
  return found
    .filter((item) => !item.isDirectory() && !isHidden(item.name))
    .map(({ name }) => diskEntry(join(folder, name)));
}

export function archiveEntries(path: string, members: readonly Member[]): Entry[] {
  if (members.reduce((sum, { length }) => sum + length, 0) > MOST_BYTES) {
    throw badImage(path, 'unpacks to more than 2 GiB', 'Unpack it, or export a part of the image');
  }
  const byName = new Map(members.map((member) => [withSlashes(member.name), member]));
  return [...byName]
    .filter(([name]) => !name.endsWith('/') && !isHidden(name))
    .map(([name, member]) => ({
      path: `${path}/${name.replace(/\p{Cc}/gu, '?')}`,
      read: async () => member.unpack(),
      async beside(other) {
        const data = byName.get(posix.join(posix.dirname(name), withSlashes(other)));
        if (data) return data.unpack();
        throw badImage(path, `lacks ${other}, the data file that ${name} names`, 'Pack both files together');
      },
    }));
}
