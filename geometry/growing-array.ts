/** A typed array that is filled from the front, for results whose length is not known beforehand. */
export class GrowingArray<Values extends Float64Array | Uint32Array | Uint8Array> {
  length = 0;
  private values: Values;
  private readonly Storage: new (
    length: number,
  ) => Values;

  constructor(Storage: new (length: number) => Values) {
    this.Storage = Storage;
    this.values = new Storage(1024);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.values = this.copyTo(2 * this.length);
    this.values[this.length++] = value;
  }

  toArray(): Values {
    return this.copyTo(this.length);
  }

  private copyTo(capacity: number): Values {
    const copy = new this.Storage(capacity);
    copy.set(this.values.subarray(0, this.length));
    return copy;
  }
}
