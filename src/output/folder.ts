/** The output folder. After each call, every file in it is complete. */
import { join } from 'node:path';
import type { SolidFields } from '../../fem/solver.ts';
import type { Vec3 } from '../../geometry/grid.ts';
import type { Surface } from '../../geometry/surface.ts';
import type { Case } from '../case/schema.ts';
import { formatCase } from '../case/write.ts';
import { assertFinite, type Results } from '../results.ts';
import { writeAtomically } from './atomic.ts';
import { CASE_FILE, claimFolder, RESULTS_FILE, SIGNATURE, STATES_FILE } from './ownership.ts';
import { solidArrays } from './solid-arrays.ts';
import { formatStatesCsv } from './states-csv.ts';
import type { Attributes, DataArray } from './vtk/appended.ts';
import { type CollectionEntry, writeCollection } from './vtk/collection.ts';
import { writeImage } from './vtk/image.ts';
import { writeSurface } from './vtk/surface.ts';
import { writeTetrahedra } from './vtk/tetrahedra.ts';

/** Positions and displacements are in voxels, and are scaled on writing. All other values are in SI. */
export interface StateFields {
  /** Arrays with one value for each voxel. */
  readonly fluid?: readonly DataArray[];
  readonly interfaces?: Surface & Attributes;
  readonly solid?: SolidFields;
}

export interface PhysicalGrid {
  readonly size: Vec3;
  /** In m. */
  readonly voxel: number;
}

export interface OutputFolder {
  /** Replaces results.json and, if the study has states, states.csv. */
  writeResults(results: Results): Promise<void>;
  /** Writes the VTK files of the state with this index, and adds them to their .pvd files. */
  writeFields(state: number, grid: PhysicalGrid, fields: StateFields): Promise<void>;
}

export async function openOutputFolder(folder: string, checked: Case): Promise<OutputFolder> {
  const caseText = `# ${SIGNATURE}: the case of this run, with its defaults filled in.\n${formatCase(checked)}`;
  await claimFolder(folder);
  await writeAtomically(join(folder, CASE_FILE), caseText);
  const collections: Record<keyof StateFields, CollectionEntry[]> = { fluid: [], interfaces: [], solid: [] };

  return {
    async writeResults(results) {
      assertFinite(results);
      if (results.states) await writeAtomically(join(folder, STATES_FILE), formatStatesCsv(results.states));
      await writeAtomically(join(folder, RESULTS_FILE), `${JSON.stringify(results, null, 2)}\n`);
    },

    async writeFields(state, { size, voxel }, { fluid, interfaces, solid }) {
      async function add(
        series: keyof StateFields,
        extension: string,
        write: (path: string) => Promise<void>,
      ) {
        const file = `${series}_${String(state).padStart(4, '0')}.${extension}`;
        await write(join(folder, file));
        collections[series].push({ timestep: state, file });
        await writeCollection(join(folder, `${series}.pvd`), collections[series]);
      }
      if (fluid) await add('fluid', 'vti', (path) => writeImage(path, size, voxel, { cellData: fluid }));
      if (interfaces)
        await add('interfaces', 'vtp', (path) => writeSurface(path, interfaces, voxel, interfaces));
      if (!solid) return;
      const arrays = solidArrays(solid, voxel);
      if ('mesh' in solid)
        await add('solid', 'vtu', (path) => writeTetrahedra(path, solid.mesh, voxel, arrays));
      else await add('solid', 'vti', (path) => writeImage(path, solid.size, voxel, arrays));
    },
  };
}
