/** Gmsh's .msh formats 2.x and 4.1, ASCII and binary. */
import { Collector, type LabeledMesh } from './collector.ts';
import { Cursor, quoted } from './cursor.ts';
import { version2Sections } from './version2.ts';
import { version4Sections } from './version4.ts';

const BYTE_SWAPPED_ONE = 1 << 24;
const SAVE_AGAIN = 'Save it with gmsh -format msh41 or msh22';

function expectEnd(cursor: Cursor, section: string): void {
  const line = cursor.line();
  if (line === `$End${section}`) return;
  throw cursor.fault(
    `$End${section} should be here, but there is ${quoted(line)}. Check the section's count`,
  );
}

/** Returns the major version, and leaves the cursor set for ASCII or binary. */
function readFormat(cursor: Cursor): number {
  let first = cursor.nextLine();
  while (first === '$Comments') {
    cursor.skipTo('$EndComments');
    cursor.line();
    first = cursor.nextLine();
  }
  if (!first?.endsWith('$MeshFormat')) {
    throw cursor.fault(`this is not a Gmsh mesh, which starts with $MeshFormat. ${SAVE_AGAIN}`);
  }
  const [version, fileType, dataSize] = cursor.textRecord(() => [cursor.real(), cursor.int(), cursor.int()]);
  const major = Math.floor(version);
  if (major !== 2 && version !== 4.1) throw cursor.fault(`format ${version} cannot be read. ${SAVE_AGAIN}`);
  if (fileType !== 0) {
    if (fileType !== 1) throw cursor.fault(`the file type is ${fileType}, not 0 (ASCII) or 1 (binary)`);
    if (dataSize !== 8 && !(major === 4 && dataSize === 4))
      throw cursor.fault(`the data size is ${dataSize}, not 8`);
    const sizeBytes = major === 2 ? 4 : dataSize;
    cursor.binary = { littleEndian: true, sizeBytes };
    const one = cursor.int();
    if (one !== 1 && one !== BYTE_SWAPPED_ONE) throw cursor.fault('the mark of the byte order is damaged');
    cursor.binary = { littleEndian: one === 1, sizeBytes };
  }
  expectEnd(cursor, 'MeshFormat');
  return major;
}

/** The tetrahedra as the file has them. It throws a MeshFault with the line, or the byte, of a mistake. */
export function parseMsh(bytes: Buffer, isNamed: (label: number) => boolean = () => false): LabeledMesh {
  const cursor = new Cursor(bytes);
  const collector = new Collector(cursor);
  const readers =
    readFormat(cursor) === 2
      ? version2Sections(cursor, collector)
      : version4Sections(cursor, collector, isNamed);
  for (let line = cursor.nextLine(); line !== undefined; line = cursor.nextLine()) {
    if (!/^\$\w{1,64}$/.test(line))
      throw cursor.fault(`a section should start here, but there is ${quoted(line)}`);
    const section = line.slice(1);
    const read = readers.get(section);
    if (read) read();
    else cursor.skipTo(`$End${section}`);
    expectEnd(cursor, section);
  }
  return collector.finish();
}
