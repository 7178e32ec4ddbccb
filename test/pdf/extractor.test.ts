import { afterEach, describe, expect, test, vi } from 'vitest';
import { limits } from '../../src/document/limits.js';
import { Input } from '../../src/extractors/containers/input.js';
import { pdfExtractor } from '../../src/extractors/pdf/index.js';
import { fixture, read, testCases, textOf } from '../support/documents.js';
import { deflatedStream, line, pdfOf, pdfOfObjects, stream } from '../support/pdf.js';

const defaultLimits = { ...limits };
afterEach(() => {
  Object.assign(limits, defaultLimits);
  vi.restoreAllMocks();
});

describe.each(['native', 'pdfjs'])('with the %s engine', (engine) => {
  testCases((file) => file.startsWith('pdf/') && file !== 'pdf/scan-clean.pdf', { engine, ocr: 'off' });

  test('the result names the engine', async () => {
    expect(await read(pdfOf([line('Hello')]), { engine })).toMatchObject({
      engine,
      text: 'Hello\n',
      warnings: [],
    });
  });

  test('the authors of notes and the addresses of links are mentions, for plain text too', async () => {
    const entries = `/Annots [<< /Subtype /Text /Rect [0 0 9 9] /Contents (Agreed) /T (Noor Haddad) >>
      << /Subtype /Link /Rect [72 715 99 730] /A << /S /URI /URI (mailto:ilse@example.org) >> >>]`;
    const { document } = await read(pdfOf([{ content: line('Write'), entries }]), { engine, isPlain: true });
    expect(document.mentions).toEqual([
      { label: 'comment author', value: 'Noor Haddad' },
      { label: 'mailto', value: 'mailto:ilse@example.org' },
    ]);
  });

  test('a page that states no size keeps the text beyond that of US Letter', async () => {
    const sized = pdfOf([line('Top of A4', 72, 830) + line('Body')]).toString('latin1');
    const bytes = Buffer.from(sized.replace('/MediaBox', '/NoSuchBx'), 'latin1');
    expect(await textOf(bytes, { engine })).toBe('Top of A4\nBody\n');
  });

  test('metadata comes from the dictionary, with dates in UTC, and from XMP where that has none', async () => {
    const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
      <rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/">
      <dc:title><rdf:Alt><rdf:li>Old title</rdf:li></rdf:Alt></dc:title>
      <dc:creator><rdf:Seq><rdf:li>Ilse</rdf:li><rdf:li>Noor</rdf:li></rdf:Seq></dc:creator>
      </rdf:Description></rdf:RDF></x:xmpmeta>`;
    const objects = {
      3: "<< /Title (Tides) /CreationDate (D:20260301103000+01'00') /ModDate (D:2027) >>",
      4: stream(xmp, '/Type /Metadata /Subtype /XML'),
    };
    const bytes = pdfOf([line('Hello'), ''], { objects, trailer: '/Info 3 0 R', catalog: '/Metadata 4 0 R' });
    expect((await read(bytes, { engine })).document.metadata).toEqual({
      title: 'Tides',
      author: 'Ilse, Noor',
      created: '2026-03-01T09:30:00Z',
      modified: '2027-01-01T00:00:00Z',
      pageCount: 2,
      pdfVersion: '1.7',
      isEncrypted: false,
    });
  });

  test('fields, typed text and notes appear once, and hidden fields and passwords not at all', async () => {
    const widget = (y, entries) =>
      `<< /Subtype /Widget /T (f${y}) /Rect [72 ${y} 200 ${y + 14}] ${entries} >>`;
    const annotations = [
      widget(650, '/FT /Tx /V (Noor)'),
      widget(600, '/FT /Ch /Ff 131072 /V (b) /Opt [[(a) (Apples)] [(b) (Beans)]]'),
      widget(550, '/FT /Tx /V (secret) /Ff 8192'),
      widget(500, '/FT /Tx /V (unseen) /F 2'),
      '<< /Subtype /FreeText /Rect [72 400 272 420] /Contents (Typed on) /DA (/F1 12 Tf) /AP << /N 3 0 R >> >>',
      '<< /Subtype /Text /Rect [0 0 9 9] /Contents (Ask\\rtwice) >>',
    ];
    const appearance = stream(
      line('Typed on', 0, 5),
      '/Subtype /Form /BBox [0 0 200 20] /Resources << /Font << /F1 4 0 R >> >>',
    );
    const objects = { 3: appearance, 4: '<< /Type /Font /Subtype /Type1 /BaseFont /Courier >>' };
    const bytes = pdfOf([{ content: line('Form'), entries: `/Annots [${annotations.join(' ')}]` }], {
      objects,
    });
    expect(await textOf(bytes, { engine })).toBe('Form\nNoor\nBeans\nTyped on\n[comment] Ask twice\n');
  });

  const garbage = stream('these bytes are no deflate stream', '/Filter /FlateDecode');

  test('one damaged page costs that page, and nothing is printed', async () => {
    const printers = [vi.spyOn(console, 'log'), vi.spyOn(console, 'warn')];
    const bytes = pdfOf([line('One'), '', line('Three')], { objects: { 103: garbage } });
    expect(await read(bytes, { engine })).toMatchObject({
      text: 'One\n\f\fThree\n',
      warnings: [{ code: 'partial', pages: [2] }],
    });
    for (const printer of printers) expect(printer).not.toHaveBeenCalled();
  });

  test('a file whose every page is damaged is corrupt, not empty', async () => {
    await expect(read(pdfOf([''], { objects: { 101: garbage } }), { engine })).rejects.toMatchObject({
      code: 'corrupt',
    });
  });

  test('a loop in the page tree is corrupt', async () => {
    const bytes = pdfOfObjects({
      1: '<< /Type /Catalog /Pages 2 0 R >>',
      2: '<< /Type /Pages /Kids [2 0 R] /Count 1 >>',
    });
    await expect(read(bytes, { engine })).rejects.toMatchObject({ code: 'corrupt' });
  });

  test('more text than the limit is too large', async () => {
    limits.maxTextBytes = 15;
    await expect(read(pdfOf([line('Ten glyphs'), line('Ten glyphs')]), { engine })).rejects.toMatchObject({
      code: 'too_large',
    });
  });
});

test('a stream that inflates past the limit is not handed to pdf.js', async () => {
  limits.maxInflatedBytes = 10_000;
  const bytes = pdfOf([''], { objects: { 101: deflatedStream(' '.repeat(100_000)) } });
  await expect(read(bytes)).rejects.toMatchObject({ code: 'too_large' });
});

test('a header with nothing behind it is corrupt', async () => {
  await expect(read(Buffer.from('%PDF-1.7\nand no more'))).rejects.toMatchObject({ code: 'corrupt' });
});

test('the header may follow other bytes, but a text that mentions it is no PDF', async () => {
  expect(await textOf(Buffer.concat([Buffer.from('Sent by a mailer\r\n'), pdfOf([line('Hello')])]))).toBe(
    'Hello\n',
  );
  expect(pdfExtractor.accepts(new Input(Buffer.from('A PDF starts with %PDF-1.7 or the like.')), {})).toBe(
    false,
  );
});

test('pdf.js leaves the built-in functions as they were', async () => {
  await read(pdfOf([line('Hello')]), { engine: 'pdfjs' });
  expect([Array.prototype.push.name, JSON.parse.name]).toEqual(['push', 'parse']);
  expect(Object.hasOwn(Array.prototype.push, 'prototype')).toBe(false);
});

describe('a page whose font the native engine declines', () => {
  const descendant = `<< /Type /Font /Subtype /CIDFontType2 /BaseFont /Odd /FontDescriptor << /FontName /Odd /Flags 4 >>
    /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >> >>`;
  const font = `<< /Type /Font /Subtype /Type0 /BaseFont /Odd /Encoding /Identity-H /DescendantFonts [${descendant}] >>`;
  const bytes = pdfOf([line('Fine'), 'BT /F2 12 Tf 72 700 Td <002b00480003004f> Tj ET'], {
    fonts: { F2: font },
  });

  test('goes to pdf.js, and glyphs that map to no characters are left out with a warning', async () => {
    expect(await read(bytes, { ocr: 'off' })).toMatchObject({
      engine: 'pdfjs',
      text: 'Fine\n\f',
      warnings: [
        { code: 'needs_ocr', pages: [2] },
        { code: 'unmapped_characters', pages: [2] },
      ],
    });
  });

  test('fails with the remedy if only the native engine is allowed', async () => {
    await expect(read(bytes, { engine: 'native' })).rejects.toThrow(/Leave out --engine/);
  });
});

test('pdf.js tries each password, and says when none fits', async () => {
  const bytes = fixture('pdf-native/aes-256.pdf');
  const open = (passwords) => textOf(bytes, { engine: 'pdfjs', passwords });
  expect(await open(['wrong', 'sésame'])).toBe(await textOf(bytes, { passwords: ['sésame'] }));
  await expect(open([])).rejects.toMatchObject({
    code: 'encrypted',
    message: expect.stringContaining('--password'),
  });
  await expect(open(['wrong'])).rejects.toMatchObject({
    code: 'encrypted',
    message: expect.stringContaining('is wrong'),
  });
});

test('replacement text that crosses the end of a line leaves no space before the stop after it', async () => {
  const content = `${line('Along the coast the harbour dues are paid in', 72, 720)}
    /Span << /ActualText (Zucker) >> BDC ${line('Zuk-', 312, 720)} ${line('ker', 72, 706)} EMC
    ${line('; inland they are paid in salt.', 88.7, 706)}`;
  expect(await textOf(pdfOf([content]))).toBe(
    'Along the coast the harbour dues are paid in Zucker; inland they are paid in salt.\n',
  );
});
