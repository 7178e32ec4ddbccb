import { describe, expect, test } from 'vitest';
import { Input } from '../../src/extractors/containers/input.js';
import { docxExtractor } from '../../src/extractors/docx/index.js';
import { read, textOf } from '../support/documents.js';
import {
  docx,
  filesOf,
  paragraph,
  part,
  relationships,
  rootOf,
  run,
  runOf,
  set,
  wordPart,
  zipOf,
} from './builder.js';

const reference = (kind, id, rest = '') => runOf(`<w:${kind}Reference w:id="${id}" ${rest}/>`);
const entry = (kind, id, content) => `<w:${kind} w:id="${id}">${paragraph(content)}</w:${kind}>`;

describe('notes and comments', () => {
  test('a mark of the author gives way to the number, in the body and in the note', async () => {
    const marked = runOf('<w:footnoteReference w:customMarkFollows="1" w:id="2"/><w:t>*</w:t>');
    const notes = wordPart('footnotes', entry('footnote', 2, run('*') + run(' Starred.')));
    expect(await textOf(await docx(paragraph(run('a') + marked + run('.')), notes))).toBe(
      'a[1].\n[1] Starred.\n',
    );
  });

  test('a deleted reference takes its note or comment with it', async () => {
    const body = paragraph(`${run('a')}<w:del>${reference('footnote', 1)}${reference('comment', 1)}</w:del>`);
    const parts = ['footnote', 'comment'].map((kind) => wordPart(`${kind}s`, entry(kind, 1, 'gone')));
    expect(await textOf(await docx(body, ...parts))).toBe('a\n');
  });

  test('a note may have a comment, and cannot contain itself', async () => {
    const notes = wordPart(
      'footnotes',
      entry('footnote', 1, run('n') + reference('footnote', 1) + reference('comment', 5)),
    );
    const comments = wordPart('comments', entry('comment', 5, 'c'));
    expect(await textOf(await docx(paragraph(reference('footnote', 1)), notes, comments))).toBe(
      '[1]\n[1] n\n[comment] c\n',
    );
  });

  test('comments come in the order of their places', async () => {
    const comments = wordPart('comments', entry('comment', 1, 'late') + entry('comment', 2, 'early'));
    const body = paragraph(reference('comment', 2) + reference('comment', 1));
    expect(await textOf(await docx(body, comments))).toBe('[comment] early\n[comment] late\n');
  });
});

test('headers come in the order of their pages, with their watermarks', async () => {
  const watermark = runOf('<w:pict><v:shape><v:textpath string="DRAFT"/></v:shape></w:pict>');
  const contents = { even: 'left', default: run('right') + watermark, first: 'title' };
  const types = Object.keys(contents);
  const section = types.map((type) => `<w:headerReference w:type="${type}" r:id="${type}.xml"/>`).join('');
  const headers = types.map((type) =>
    part('header', `${type}.xml`, rootOf('w:hdr', paragraph(contents[type]))),
  );
  const bytes = await docx(paragraph('body', `<w:sectPr>${section}</w:sectPr>`), ...headers);
  expect(await textOf(bytes)).toBe('title\nright\nDRAFT\nleft\nbody\n');
});

describe('drawings', () => {
  const drawing = (content, properties = '') =>
    runOf(
      `<w:drawing><wp:anchor><wp:docPr ${properties}/><a:graphic>${content}</a:graphic></wp:anchor></w:drawing>`,
    );
  const textBox = (content) => `<w:txbxContent>${paragraph(content)}</w:txbxContent>`;
  const lines = (text) => `<a:p><a:r><a:t>${text}</a:t></a:r></a:p>`;

  test('a text box within a text box follows its own anchor', async () => {
    const body = paragraph(run('a') + drawing(textBox(drawing(textBox('d')) + run('c'))) + run('b'));
    expect(await textOf(await docx(body))).toBe('ab\nc\nd\n');
  });

  test('an empty shape and a hidden one leave no line', async () => {
    const body =
      paragraph(run('a') + drawing(textBox('')) + drawing(textBox('x'), 'hidden="1"')) + paragraph('b');
    expect(await textOf(await docx(body))).toBe('a\nb\n');
  });

  test('a picture carries its description', async () => {
    const { document } = await read(await docx(paragraph(drawing('', 'name="Picture 1" descr="A heron"'))));
    expect(document.body[0].content).toEqual([{ kind: 'picture', description: 'A heron' }]);
  });

  test('a chart gives its title and names once, and none of its numbers', async () => {
    const value = (name, cache, text) => `<c:${name}><c:${cache}><c:v>${text}</c:v></c:${cache}></c:${name}>`;
    const series = (name) =>
      value('tx', 'strRef', name) + value('cat', 'strRef', 'May') + value('val', 'numRef', 4);
    const chart = rootOf(
      'c:chartSpace',
      `<c:title>${lines('Rain')}</c:title>${series('North')}${series('South')}`,
    );
    const body = paragraph(run('See') + drawing('<c:chart r:id="chart.xml"/>'));
    expect(await textOf(await docx(body, part('chart', 'chart.xml', chart)))).toBe(
      'See\nRain\nNorth\nSouth\nMay\n',
    );
  });

  test('SmartArt is read in the order that it shows', async () => {
    const points = ['second', 'child', 'first'].map(
      (id) => `<dgm:pt modelId="${id}"><dgm:t>${lines(id)}</dgm:t></dgm:pt>`,
    );
    const link = (from, to, order) => `<dgm:cxn srcId="${from}" destId="${to}" srcOrd="${order}"/>`;
    const links =
      link('top', 'second', 1) +
      link('top', 'first', 0) +
      link('first', 'child', 0) +
      link('child', 'top', 0);
    const model = `<dgm:ptLst><dgm:pt modelId="top" type="doc"/>${points.join('')}</dgm:ptLst><dgm:cxnLst>${links}</dgm:cxnLst>`;
    const data = part('diagramData', 'data.xml', rootOf('dgm:dataModel', model));
    expect(await textOf(await docx(paragraph(drawing('<dgm:relIds r:dm="data.xml"/>')), data))).toBe(
      'first\nchild\nsecond\n',
    );
  });
});

describe('included documents', () => {
  const including = (name, content) =>
    docx(`${paragraph('a')}<w:altChunk r:id="${name}"/>${paragraph('z')}`, part('aFChunk', name, content));

  test.each([
    ['c.rtf', String.raw`{\rtf1 in\par}`, 'in'],
    ['c.html', 'one <b>two</b>', 'one two'],
    ['c.txt', '<b> stays', '<b> stays'],
    [
      'c.mht',
      'MIME-Version: 1.0\r\nContent-Type: text/html\r\n\r\n<html><body><p>in</p></body></html>',
      'in',
    ],
  ])('%s appears in its place', async (name, content, text) => {
    expect(await textOf(await including(name, content))).toBe(`a\n${text}\nz\n`);
  });

  test('a DOCX appears in its place', async () => {
    expect(await textOf(await including('c.docx', await docx(paragraph('in'))))).toBe('a\nin\nz\n');
  });

  test.each([
    ['is damaged', 'c.docx', Buffer.from('PK\x03\x04\0\0\0\0')],
    ['is outside the package', 'file:///nowhere/c.txt', undefined],
  ])('one that %s costs only itself', async (_, name, content) => {
    expect(await read(await including(name, content))).toMatchObject({
      text: 'a\nz\n',
      warnings: [{ code: 'partial' }],
    });
  });
});

describe('the package', () => {
  test('metadata comes from the core properties', async () => {
    const core =
      '<p xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:t="http://purl.org/dc/terms/"><dc:title>Tides</dc:title>' +
      '<dc:creator>Ada</dc:creator><t:created>2026-03-01T10:30:00+01:00</t:created></p>';
    const { document } = await read(await zipOf({ ...filesOf(paragraph('a')), 'docProps/core.xml': core }));
    expect(document.metadata).toEqual({ title: 'Tides', author: 'Ada', created: '2026-03-01T09:30:00Z' });
  });

  test('a plain-text control shows the value that it is bound to', async () => {
    const control = (path, text) =>
      `<w:sdt><w:sdtPr><w:dataBinding w:xpath="${path}" w:storeItemID="{ab}"/><w:text/></w:sdtPr>` +
      `<w:sdtContent>${run(text)}${run('?')}</w:sdtContent></w:sdt>`;
    const body =
      paragraph(control('/n:order[1]/n:name[2]', 'stale')) +
      paragraph(control('/n:order[1]/n:none[1]', 'own'));
    const bytes = await zipOf({
      ...filesOf(
        body,
        part('customXml', 'item.xml', '<order xmlns="urn:x"><name>Ada</name><name>Bo</name></order>'),
      ),
      'word/_rels/item.xml.rels': relationships(part('customXmlProps', 'props.xml')),
      'word/props.xml': '<ds:datastoreItem xmlns:ds="urn:y" ds:itemID="{AB}"/>',
    });
    expect(await textOf(bytes)).toBe('Bo\nown?\n');
  });

  test.each(['/word/my%20notes.xml', '..\\word\\My Notes.xml', './my notes.xml'])(
    'the target %s finds its part',
    async (target) => {
      const files = filesOf(paragraph(reference('footnote', 1)), part('footnotes', target));
      const bytes = await zipOf({
        ...files,
        'word/my notes.xml': rootOf('w:footnotes', entry('footnote', 1, 'n')),
      });
      expect(await textOf(bytes)).toBe('[1]\n[1] n\n');
    },
  );

  test('parts in UTF-16 and with other prefixes give the same text', async () => {
    const files = filesOf(paragraph('Zoë') + paragraph(run('x', set('vanish', 'on'))));
    files['word/document.xml'] = files['word/document.xml'].replace(/\bw(?=[:=])/g, 'ns0');
    const encoded = Object.entries(files).map(([name, xml]) => [
      name,
      Buffer.from(`\ufeff${xml}`, 'utf16le'),
    ]);
    expect(await textOf(await zipOf(Object.fromEntries(encoded)))).toBe('Zoë\n');
  });

  test('without any relationships, parts are found under their usual names', async () => {
    const files = filesOf(paragraph(reference('endnote', 1)), wordPart('endnotes', entry('endnote', 1, 'n')));
    const bytes = await zipOf({
      ...files,
      '_rels/.rels': undefined,
      'word/_rels/document.xml.rels': undefined,
    });
    expect(await textOf(bytes)).toBe('[1]\n[1] n\n');
  });

  test('a spreadsheet is not taken, even with a document embedded in it', async () => {
    const files = { 'xl/workbook.xml': '<workbook/>', 'xl/embeddings/a.docx': await docx(paragraph('a')) };
    expect(docxExtractor.accepts(new Input(await zipOf(files, 'STORE')), {})).toBe(false);
  });
});
