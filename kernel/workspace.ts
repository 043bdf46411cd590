import type { Backend, Block } from './backend.ts';
import {
  emptyReduction,
  type Field,
  type Fields,
  type Kernel,
  type Precision,
  type RealArray,
  reduce,
  type Scalars,
} from './kernel.ts';
import { fieldSlot, flatten, type Program, paramSlot, SLOT } from './program.ts';
import type { RunList } from './runs.ts';

/** A list of runs in shared memory. */
export interface Domain {
  readonly rows: number;
  readonly table: Int32Array;
  readonly taskBounds: Int32Array;
  /** For each row, the lowest index that a run reaches, and the highest at a step of 0, 1 and 2. */
  readonly reach: readonly { readonly lowest: number; readonly highest: readonly number[] }[];
}

/** Runs a bound kernel on all threads, and returns its reductions when it is done. */
export type Launch = (params?: Scalars) => Scalars;

export interface Runtime {
  readonly backend: Backend;
  /** Where each buffer of this engine starts, as kernels see it. */
  readonly bufferAddresses: WeakMap<ArrayBufferLike, number>;
  kernelId(program: Program): number;
  run(kernel: number, argumentsAddress: number, tasks: number): void;
}

interface FieldConstructor<T extends Field> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

/** Owns the memory of one solver. Its fields are plain typed arrays, and subarrays of them can be bound too. */
export class Workspace {
  private readonly blocks: Block[] = [];
  private disposed = false;

  constructor(private readonly runtime: Runtime) {}

  reals(precision: Precision, length: number): RealArray {
    return precision === 'single' ? this.array(Float32Array, length) : this.array(Float64Array, length);
  }

  integers(length: number): Int32Array {
    return this.array(Int32Array, length);
  }

  bytes(length: number): Uint8Array {
    return this.array(Uint8Array, length);
  }

  domain(runs: RunList): Domain {
    const table = this.integers(runs.table.length);
    table.set(runs.table);
    const taskBounds = this.integers(runs.taskBounds.length);
    taskBounds.set(runs.taskBounds);
    const reach = Array.from({ length: runs.rows }, (_, row) => {
      let lowest = Number.POSITIVE_INFINITY;
      const highest = [0, 1, 2].map(() => Number.NEGATIVE_INFINITY);
      for (let run = 0; run < table.length; run += runs.rows + 1) {
        const start = table[run + 1 + row];
        lowest = Math.min(lowest, start);
        for (let step = 0; step < 3; step++)
          highest[step] = Math.max(highest[step], start + step * (table[run] - 1));
      }
      return { lowest, highest };
    });
    return { rows: runs.rows, table, taskBounds, reach };
  }

  /** Compiles the kernel if it is new, and checks that it stays inside its fields. */
  bind(kernel: Kernel, domain: Domain, fields: Fields): Launch {
    const program = flatten(kernel, fields);
    checkBounds(program, domain, fields);
    const id = this.runtime.kernelId(program);
    const { reductions } = program;
    const tasks = domain.taskBounds.length - 1;
    const partials = this.array(Float64Array, tasks * reductions.length);
    const args = this.array(Float64Array, SLOT.firstField + program.fields.size + program.params.length);
    args[SLOT.runs] = this.addressOf(domain.table);
    args[SLOT.runWidth] = domain.rows + 1;
    args[SLOT.taskBounds] = this.addressOf(domain.taskBounds);
    args[SLOT.partials] = this.addressOf(partials);
    for (const field of program.fields.keys())
      args[fieldSlot(program, field)] = this.addressOf(fields[field]);
    const address = this.addressOf(args);
    const paramSlots = program.params.map((name) => ({ name, slot: paramSlot(program, name) }));
    // Kernels know fields by address alone, so the launch keeps them from the garbage collector.
    const inUse = { domain, fields };

    return (params = {}) => {
      if (this.disposed)
        throw new Error(`Kernel ${kernel.name} lost ${Object.keys(inUse.fields).join(', ')}.`);
      for (const { name, slot } of paramSlots) {
        if (params[name] === undefined) throw new Error(`Kernel ${kernel.name} needs the parameter ${name}.`);
        args[slot] = params[name];
      }
      this.runtime.run(id, address, tasks);
      const totals: Record<string, number> = {};
      reductions.forEach(({ kind, name }, r) => {
        let total = emptyReduction(kind);
        for (let task = 0; task < tasks; task++)
          total = reduce(kind, total, partials[task * reductions.length + r]);
        totals[name] = total;
      });
      return totals;
    };
  }

  dispose(): void {
    this.disposed = true;
    for (const block of this.blocks.splice(0)) block.release();
  }

  private array<T extends Field>(Type: FieldConstructor<T>, length: number): T {
    const block = this.runtime.backend.allocate(length * Type.BYTES_PER_ELEMENT);
    this.blocks.push(block);
    this.runtime.bufferAddresses.set(block.buffer, block.address - block.byteOffset);
    return new Type(block.buffer, block.byteOffset, length);
  }

  private addressOf(field: Field): number {
    const start = this.runtime.bufferAddresses.get(field.buffer);
    if (start === undefined) throw new Error('A field must come from a workspace of the same engine.');
    return start + field.byteOffset;
  }
}

function checkBounds(program: Program, domain: Domain, fields: Fields): void {
  for (const { field, row, dx, step } of program.accesses) {
    const reach = domain.reach[row];
    if (!reach || reach.lowest + dx < 0 || reach.highest[step] + dx >= fields[field].length) {
      throw new Error(`Kernel ${program.name} leaves the field ${field} at row ${row}, dx ${dx}.`);
    }
  }
}
