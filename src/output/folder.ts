/** The output folder. After each call, every file in it is complete. */
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { SolidFields } from '../../fem/solver.ts';
import type { Vec3 } from '../../geometry/grid.ts';
import type { Surface } from '../../geometry/surface.ts';
import type { Case } from '../case/schema.ts';
import { formatCase } from '../case/write.ts';
import { assertFinite, type Results } from '../results.ts';
import { PARTIAL_SUFFIX, writeAtomically } from './atomic.ts';
import {
  CASE_FILE,
  CHECKPOINT_FILE,
  earlierOutput,
  RESULTS_FILE,
  SERIES_FILE,
  SIGNATURE,
  STATES_FILE,
} from './ownership.ts';
import { formatSeriesCsv } from './series-csv.ts';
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
  /** Replaces results.json and, if the study has them, states.csv or series.csv. */
  writeResults(results: Results): Promise<void>;
  /** Writes the VTK files of the state with this index, and adds them to their .pvd files. */
  writeFields(state: number, grid: PhysicalGrid, fields: StateFields): Promise<void>;
}

type Collections = Record<keyof StateFields, CollectionEntry[]>;

/** Clears an earlier run, but for the files of its first `kept` states, which it lists. case.yaml may be the running case. */
async function clearFolder(folder: string, kept: number | undefined): Promise<Collections> {
  const collections: Collections = { fluid: [], interfaces: [], solid: [] };
  const partial = (await readdir(folder)).filter((name) => name.endsWith(PARTIAL_SUFFIX));
  // The checkpoint goes first, so that it never outlives the files that it counts on.
  if (kept === undefined) await rm(join(folder, CHECKPOINT_FILE), { force: true });
  for (const file of [...(await earlierOutput(folder)), ...partial]) {
    const [, series, state] = /^(\w+)_(\d+)\.vt.$/.exec(file) ?? [];
    if (Number(state) < (kept ?? 0))
      collections[series as keyof Collections].push({ timestep: Number(state), file });
    else if (file !== CASE_FILE && file !== CHECKPOINT_FILE) await rm(join(folder, file));
  }
  for (const [series, entries] of Object.entries(collections)) {
    entries.sort((a, b) => a.timestep - b.timestep);
    if (entries.length > 0) await writeCollection(join(folder, `${series}.pvd`), entries);
  }
  return collections;
}

/** The folder must exist. A resumed run says how many states it keeps. */
export async function openOutputFolder(folder: string, checked: Case, kept?: number): Promise<OutputFolder> {
  const caseText = `# ${SIGNATURE}: the case of this run, with its defaults filled in.\n${formatCase(checked)}`;
  const collections = await clearFolder(folder, kept);
  await writeAtomically(join(folder, CASE_FILE), caseText);

  return {
    async writeResults(results) {
      assertFinite(results);
      if (results.states) await writeAtomically(join(folder, STATES_FILE), formatStatesCsv(results.states));
      if (results.series) await writeAtomically(join(folder, SERIES_FILE), formatSeriesCsv(results.series));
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
