// The same objects and pictures in DOC, DOCX, Word XML and RTF.
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CompoundFile } from '../../src/extractors/containers/compound-file.js';
import { fileOfStorage } from '../../src/extractors/containers/storage-file.js';
import { artRecord, hidden, plc, sprm, wordFile, wordStreams } from '../doc/word-files.js';
import { docx, paragraph, part, relationships, filesOf, run, runOf, zipOf } from '../docx/builder.js';
import { emf, emfText, wmf, wmfText } from '../metafiles/builder.js';
import { rtf } from '../rtf/support.js';
import { bytesOf, compoundFile, streamsOf, u16, u32, utf16, zeros } from '../support/compound-files.js';
import { read, testReported, textOf } from '../support/documents.js';

const r = String.raw;
const preview = emf(emfText('Preview'));
const counted = (bytes, unitBytes = 1) => bytesOf(u32(bytes.length / unitBytes), bytes);
const ansi = (text) => Buffer.from(`${text}\0`, 'latin1');
const ole1 = (program, data) => bytesOf(u32(0x501, 2), counted(ansi(program)), u32(0, 0), counted(data));
const compObj = (classId, program = '') =>
  bytesOf(zeros(12), u32(classId), zeros(12), counted(ansi(program)));
const office = 'xmlns:o="urn:schemas-microsoft-com:office:office"';

function packaged(path, content) {
  const narrow = ansi(path.replace(/[^ -~]/g, '?'));
  const wide = counted(utf16(path), 2);
  return bytesOf(
    u16(2),
    narrow,
    narrow,
    u16(0, 3),
    counted(narrow),
    counted(Buffer.from(content)),
    wide,
    wide,
    wide,
  );
}

/** A MorphDataControl with a size, a value and a caption. */
function control(classId, value, caption = '') {
  const strings = [value, caption].map((text) => bytesOf(utf16(text), zeros(2 * (text.length % 2))));
  const mask = u32((1 << 6) | (1 << 8) | (1 << 22) | (1 << 23), 0);
  const contents = bytesOf(
    0,
    2,
    u16(0),
    mask,
    4,
    zeros(3),
    u32(2 * value.length, 2 * caption.length),
    zeros(8),
    strings,
  );
  return { '\x01CompObj': compObj(classId), contents };
}

const blip = artRecord(0xf01a, 0x3d4, zeros(16 + 34), deflateSync(preview));
const storeEntry = artRecord(0xf007, 2, zeros(36), blip);
const inlineShape = [artRecord(0xf004, 0), storeEntry];
const Data = bytesOf(u32(68 + bytesOf(inlineShape).length), u16(68, 0x64), zeros(60), inlineShape);
const docPicture = (...chpx) => ({ text: '\x01', chpx: [sprm(0x6a03, u32(0)), chpx] });
const docSeparator = { text: '\x14', chpx: [sprm(0x6a03, u32(7)), sprm(0x080a, 1)] };
const pool = (streams) =>
  Object.fromEntries(Object.entries(streams).map(([name, bytes]) => [`ObjectPool/_7/${name}`, bytes]));
const vmlPicture = (style = '') => `<v:shape style="${style}"><v:imagedata r:id="p.emf"/></v:shape>`;
const rtfPicture = r`{\pict\emfblip ${preview.toString('hex')}}`;
const rtfObject = (data) => r`{\object\objemb{\*\objdata ${data.toString('hex')}}{\result${rtfPicture}}}`;
const rtfShape = (rest = '') =>
  r`{\shp{\*\shpinst{\sp{\sn pib}{\sv ${rtfPicture}}}${rest}}{\shprslt${rtfPicture}}}`;

/** A floating shape with a picture, and perhaps a text box. */
function floatingInDoc(textBox, streams) {
  const properties = [u16(0x0104), u32(1), u16(0x0080), u32(textBox ? 0x10000 : 0)];
  const shape = artRecord(0xf004, 0, artRecord(0xf00a, 0, u32(5, 0)), artRecord(0xf00b, 2, properties));
  const DggInfo = bytesOf(
    artRecord(0xf000, 0, artRecord(0xf001, 1, storeEntry)),
    0,
    artRecord(0xf002, 0, artRecord(0xf003, 0, shape)),
  );
  const length = (textBox ?? []).map((piece) => piece.text ?? piece).join('').length;
  const parts = {
    DggInfo,
    PlcSpaMom: plc([2, 9], [u32(5), zeros(22)]),
    PlcftxbxTxt: plc([0, length], [zeros(14), u32(5, 0)]),
  };
  return wordFile({ main: 'So\x08\r', textBoxes: textBox, parts, streams });
}

const holders = {
  DOC: (streams) =>
    wordFile({
      main: ['So \x13 EMBED X ', docSeparator, docPicture(), '\x15.\r'],
      streams: { Data, ...pool(streams) },
    }),
  DOCX: (streams) =>
    docx(
      paragraph(
        run('So ') +
          runOf(`<w:object>${vmlPicture()}<o:OLEObject ${office} r:id="object1"/></w:object>`) +
          run('.'),
      ),
      part('oleObject', 'object1', compoundFile(streams)),
      part('image', 'p.emf', preview),
    ),
  'Word 2003 XML'(streams) {
    const objects = compoundFile({ object1: bytesOf(u32(0), deflateSync(compoundFile(streams))) });
    const data = (name, bytes) => `<w:binData w:name="${name}">${bytes.toString('base64')}</w:binData>`;
    const object = `<w:pict>${data('wordml://1.emf', preview)}<v:shape><v:imagedata src="wordml://1.emf"/></v:shape><o:OLEObject Type="Embed" ObjectID="object1"/></w:pict>`;
    return Buffer.from(`<w:wordDocument xmlns:w="http://schemas.microsoft.com/office/word/2003/wordml" ${office} xmlns:v="urn:schemas-microsoft-com:vml">
      <w:docOleData>${data('oledata.mso', objects)}</w:docOleData>
      <w:body>${paragraph(run('So ') + runOf(object) + run('.'))}</w:body></w:wordDocument>`);
  },
  RTF: (streams) => rtf(`So ${rtfObject(ole1('X', compoundFile(streams)))}.`),
};

const objects = {
  'a document stands in its place, without its preview': [wordStreams({ main: 'Inner\r' }), 'So .\nInner\n'],
  'a wrapped file stands in its place': [{ CONTENTS: rtf('Inner') }, 'So .\nInner\n'],
  'a packaged file is a part under its own name': [
    { '\x01Ole10Native': counted(packaged('C:\\Notes\\駅.txt', 'Inner')) },
    'So .\n[attachment] 駅.txt\nInner\n',
  ],
  'a link gives its preview': [{ '\x01Ole': u32(0x2000001, 1) }, 'So .\nPreview\n'],
  'a text box control gives its value': [control(0x8bd21d10, 'Zoë'), 'So Zoë.\n'],
  'a check box control gives its state and caption': [control(0x8bd21d40, '1', 'Owner'), 'So ☒ Owner.\n'],
};

describe.each(Object.entries(holders))('an object in %s', (_, hold) => {
  test.each(Object.entries(objects))('%s', async (_, [streams, text]) => {
    expect(await read(await hold(streams))).toMatchObject({ text, warnings: [] });
  });

  test('that of an unread program is no gap, since its preview is read', async () => {
    expect(
      await read(await hold({ '\x01CompObj': compObj(1, 'Sketchpad'), Contents: zeros(9) })),
    ).toMatchObject({
      text: 'So .\nPreview\n',
      warnings: [],
    });
  });

  test('an object that is only a picture gives its preview, and no gap', async () => {
    const streams = { '\x01CompObj': compObj(1, 'Microsoft Photo Editor 3.0 Picture'), Contents: zeros(9) };
    expect(await read(await hold(streams))).toMatchObject({ text: 'So .\nPreview\n', warnings: [] });
  });
});

test('a damaged object never costs its holder', async () => {
  const samples = fc.constantFrom(...Object.values(objects).map(([streams]) => streams));
  const property = fc.asyncProperty(
    samples,
    fc.nat(80),
    fc.nat(255),
    fc.boolean(),
    async (streams, place, value, isCut) => {
      const damage = (bytes) =>
        bytesOf(bytes.subarray(0, place), isCut ? [] : [value, bytes.subarray(place + 1)]);
      const damaged = Object.fromEntries(
        Object.entries(streams).map(([name, bytes]) => [name, damage(bytes)]),
      );
      expect(await textOf(holders.RTF(damaged))).toMatch(/^So/);
    },
  );
  await fc.assert(property, { seed: 12, numRuns: 200 });
});

test('the objects of OLE 1 are read, in RTF and on their own', async () => {
  const object = ole1('Package', packaged('a.txt', 'Inner'));
  expect(await textOf(rtf(`So ${rtfObject(object)}.`))).toBe('So .\n[attachment] a.txt\nInner\n');
  expect(await textOf(object)).toBe('[attachment] a.txt\nInner\n');
});

test('a packaged file that is cut short is partial', async () => {
  const whole = packaged('a.txt', 'Inner words');
  const object = ole1('Package', whole.subarray(0, whole.indexOf('words')));
  for (const bytes of [object, rtf(rtfObject(object))])
    expect((await read(bytes)).warnings).toMatchObject([{ code: 'partial', part: 'a.txt' }]);
});

test('an RTF object without data gives its result', async () => {
  expect(await textOf(rtf(r`{\object\objlink{\*\objclass X}{\result a}}`))).toBe('a\n');
});

test('an object that floats gives its words once', async () => {
  const inner = wordStreams({ main: 'Inner\r' });
  expect(await textOf(floatingInDoc(['\x13 EMBED X ', docSeparator, '\x01\x15\r'], pool(inner)))).toBe(
    'So\nInner\n',
  );
  const textBox = r`{\shptxt ${rtfObject(ole1('X', compoundFile(inner)))}\par}`;
  expect(await textOf(rtf(`So${rtfShape(textBox)}`))).toBe('So\nInner\n');
});

test('an ActiveX control of a DOCX gives its value, or else its preview', async () => {
  const textWith = async (bytes) => {
    const body = paragraph(
      run('So ') + runOf(`<w:pict>${vmlPicture()}<w:control r:id="x.xml"/></w:pict>`) + run('.'),
    );
    const files = filesOf(body, part('control', 'x.xml', '<ocx/>'), part('image', 'p.emf', preview));
    const binary = {
      'word/x.bin': bytes,
      'word/_rels/x.xml.rels': relationships(part('activeXControlBinary', 'x.bin')),
    };
    return textOf(await zipOf({ ...files, ...binary }));
  };
  const streams = control(0x8bd21d30, 'Kent');
  expect(await textWith(compoundFile(streams))).toBe('So Kent.\n');
  expect(await textWith(bytesOf(u32(0x8bd21d30), zeros(12), streams.contents))).toBe('So Kent.\n');
  expect(await textWith(zeros(40))).toBe('So .\nPreview\n');
});

describe('a picture', () => {
  const inDocx = (content, properties) =>
    docx(paragraph(run('So') + runOf(content, properties)), part('image', 'p.emf', preview));
  const pic = 'xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture"';
  const drawing = `<w:drawing><wp:anchor><pic:pic ${pic}><pic:blipFill><a:blip r:embed="p.emf"/></pic:blipFill></pic:pic></wp:anchor></w:drawing>`;
  const bareMetafile = bytesOf(wmf(wmfText('Preview')), zeros(8));

  test.each([
    ['in a line of a DOC', () => wordFile({ main: ['So', docPicture(), '\r'], streams: { Data } })],
    ['that floats in a DOC', () => floatingInDoc()],
    [
      'in the form of Word 6',
      () =>
        wordFile({
          main: ['So', docPicture(), '\r'],
          streams: { Data: bytesOf(u32(58 + bareMetafile.length), u16(58, 8), zeros(50), bareMetafile) },
        }),
    ],
    ['in DrawingML', () => inDocx(drawing)],
    ['in VML', () => inDocx(`<w:pict>${vmlPicture()}</w:pict>`)],
    ['that RTF has twice', () => rtf(r`So{\*\shppict${rtfPicture}}{\nonshppict${rtfPicture}}`)],
    [
      'in binary RTF',
      () => rtf(r`So{\pict\emfblip{\*\blipuid 00}\bin${preview.length} ${preview.toString('latin1')}}`),
    ],
    ['in a shape of RTF', () => rtf(`So${rtfShape()}`)],
  ])('%s gives its words once', async (_, make) => {
    expect(await read(await make())).toMatchObject({ text: 'So\nPreview\n', warnings: [] });
  });

  test.each([
    ['a DOC', () => wordFile({ main: ['So', docPicture(hidden), '\r'], streams: { Data } })],
    ['a run of a DOCX', () => inDocx(drawing, '<w:vanish/>')],
    ['VML', () => inDocx(`<w:pict>${vmlPicture('visibility:hidden')}</w:pict>`)],
    ['a run of RTF', () => rtf(r`So{\v${rtfPicture}}`)],
    ['a shape of RTF', () => rtf(`So${rtfShape(r`{\sp{\sn fHidden}{\sv 1}}`)}`)],
  ])('that is hidden in %s is read only with the hidden text', async (_, make) => {
    expect(await textOf(await make())).toBe('So\n');
    expect(await textOf(await make(), { hidden: true })).toBe('So\nPreview\n');
  });
});

test('a storage becomes a file that another library reads', () => {
  const streams = {
    empty: zeros(0),
    small: Buffer.from('abc'),
    'inner/large': Buffer.alloc(5_000_000, 'xyz'),
  };
  const copy = streamsOf(
    fileOfStorage(new CompoundFile(compoundFile(pool(streams))).root.storage('ObjectPool').storage('_7')),
  );
  for (const [name, bytes] of Object.entries(streams)) expect(copy[name].equals(bytes), name).toBe(true);
});

testReported([
  'docx/embedded-word.docx',
  'rtf/embedded-word.rtf',
  'docx/embedded-sheet.docx',
  'docx/metafile-labels.docx',
  'rtf/metafile-labels.rtf',
]);

testReported(['docx/scanned-letter.docx', 'doc/scanned-letter.doc', 'rtf/scanned-letter.rtf']);
