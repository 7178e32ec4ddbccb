import { docExtractor } from './doc/index.js';
import { docxExtractor } from './docx/index.js';
import type { Extractor } from './extractor.js';
import { htmlExtractor } from './html/index.js';
import { mhtExtractor } from './mht/index.js';
import { odtExtractor } from './odt/index.js';
import { pdfExtractor } from './pdf/index.js';
import { rtfExtractor } from './rtf/index.js';
import { textExtractor } from './text/index.js';
import { wordXmlExtractor } from './wordxml/index.js';

/** The first whose `matches` accepts the bytes reads them, so the surest signatures come first. */
export const extractors: Extractor[] = [
  pdfExtractor,
  odtExtractor,
  docxExtractor,
  docExtractor,
  wordXmlExtractor,
  rtfExtractor,
  mhtExtractor,
  htmlExtractor,
  textExtractor,
];
