import type { ConversionError } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';

/** What even the smallest source may unpack to: room for an uncompressed scan. */
const baseBytes = 32 * 1024 * 1024;
/**
 * Reading a file takes time however small it is. One that lies deeper counts for more, because a real archive
 * has its many files near the top, and a bomb multiplies them level by level.
 */
const fileKibibytesByDepth = [0, 1, 4, 8, 16];

/** What one source may cost, together with all the files inside it. It grows with the size of the source. */
export class Budget {
  /** Set once the budget has run out. Nothing more is read after that. */
  exhaustion: ConversionError | undefined;
  private leftBytes: number;
  /** How far the latest files went past the ratio. Ordinary files bring it back to 0. */
  private excessBytes = 0;

  constructor(sourceBytes: number) {
    this.leftBytes = baseBytes + sourceBytes * limits.maxUnpackRatio;
  }

  /** Throws `too_large` once there are too many. */
  spend(bytes: number): void {
    this.leftBytes -= bytes;
    if (this.leftBytes < 0 || this.exhaustion) this.runOut();
  }

  /** Counts a file at this depth, apart from its bytes. */
  enter(depth: number): void {
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    this.spend(1024 * (fileKibibytesByDepth[depth] ?? Math.max(...fileKibibytesByDepth)));
  }

  /** The most that one file may unpack to from so many bytes. */
  maxUnpackedBytes(packedBytes: number): number {
    return baseBytes + packedBytes * limits.maxUnpackRatio;
  }

  /**
   * For an archive to call before it unpacks a member, or for each piece of a stream. It stops a bomb long
   * before the total would, however large the source around it is.
   */
  admit(unpackedBytes: number, packedBytes: number): void {
    // Nothing has been spent on it, so it fails alone.
    if (unpackedBytes > this.maxUnpackedBytes(packedBytes)) throw tooLarge('maxUnpackRatio');
    this.excessBytes = Math.max(this.excessBytes + unpackedBytes - packedBytes * limits.maxUnpackRatio, 0);
    if (this.excessBytes > baseBytes) this.runOut();
  }

  private runOut(): never {
    throw (this.exhaustion ??= tooLarge('maxUnpackRatio'));
  }
}
