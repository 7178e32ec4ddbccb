import type { Extractor, Input } from '../extractor.js';

/** Readers take a header that follows up to this many bytes of something else, such as a mail header. */
const maxHeaderOffset = 1024;
/** Documents of other formats may hold a PDF near their start: ZIP, compound file, RTF, tar. */
const otherSignatures = /^(?:PK\x03\x04|\xd0\xcf\x11\xe0|\{\\rtf|[^]{257}ustar)/;
/** What follows a header that is lost or garbled: at most a few short lines, then the first object. */
const firstObject = /^(?:[^\r\n]{0,32}[\r\n]){0,6}\d+ \d+ obj/;

function isPdf(input: Input): boolean {
  const start = input.head.toString('latin1', 0, maxHeaderOffset + '%PDF-'.length);
  if (start.startsWith('%PDF-')) return true;
  if (otherSignatures.test(start)) return false;
  if (start.includes('%PDF-')) return input.bytes().includes('endobj');
  return firstObject.test(start) && input.bytes().includes('startxref', -maxHeaderOffset);
}

export const pdfExtractor: Extractor = {
  format: 'pdf',
  accepts: isPdf,
  read: async (input, reading) => (await import('./read.js')).readPdf(input.bytes(), reading),
};
