// Writes small PDF files. Objects are given in PDF syntax, with one character for each byte.
import { deflateSync } from 'node:zlib';

export const helvetica = '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>';

export function stream(data, entries = '') {
  const body = typeof data === 'string' ? data : data.toString('latin1');
  return `<< ${entries} /Length ${body.length} >>\nstream\n${body}\nendstream`;
}

export function deflatedStream(data, entries = '') {
  return stream(deflateSync(Buffer.from(data, 'latin1')), `${entries} /Filter /FlateDecode`);
}

/** Operators that show one line. The origin is at the bottom left of the page. */
export function line(text, x = 72, y = 720, size = 12, font = 'F1') {
  return `BT /${font} ${size} Tf ${x} ${y} Td (${text.replace(/[\\()]/g, '\\$&')}) Tj ET\n`;
}

/** A file of the numbered objects, with a cross-reference table. Object 1 is the catalog. */
export function pdfOfObjects(objects, trailer = '') {
  return appendSection('%PDF-1.7\n', objects, trailer);
}

/** Appends an update that adds objects, replaces them or, with null, frees them. */
export function withUpdate(bytes, objects, trailer = '') {
  const file = bytes.toString('latin1');
  const previous = /(\d+)\n%%EOF\n$/.exec(file)[1];
  return appendSection(file, objects, `/Prev ${previous} ${trailer}`);
}

function appendSection(start, objects, trailer) {
  let file = start;
  let table = 'xref\n0 1\n0000000000 65535 f \n';
  for (const [number, body] of Object.entries(objects)) {
    table += `${number} 1\n${String(file.length).padStart(10, '0')} 00000 ${body === null ? 'f' : 'n'} \n`;
    if (body !== null) file += `${number} 0 obj\n${body}\nendobj\n`;
  }
  const size = Number(Object.keys(objects).at(-1)) + 1;
  const end = `trailer\n<< /Size ${size} /Root 1 0 R ${trailer} >>\nstartxref\n${file.length}\n%%EOF\n`;
  return Buffer.from(file + table + end, 'latin1');
}

/**
 * The objects of a document of US Letter pages. A page is its operators, or `{ content, entries }` with
 * more entries for its dictionary. Page N (from 0) is object 100 + 2N, and its content the next one.
 * Options: `fonts` by name (F1 is Helvetica), more `resources`, more `catalog` entries, and `objects`
 * numbered from 3 to 99.
 */
export function objectsOf(pages, { fonts = {}, resources = '', catalog = '', objects = {} } = {}) {
  const fontEntries = Object.entries({ F1: helvetica, ...fonts }).map(([name, font]) => `/${name} ${font}`);
  const kids = pages.map((_, index) => `${100 + 2 * index} 0 R`);
  const all = {
    1: `<< /Type /Catalog /Pages 2 0 R ${catalog} >>`,
    2: `<< /Type /Pages /Kids [${kids.join(' ')}] /Count ${pages.length} /MediaBox [0 0 612 792]
      /Resources << /Font << ${fontEntries.join(' ')} >> ${resources} >> >>`,
  };
  pages.forEach((page, index) => {
    const { content = '', entries = '' } = typeof page === 'string' ? { content: page } : page;
    all[100 + 2 * index] = `<< /Type /Page /Parent 2 0 R /Contents ${101 + 2 * index} 0 R ${entries} >>`;
    all[101 + 2 * index] = stream(content);
  });
  return { ...all, ...objects };
}

/** The file of `objectsOf`. The option `trailer` gives more entries for the trailer. */
export function pdfOf(pages, options = {}) {
  return pdfOfObjects(objectsOf(pages, options), options.trailer);
}
