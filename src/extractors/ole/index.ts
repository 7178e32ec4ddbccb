import type { Storage } from '../containers/compound-file.js';
import type { Extractor } from '../extractor.js';
import { isOle1Object } from '../office/objects/ole-signs.js';

const wrappingStream = /^(?:package|package_stream|embeddedodf|\x01ole10native|equation native)$/;

export const oleExtractor: Extractor = {
  format: 'ole',
  accepts(input) {
    const root = input.peekStorage();
    if (!root) return isOle1Object(input.head);
    if (root.names().some((name) => wrappingStream.test(name))) return true;
    return root.has('Contents') && !isWorksOrPublisher(root);
  },
  read: async (input, reading) => (await import('./reader.js')).readOle(input, reading),
};

/** Their documents have a stream named `Contents` too. */
function isWorksOrPublisher(root: Storage): boolean {
  return root.has('Quill') || root.stream('Contents')?.toString('latin1', 0, 4) === 'CHNK';
}
