// Windows' vector pictures, which store their text as characters. Office also keeps them gzipped, as EMZ and WMZ.
import { constants, gunzipSync } from 'node:zlib';
import type { Extractor } from '../extractor.js';

export const emfExtractor: Extractor = {
  format: 'emf',
  accepts: ({ head }) => /^\x01\0\0\0.{36} EMF/s.test(startOf(head)),
  read: async (input, reading) => (await import('./reader.js')).readMetafile(input.bytes(), 'emf', reading),
};

export const wmfExtractor: Extractor = {
  format: 'wmf',
  // The header may follow a "placeable" one.
  accepts: ({ head }) =>
    /^(?:\xd7\xcd\xc6\x9a.{18}[\0-\x02]\0\x09\0|[\x01\x02]\0\x09\0\0[\x01\x03])/s.test(startOf(head)),
  read: async (input, reading) => (await import('./reader.js')).readMetafile(input.bytes(), 'wmf', reading),
};

function startOf(bytes: Buffer): string {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes.toString('latin1', 0, 44);
  try {
    return gunzipSync(bytes.subarray(0, 1024), { finishFlush: constants.Z_SYNC_FLUSH }).toString(
      'latin1',
      0,
      44,
    );
  } catch {
    return '';
  }
}
