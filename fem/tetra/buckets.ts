/** The indices of a list, sorted by their keys. */
export interface Buckets {
  /** Where each key starts in `members`, and then their number. */
  readonly starts: Uint32Array;
  readonly members: Uint32Array;
}

/** A counting sort. Indices with a negative key are left out. */
export function bucketsOf(keys: Int32Array, count: number): Buckets {
  const starts = new Uint32Array(count + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) starts[keys[i] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const members = new Uint32Array(starts[count]);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) members[next[keys[i]]++] = i;
  return { starts, members };
}
