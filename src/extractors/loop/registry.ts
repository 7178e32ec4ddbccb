import { formats, type Format } from '../../document/formats.js';
import type { Input } from '../containers/input.js';
import { isZipFile } from '../containers/zip.js';
import type { Extractor, Stated } from '../extractor.js';
import { isStatedAs } from '../../document/stated.js';
import {
  zipExtractor,
  tarExtractor,
  gzipExtractor,
  bzip2Extractor,
  xzExtractor,
  zstdExtractor,
  sevenZipExtractor,
  rarExtractor,
} from '../archives/index.js';
import { csvExtractor } from '../csv/index.js';
import { docExtractor } from '../doc/index.js';
import { docxExtractor } from '../docx/index.js';
import { wordXmlExtractor } from '../docx/single-file/index.js';
import { epubExtractor } from '../epub/index.js';
import { excelxmlExtractor } from '../excelxml/index.js';
import { htmlExtractor } from '../html/index.js';
import {
  emlExtractor,
  msgExtractor,
  mboxExtractor,
  p7mExtractor,
  pstExtractor,
  tnefExtractor,
} from '../mail/index.js';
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
  heicExtractor,
} from '../pictures/index.js';
import { pptExtractor } from '../ppt/index.js';
import { pptxExtractor } from '../pptx/index.js';
import { rtfExtractor } from '../rtf/index.js';
import { textExtractor } from '../text/index.js';
import { xlsExtractor } from '../xls/index.js';
import { xlsbExtractor, xlsxExtractor } from '../xlsx/index.js';
import { xmlExtractor } from '../xml/index.js';
import { googlePointer } from './foreign-kinds.js';

/** Those that are known by the first bytes of a file alone. */
const bySignature: Extractor[] = [
  pngExtractor,
  jpegExtractor,
  tiffExtractor,
  gifExtractor,
  webpExtractor,
  heicExtractor,
  bmpExtractor,
  emfExtractor,
  wmfExtractor,
  gzipExtractor,
  bzip2Extractor,
  xzExtractor,
  zstdExtractor,
  sevenZipExtractor,
  rarExtractor,
  tnefExtractor,
  pstExtractor,
  p7mExtractor,
];

const byContent: Extractor[] = [
  tarExtractor,
  odtExtractor,
  odsExtractor,
  odpExtractor,
  odgExtractor,
  epubExtractor,
  xlsbExtractor,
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

/** The first whose `accepts` takes a file reads it, so the surest signatures come first. */
const extractors = [...bySignature, ...byContent];

/** The first four bytes of a ZIP file, a compound file and RTF, which begin no other signature. */
const officeStarts = new Set([0x04034b50, 0xe011cfd0, 0x74725c7b]);

/** A picture may also be packed (EMZ), drawn in XML (SVG), or a PDF, as one pasted on a Mac is. */
const pictureExtractors = extractors.filter(
  ({ format }) => formats[format].group === 'pictures' || ['gzip', 'xml', 'pdf'].includes(format),
);

/** The formats in which people write about other formats. */
const quotingFormats: Format[] = ['text', 'html', 'xml', 'csv'];

export function detect(input: Input, stated: Stated = {}): Extractor | undefined {
  const accepts = (extractor: Extractor): boolean => extractor.accepts(input, stated);
  const isOfficeFile = input.head.length >= 4 && officeStarts.has(input.head.readUInt32LE(0));
  const found = (isOfficeFile ? byContent : extractors).find(accepts);
  if (found === textExtractor && googlePointer.name?.test(stated.name ?? '')) return undefined;
  if (found?.format !== 'pdf') return found;
  const quoting = extractors.filter(
    ({ format }) => quotingFormats.includes(format) && isStatedAs(format, stated),
  );
  return quoting.length === 0 || isPlainlyPdf(input) ? found : (quoting.find(accepts) ?? found);
}

function isPlainlyPdf(input: Input): boolean {
  return input.head.toString('latin1', 0, 5) === '%PDF-' && input.bytes().includes('endobj');
}

/** Bytes that would pass for plain text must not get into a document as the text of a picture. */
export function detectPicture(input: Input): Extractor | undefined {
  return pictureExtractors.find((extractor) => extractor.accepts(input, {}));
}

/** Whether a file that begins like this may be an archive or a mailbox. A ZIP file tells only at its end. */
export function holdsFiles(start: Input, stated: Stated): boolean {
  return isZipFile(start) || extractors.some((each) => each.holdsFiles && each.accepts(start, stated));
}

export function extractorOf(format: Format): Extractor | undefined {
  return extractors.find((extractor) => extractor.format === format);
}
