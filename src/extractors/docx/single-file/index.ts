import type { Extractor, Input } from '../../extractor.js';
import { startOfText } from '../../../document/encodings/code-pages.js';

/** It follows a declaration, an instruction or two, and perhaps a comment. */
const rootElement = /^\s*(?:<[?!][^>]*>\s*)*<(?:[\w.-]+:)?(wordDocument|package)\s/;

/** Word's two formats that are a single XML file: Word 2003 XML, and flat OPC from Word 2007 on. */
export const wordXmlExtractor: Extractor = {
  format: 'wordxml',
  accepts: (input) => dialectOf(input) !== undefined,
  read: async (input, reading) => {
    const { extractWordXml } = await import('./reader.js');
    return extractWordXml(input.bytes(), dialectOf(input) === 'flat', reading);
  },
};

function dialectOf(input: Input): '2003' | 'flat' | undefined {
  const head = startOfText(input.head).replace(/<!--.*?-->/gs, '');
  const root = rootElement.exec(head)?.[1];
  if (root === 'wordDocument') return '2003';
  if (root !== 'package' || !head.includes('/2006/xmlPackage')) return undefined;
  // Slide decks are saved as flat OPC too.
  return /Word\.Document|\bword\//.test(head) || input.bytes().includes('wordprocessingml.')
    ? 'flat'
    : undefined;
}
