import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { ConversionError } from '../../../src/document/errors.js';
import { limits } from '../../../src/document/limits.js';
import { openNative } from '../../../src/extractors/pdf/native/index.js';
import { Declined } from '../../../src/extractors/pdf/source.js';
import { cases, fixture } from '../../support/documents.js';
import {
  deflatedStream,
  helvetica,
  line,
  objectsOf,
  pdfOf,
  pdfOfObjects,
  stream,
  withUpdate,
} from '../../support/pdf.js';
import { readPage, readPages } from './reading.js';

const defaultLimits = { ...limits };
afterEach(() => Object.assign(limits, defaultLimits));

describe('damage costs only its part', () => {
  const longContent = Array.from({ length: 400 }, (_, index) => line(`line ${index ** 3}`)).join('');
  const deflated = deflateSync(longContent);

  test.each([
    ['its content is missing', { 101: null }],
    ['its content cannot be inflated', { 101: stream('\x78\x9c\xff\xff\xff', '/Filter /FlateDecode') }],
    ['its content is binary rubbish', { 101: stream('\x81\x02 \xfe\x90') }],
    ['a string is never closed', { 101: stream('BT /F1 9 Tf (open Tj ET') }],
    ['its font is missing', { 100: '<< /Contents 101 0 R /Resources << /Font << /F1 9 0 R >> >> >>' }],
    ['its content refers to itself', { 101: '9 0 R', 9: '101 0 R' }],
    ['it is missing itself', { 100: null }],
    ['its dictionary is not closed', { 100: '<< /Type /Page /Contents [101 0 R' }],
  ])('a page is partial if %s, and the next is whole', async (_, objects) => {
    expect(await readPages(pdfOf([line('First'), line('Second')], { objects }))).toMatchObject([
      { text: '', isPartial: true },
      { text: 'Second', isPartial: false },
    ]);
  });

  test.each([
    ['is cut short', deflated.subarray(0, 1500)],
    [
      'turns to rubbish',
      Buffer.concat([deflateSync(longContent, { finishFlush: 2 }), Buffer.from([0xff, 0xff])]),
    ],
  ])('a stream that %s gives its start', async (_, data) => {
    const page = await readPage('', { objects: { 101: stream(data, '/Filter /FlateDecode') } });
    expect(page).toMatchObject({ text: expect.stringMatching(/^line 0line 1line 8/), isPartial: true });
  });

  test('a file that ends inside an update gives the new objects that are whole, and is partial', async () => {
    const updated = withUpdate(pdfOf([line('Old')]), { 101: stream(line('New')), 200: '(lost)' });
    const cut = updated.subarray(0, updated.indexOf('(lost)'));
    expect(await readPages(cut)).toMatchObject([{ text: 'New', isPartial: true }]);
  });

  test('a missing form leaves the rest of the page', async () => {
    const page = await readPage(`/X Do ${line('Rest')}`, { resources: '/XObject << /X 9 0 R >>' });
    expect(page).toMatchObject({ text: 'Rest', isPartial: true });
  });

  test('a file that has lost its page tree gives the pages that are left, and says that more may be missing', async () => {
    const page = `<< /Type /Page /Parent 2 0 R /Contents 101 0 R /Resources << /Font << /F1 ${helvetica} >> >> >>`;
    const bytes = pdfOfObjects({ ...objectsOf([line('Left')]), 1: null, 2: null, 100: page });
    expect(await readPages(bytes)).toMatchObject([{ text: 'Left' }, { isPartial: true }]);
  });
});

describe('loops and floods', () => {
  const failure = (bytes) => expect(readPages(bytes)).rejects;

  test('a loop in the page tree is corrupt', async () => {
    const objects = { 2: '<< /Kids [3 0 R] >>', 3: '<< /Kids [100 0 R 2 0 R] >>' };
    await failure(pdfOf([''], { objects })).toMatchObject({
      code: 'corrupt',
      message: expect.stringContaining('loop'),
    });
  });

  test('a form that draws itself is drawn once', async () => {
    const options = { resources: '/XObject << /X 3 0 R >>', objects: { 3: stream(`${line('Once')} /X Do`) } };
    expect((await readPage('/X Do', options)).text).toBe('Once');
  });

  test('forms that multiply each other reach the limit', async () => {
    const levels = Array.from({ length: 40 }, (_, level) => level + 3);
    const objects = Object.fromEntries(
      levels.map((level) => [level, stream(`/X${level + 1} Do `.repeat(9) + line('a'))]),
    );
    const resources = `/XObject << ${levels.map((level) => `/X${level} ${level} 0 R`).join(' ')} >>`;
    await failure(pdfOf(['/X3 Do'], { resources, objects })).toMatchObject({ code: 'too_large' });
  });

  test('streams that inflate past the limit are too large, alone or together', async () => {
    limits.maxInflatedBytes = 100_000;
    const blank = (length) => deflatedStream(' '.repeat(length));
    await failure(pdfOf([''], { objects: { 101: blank(200_000) } })).toMatchObject({ code: 'too_large' });
    await failure(pdfOf(['', ''], { objects: { 101: blank(60_000), 103: blank(60_000) } })).toMatchObject({
      code: 'too_large',
    });
  });

  test('a page with more glyphs than the limit is too large', async () => {
    limits.maxTextBytes = 10;
    await failure(pdfOf([line('More than ten letters')])).toMatchObject({ code: 'too_large' });
  });

  test('states that are saved without end are too large', async () => {
    await failure(pdfOf(['q '.repeat(70_000)])).toMatchObject({ code: 'too_large' });
  });

  test('objects that nest without end are too large', async () => {
    await failure(pdfOf([''], { catalog: `/Deep ${'['.repeat(100_000)}` })).toMatchObject({
      code: 'too_large',
    });
  });

  test('counts that the file cannot hold are not believed', async () => {
    const text = pdfOf([line('Text')]).toString('latin1');
    const bytes = Buffer.from(
      text.replace('xref\n0 1', 'xref\n0 4000000000').replace('/Count 1', '/Count 9999999999'),
    );
    expect(await readPages(bytes)).toMatchObject([{ text: 'Text' }]);
  });
});

describe('any damage gives pages, a coded error, or a refusal', () => {
  const names = [
    ...cases.map(({ file }) => `cases/${file}`).filter((name) => name.endsWith('.pdf')),
    ...['object-streams', 'empty-password'].map((name) => `pdf-native/${name}.pdf`),
  ];
  const files = fc.constantFrom(...names);
  const place = fc.noBias(fc.nat(1_000_000));

  async function expectOrderlyEnd(bytes) {
    const outcome = await readPages(bytes).catch((error) => error);
    if (outcome instanceof ConversionError || outcome instanceof Declined) return;
    expect(outcome).toBeInstanceOf(Array);
  }

  test('a file that is cut short', async () => {
    const property = fc.asyncProperty(files, place, (name, end) => {
      const bytes = fixture(name);
      return expectOrderlyEnd(bytes.subarray(0, end % bytes.length));
    });
    await fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test('a file with changed bytes in its tags, outline, fields, pictures and attachments', async () => {
    const objects = {
      3: '<< /ParentTree << /Nums [0 [6 0 R]] >> >>',
      4: '<< /S /Table /P 3 0 R /K 5 0 R >>',
      5: '<< /S /TR /P 4 0 R /K [6 0 R] >>',
      6: '<< /S /TD /P 5 0 R /A << /ColSpan 2 >> >>',
      7: '<< /Title (One) /Dest [100 0 R /XYZ 0 9 0] /Next 7 0 R >>',
      8: stream('\0\x01', '/Subtype /Image /Width 2 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceGray'),
      9: '<< /F (a.txt) /EF << /F 8 0 R >> >>',
    };
    const page = {
      content: `/TD <</MCID 0>> BDC ${line('Cell')} EMC 0 0 9 9 re f /X Do`,
      entries: '/StructParents 0 /Annots [<< /Subtype /Widget /FT /Ch /V (a) /Opt [[(a) (b)]] /I [0] >>]',
    };
    const catalog = `/StructTreeRoot 3 0 R /Outlines << /First 7 0 R >> /AcroForm << /XFA [(datasets) 8 0 R] >>
      /Names << /EmbeddedFiles << /Names [(a) 9 0 R] >> >>`;
    const whole = pdfOf([page], { objects, catalog, resources: '/XObject << /X 8 0 R >>' });
    const change = fc.tuple(place, fc.constantFrom(...Buffer.from('0345679 -.<>[]()/R')));
    const property = fc.property(fc.array(change, { minLength: 1, maxLength: 4 }), (edits) => {
      const bytes = Buffer.from(whole);
      for (const [index, value] of edits) bytes[index % bytes.indexOf('xref')] = value;
      try {
        const source = openNative(bytes, []);
        for (const { image } of source.readPage(1).pictures ?? []) image?.read();
        source.readOutline();
        for (const file of source.attachments()) file.open();
      } catch (error) {
        expect(error instanceof ConversionError || error instanceof Declined, error.stack).toBe(true);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test('a content stream of any tokens, which leaves the reader fit for the next page', async () => {
    const tokens =
      `q Q cm BT Tf Tj TJ ' " Td Tm re m l c h S f BDC EMC BI ID EI BX Do /F1 /X [ ] ( ) < > << >>
      (ab) <61> \\ % 0 9 -1.5 . 99999999999999999999 \0 \xff`.split(/\s+/);
    const token = fc.tuple(fc.constantFrom(...tokens), fc.constantFrom('', ' ', ' '));
    const property = fc.property(fc.array(token, { maxLength: 60, size: 'max' }), (parts) => {
      const source = openNative(pdfOf([`BT /F1 9 Tf ${parts.flat().join('')}`, line('Next')]), []);
      try {
        source.readPage(1);
      } catch (error) {
        expect(error instanceof ConversionError || error instanceof Declined, error.stack).toBe(true);
      }
      const { glyphs } = source.readPage(2);
      expect(glyphs.spacedText(0, glyphs.count).trim()).toBe('Next');
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test('a file with changed bytes', async () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0 9-.<>[]()/R')));
    const changes = fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 8 });
    const property = fc.asyncProperty(files, changes, (name, edits) => {
      const bytes = fixture(name);
      for (const [index, value] of edits) bytes[index % bytes.length] = value;
      return expectOrderlyEnd(bytes);
    });
    await fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});
