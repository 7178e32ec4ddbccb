import { constants as bufferConstants } from 'node:buffer';
import { constants, inflateRawSync } from 'node:zlib';
import { systemCodeOf } from '../../document/errors.js';
import { inflateAtOnce } from './inflate-at-once.js';

export interface ZipPart {
  bytes: Buffer;
  /** The entry is cut off or fails its checksum, and `bytes` is what could be saved. */
  damaged: boolean;
}

const maxDeflateRatio = 1032;
const maxChunkBytes = 64 * 1024 * 1024;
/** Each step inflates the entry again, and halves the stretch in which the damage may begin. */
const salvageSteps = 12;

/** Undefined where raw deflate data gives more than `maxBytes`. `expectedBytes` only sizes the buffer. */
export function inflateOrSalvage(data: Buffer, expectedBytes: number, maxBytes: number): ZipPart | undefined {
  const small = inflateAtOnce(data, 'raw', maxBytes);
  if (small) return { bytes: small, damaged: false };

  // One chunk that holds everything saves joining many.
  const chunkBytes = Math.min(expectedBytes || data.length * 8, data.length * maxDeflateRatio, maxChunkBytes);
  const options = {
    chunkSize: chunkBytes + constants.Z_MIN_CHUNK,
    maxOutputLength: Math.min(Math.max(Math.floor(maxBytes), 1), bufferConstants.MAX_LENGTH),
  };
  const inflateStart = (length: number, finishFlush: number): Buffer | undefined => {
    try {
      return inflateRawSync(data.subarray(0, length), { finishFlush, ...options });
    } catch (error) {
      if (systemCodeOf(error)?.startsWith('Z_')) return undefined;
      throw error;
    }
  };

  try {
    const bytes = inflateStart(data.length, constants.Z_FINISH);
    if (bytes) return { bytes, damaged: false };
    return {
      bytes: salvage(data.length, (length) => inflateStart(length, constants.Z_SYNC_FLUSH)),
      damaged: true,
    };
  } catch (error) {
    if (systemCodeOf(error) === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw error;
  }
}

/** zlib gives nothing when it meets bad data, so this looks for the longest start that has none. */
function salvage(wholeLength: number, inflateStart: (length: number) => Buffer | undefined): Buffer {
  let saved: Buffer = Buffer.alloc(0);
  let goodLength = 0;
  let badLength = wholeLength + 1;
  let length = wholeLength;
  for (let step = 0; step < salvageSteps && length > goodLength; step++) {
    const bytes = inflateStart(length);
    if (bytes) [saved, goodLength] = [bytes, length];
    else badLength = length;
    length = Math.floor((goodLength + badLength) / 2);
  }
  return saved;
}
