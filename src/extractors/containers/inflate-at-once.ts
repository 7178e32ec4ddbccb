// `inflateSync` sets up a stream for each call, which takes as long as inflating a page or a small part.
import { constants, createInflate, createInflateRaw, type Inflate } from 'node:zlib';

/** What `inflateSync` itself calls. Node does not document it, so a test holds the two against each other. */
interface Engine extends Inflate {
  _handle: {
    writeSync(
      flush: number,
      input: Buffer,
      inputStart: number,
      inputLength: number,
      output: Buffer,
      outputStart: number,
      outputLength: number,
    ): void;
  };
  /** The room that is left in the output comes first. */
  _writeState: Uint32Array;
}

/** Larger data gains nothing, and might not fit. */
const maxInputBytes = 64 * 1024;
const output = Buffer.allocUnsafeSlow(1024 * 1024);

const makers = { zlib: createInflate, raw: createInflateRaw };
const engines: Partial<Record<keyof typeof makers, Engine>> = {};

/** For small and sound data. Undefined for all else, and for what gives more than `maxBytes`. */
export function inflateAtOnce(data: Buffer, form: keyof typeof makers, maxBytes: number): Buffer | undefined {
  if (data.length > maxInputBytes) return undefined;
  const engine = (engines[form] ??= makers[form]().on('error', () => {}) as Engine);
  engine._handle.writeSync(constants.Z_FINISH, data, 0, data.length, output, 0, output.length);
  if (engine.destroyed) {
    engines[form] = undefined;
    return undefined;
  }
  engine.reset();
  const length = output.length - engine._writeState[0]!;
  if (length === output.length || length > maxBytes) return undefined;
  const bytes = Buffer.allocUnsafe(length);
  output.copy(bytes, 0, 0, length);
  return bytes;
}
