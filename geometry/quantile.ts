const BINS = 1 << 16;

/** The level that, as nearly as ties allow, has the given share of the values below it. Linear time. */
export function quantileLevel(values: Float32Array, share: number): number {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < lowest) lowest = values[i];
    if (values[i] > highest) highest = values[i];
  }
  const binWidth = (highest - lowest) / (BINS - 1) || 1;
  const counts = new Uint32Array(BINS);
  for (let i = 0; i < values.length; i++) counts[Math.floor((values[i] - lowest) / binWidth)]++;

  let missing = share * values.length;
  let bin = 0;
  while (bin < BINS && counts[bin] / 2 < missing) missing -= counts[bin++];
  return bin === BINS ? Infinity : lowest + bin * binWidth;
}
