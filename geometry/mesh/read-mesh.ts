import { InputError } from '../input-error.ts';
import { readBytes } from '../readers/files.ts';
import { MeshFault } from './mesh-fault.ts';
import type { LabeledMesh } from './msh/collector.ts';
import { parseMsh } from './msh/parse.ts';
import { requireConforming, requireUntangled } from './soundness.ts';
import { meshVolume } from './tetrahedra.ts';
import { boundingBox } from './to-cell.ts';

/** Turns a MeshFault of `work` into an InputError that names the file. */
export function namingMesh<Value>(file: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof MeshFault)) throw error;
    throw new InputError(`${file} (geometry.mesh): ${error.message}`, { cause: error });
  }
}

/** Volumes that were meshed apart share no faces, so only their sum shows that they overlap. */
function requireFitsItsBox(mesh: LabeledMesh): void {
  const [x, y, z] = boundingBox(mesh).edges;
  const share = meshVolume(mesh) / (x * y * z);
  if (share < 1 + 1e-5) return;
  throw new MeshFault(
    `its elements fill ${Number((100 * share).toPrecision(6))} % of their box, so volumes overlap. Join them with BooleanFragments.`,
  );
}

export function soundMesh(bytes: Buffer, isNamed?: (label: number) => boolean): LabeledMesh {
  const mesh = parseMsh(bytes, isNamed);
  requireConforming(mesh);
  requireUntangled(mesh);
  requireFitsItsBox(mesh);
  return mesh;
}

/** The checked and positively oriented tetrahedra of a Gmsh file. `isNamed` knows the labels of the case. */
export async function readMesh(file: string, isNamed?: (label: number) => boolean): Promise<LabeledMesh> {
  const bytes = await readBytes(file, 'geometry.mesh');
  return namingMesh(file, () => soundMesh(bytes, isNamed));
}
