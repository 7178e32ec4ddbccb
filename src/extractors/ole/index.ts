import { CompoundFile, rootNamesOf } from '../containers/compound-file.js';
import type { Extractor } from '../extractor.js';
import { isOle1Object } from '../office/objects/ole-signs.js';

const wrappingStream = /^(?:package|package_stream|embeddedodf|\x01ole10native|equation native)$/;

export const oleExtractor: Extractor = {
  format: 'ole',
  matches(bytes) {
    const names = rootNamesOf(bytes);
    if (names.some((name) => wrappingStream.test(name))) return true;
    return names.includes('contents') ? !isWorksOrPublisher(bytes) : isOle1Object(bytes);
  },
  extract: async (bytes, reading) => (await import('./reader.js')).readOle(bytes, reading),
};

/** Their documents have a stream named `Contents` too. */
function isWorksOrPublisher(bytes: Buffer): boolean {
  try {
    const { root } = new CompoundFile(bytes);
    return root.has('Quill') || root.stream('Contents')?.toString('latin1', 0, 4) === 'CHNK';
  } catch {
    return false;
  }
}
