import { formats, type Format } from '../../document/formats.js';
import type { ByteSource } from '../containers/byte-source.js';
import type { Extractor, Stated, StreamingExtractor } from '../extractor.js';
import { isStatedAs } from '../../document/stated.js';
import { zipExtractor, tarExtractor, gzipExtractor } from '../archives/index.js';
import { csvExtractor } from '../csv/index.js';
import { docExtractor } from '../doc/index.js';
import { docxExtractor } from '../docx/index.js';
import { wordXmlExtractor } from '../docx/single-file/index.js';
import { epubExtractor } from '../epub/index.js';
import { excelxmlExtractor } from '../excelxml/index.js';
import { htmlExtractor } from '../html/index.js';
import { emlExtractor, msgExtractor, mboxExtractor, tnefExtractor } from '../mail/index.js';
import { emfExtractor, wmfExtractor } from '../metafiles/index.js';
import { mhtExtractor } from '../mht/index.js';
import { odtExtractor, odsExtractor, odpExtractor, odgExtractor } from '../odf/index.js';
import { oleExtractor } from '../ole/index.js';
import { pdfExtractor } from '../pdf/index.js';
import {
  tiffExtractor,
  pngExtractor,
  jpegExtractor,
  bmpExtractor,
  gifExtractor,
  webpExtractor,
} from '../pictures/index.js';
import { pptExtractor } from '../ppt/index.js';
import { pptxExtractor } from '../pptx/index.js';
import { rtfExtractor } from '../rtf/index.js';
import { textExtractor } from '../text/index.js';
import { xlsExtractor } from '../xls/index.js';
import { xlsxExtractor } from '../xlsx/index.js';
import { xmlExtractor } from '../xml/index.js';

/** The first whose `matches` accepts the bytes reads them, so the surest signatures come first. */
const extractors: Extractor[] = [
  pngExtractor,
  jpegExtractor,
  tiffExtractor,
  gifExtractor,
  webpExtractor,
  bmpExtractor,
  emfExtractor,
  wmfExtractor,
  gzipExtractor,
  tnefExtractor,
  tarExtractor,
  odtExtractor,
  odsExtractor,
  odpExtractor,
  odgExtractor,
  epubExtractor,
  xlsxExtractor,
  pptxExtractor,
  docxExtractor,
  zipExtractor,
  docExtractor,
  xlsExtractor,
  pptExtractor,
  msgExtractor,
  oleExtractor,
  mboxExtractor,
  emlExtractor,
  mhtExtractor,
  pdfExtractor,
  wordXmlExtractor,
  excelxmlExtractor,
  rtfExtractor,
  htmlExtractor,
  xmlExtractor,
  csvExtractor,
  textExtractor,
];

const streamingExtractors = extractors.filter((each): each is StreamingExtractor => 'streamed' in each);

/** A picture may also be packed (EMZ), drawn in XML (SVG), or a PDF, as one pasted on a Mac is. */
const pictureExtractors = extractors.filter(
  ({ format }) => formats[format].group === 'pictures' || ['gzip', 'xml', 'pdf'].includes(format),
);

/** The formats in which people write about other formats. */
const quotingFormats: Format[] = ['text', 'html', 'xml', 'csv'];

export function detect(bytes: Buffer, stated: Stated = {}): Extractor | undefined {
  const matches = (extractor: Extractor): boolean => extractor.matches(bytes, stated);
  const found = extractors.find(matches);
  if (found !== pdfExtractor || isPlainlyPdf(bytes)) return found;
  const quoting = extractors.filter(
    ({ format }) => quotingFormats.includes(format) && isStatedAs(format, stated),
  );
  return quoting.find(matches) ?? found;
}

function isPlainlyPdf(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 5) === '%PDF-' && bytes.includes('endobj');
}

/** Bytes that would pass for plain text must not get into a document as the text of a picture. */
export function detectPicture(bytes: Buffer): Extractor | undefined {
  return pictureExtractors.find((extractor) => extractor.matches(bytes, {}));
}

export function detectStreamed(file: ByteSource, stated: Stated): StreamingExtractor | undefined {
  return streamingExtractors.find(({ streamed }) => streamed.matches(file, stated));
}

export function extractorOf(format: Format): Extractor | undefined {
  return extractors.find((extractor) => extractor.format === format);
}
