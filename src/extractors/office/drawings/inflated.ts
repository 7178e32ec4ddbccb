import { constants, inflateSync } from 'node:zlib';
import { corrupt } from '../../../document/errors.js';
import { limits, tooLarge } from '../../../document/limits.js';
import { inflateAtOnce } from '../../containers/inflate-at-once.js';

/** A picture or an object that Office keeps in zlib's format. One that is cut short gives what there is. */
export function inflated(packed: Buffer): Buffer {
  try {
    return (
      inflateAtOnce(packed, 'zlib', limits.maxDocumentBytes) ??
      inflateSync(packed, {
        maxOutputLength: limits.maxDocumentBytes,
        finishFlush: constants.Z_SYNC_FLUSH,
      })
    );
  } catch (error) {
    throw error instanceof RangeError
      ? tooLarge('maxDocumentBytes')
      : corrupt('it cannot be unpacked', error);
  }
}
