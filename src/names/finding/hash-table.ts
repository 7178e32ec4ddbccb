const bucketCount = 1 << 18;
const none: never[] = [];

/** Values by a hash. For 100,000 names, a map of arrays takes five times the memory, and most of the time. */
export class HashTable<Value> {
  /** For each bucket its latest entry, and for each entry the one before it. Entries count from 1. */
  private readonly latest = new Int32Array(bucketCount);
  private readonly earlier: number[] = [0];
  private readonly hashes: number[] = [0];
  private readonly values: (Value | undefined)[] = [undefined];

  add(hash: number, value: Value): void {
    const bucket = hash % bucketCount;
    this.earlier.push(this.latest[bucket] ?? 0);
    this.latest[bucket] = this.hashes.length;
    this.hashes.push(hash);
    this.values.push(value);
  }

  /** A value may come twice. */
  get(hash: number): Value[] {
    let found: Value[] | undefined;
    for (let entry = this.latest[hash % bucketCount] ?? 0; entry > 0; entry = this.earlier[entry] ?? 0)
      if (this.hashes[entry] === hash) (found ??= []).push(this.values[entry] as Value);
    return found ?? none;
  }
}
