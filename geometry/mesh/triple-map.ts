export const ABSENT = -1;

/** A hash table from three integers to an index. A Map would need a string for each of millions of faces. */
export class TripleMap {
  /** Each slot holds its key, and then its value. */
  private readonly slots: Int32Array;
  private readonly mask: number;

  constructor(mostEntries: number) {
    const capacity = 2 ** Math.ceil(Math.log2(1.25 * mostEntries + 2));
    this.slots = new Int32Array(4 * capacity).fill(ABSENT);
    this.mask = capacity - 1;
  }

  get(a: number, b: number, c: number): number {
    return this.slots[this.find(a, b, c) + 3];
  }

  /** Stores `value`, and returns the one that it replaces, or ABSENT. */
  swap(a: number, b: number, c: number, value: number): number {
    const { slots } = this;
    const slot = this.find(a, b, c);
    const earlier = slots[slot + 3];
    slots[slot] = a;
    slots[slot + 1] = b;
    slots[slot + 2] = c;
    slots[slot + 3] = value;
    return earlier;
  }

  private find(a: number, b: number, c: number): number {
    const { slots, mask } = this;
    const mixed = Math.imul(Math.imul(Math.imul(a, 0x9e3779b1) + b, 0x85ebca6b) + c, 0xc2b2ae35);
    for (let probe = mixed ^ (mixed >>> 15); ; probe++) {
      const slot = 4 * (probe & mask);
      if (slots[slot + 3] === ABSENT) return slot;
      if (slots[slot] === a && slots[slot + 1] === b && slots[slot + 2] === c) return slot;
    }
  }
}

export function sortedTriple(a: number, b: number, c: number): [number, number, number] {
  const [least, most] = [Math.min(a, b, c), Math.max(a, b, c)];
  return [least, a + b + c - least - most, most];
}
