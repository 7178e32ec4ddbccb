import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';

const maxHeldBytes = 8 * 1024 * 1024;
const maxHashedFiles = 1000;

/** Remembers a value for the bytes of a file. Most files differ in length, and are then told apart without a hash. */
export class ByContent<Value extends object> {
  /** The first file of each length, as long as there is room. */
  private readonly byLength = new Map<number, { bytes: Buffer; value: Value }>();
  private heldBytes = 0;
  private byHash: LRUCache<string, Value> | undefined;

  /** `make` is called for bytes that are not known. */
  get(bytes: Buffer, make: () => Value): Value {
    const held = this.byLength.get(bytes.length);
    if (held?.bytes.equals(bytes)) return held.value;
    // A piece of a larger buffer keeps all of that in memory.
    const { byteLength } = bytes.buffer;
    if (!held && this.heldBytes + byteLength <= maxHeldBytes && !this.byHash) {
      const value = make();
      this.byLength.set(bytes.length, { bytes, value });
      this.heldBytes += byteLength;
      return value;
    }
    const hash = createHash('sha256').update(bytes).digest('base64');
    this.byHash ??= new LRUCache({ max: maxHashedFiles });
    const value = this.byHash.get(hash) ?? make();
    this.byHash.set(hash, value);
    return value;
  }
}
