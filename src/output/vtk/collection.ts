import { writeAtomically } from '../atomic.ts';
import { vtkFileElement } from './appended.ts';

export interface CollectionEntry {
  readonly timestep: number;
  /** Relative to the collection. */
  readonly file: string;
}

/** Writes a .pvd, which ParaView plays in the order of the time steps. */
export function writeCollection(file: string, entries: readonly CollectionEntry[]): Promise<void> {
  const collection = vtkFileElement('Collection').ele('Collection');
  for (const entry of entries) collection.ele('DataSet', { ...entry, part: 0 });
  return writeAtomically(file, `${collection.end({ prettyPrint: true })}\n`);
}
