import { describe, expect, test } from 'vitest';
import { zipOf } from '../odt/build.js';
import { svgOf } from '../support/containers.js';
import { read, textOf } from '../support/documents.js';
import { embeddedLetter, pictureOfText } from './pictures.js';
import { compoundFile } from '../support/compound-files.js';

const transitional = (area, name) => `http://schemas.openxmlformats.org/${area}/2006/${name}`;
const strict = (area, name) => `http://purl.oclc.org/ooxml/${area}/${name}`;

/** `related` maps ids to the type and the content of the slide's other parts. */
function pptx(
  shapes,
  { related = {}, layout = '', master = '', attributes = '', uriOf = transitional } = {},
) {
  const bindings = `xmlns:p="${uriOf('presentationml', 'main')}" xmlns:a="${uriOf('drawingml', 'main')}"
    xmlns:r="${uriOf('officeDocument', 'relationships')}"`;
  const page = (name, content, rest = '', own = '') =>
    `<p:${name} ${bindings} ${own}><p:cSld><p:spTree>${content}</p:spTree></p:cSld>${rest}</p:${name}>`;
  const relationships = (...entries) =>
    `<Relationships>${entries.map(([id, type]) => `<Relationship Id="${id}" Type="x/${type}" Target="${id}"/>`).join('')}</Relationships>`;
  const styles =
    '<p:txStyles><p:bodyStyle><a:lvl1pPr><a:buChar char="-"/></a:lvl1pPr></p:bodyStyle></p:txStyles>';
  const others = Object.entries(related);
  return zipOf({
    'ppt/presentation.xml': `<p:presentation ${bindings} firstSlideNum="7"><p:sldIdLst><p:sldId r:id="slide"/></p:sldIdLst></p:presentation>`,
    'ppt/_rels/presentation.xml.rels': relationships(['slide', 'slide']),
    'ppt/slide': page('sld', shapes, '', attributes),
    'ppt/_rels/slide.rels': relationships(
      ['layout', 'slideLayout'],
      ...others.map(([id, [type]]) => [id, type]),
    ),
    'ppt/layout': page('sldLayout', layout),
    'ppt/_rels/layout.rels': relationships(['master', 'slideMaster'], ['logo', 'image']),
    'ppt/master': page('sldMaster', master, styles),
    'ppt/logo': pictureOfText('Logo'),
    ...Object.fromEntries(others.map(([id, [, content]]) => [`ppt/${id}`, content])),
  });
}

const run = (text, properties = '') => `<a:r><a:rPr>${properties}</a:rPr><a:t>${text}</a:t></a:r>`;
const p = (text, properties = '') => `<a:p>${properties}${run(text)}</a:p>`;
const at = (top) => `<a:xfrm><a:off x="0" y="${top * 12_700}"/><a:ext cx="900000" cy="200000"/></a:xfrm>`;
const shape = (text, { placeholder, top, own = '' } = {}) =>
  `<p:sp><p:nvSpPr><p:cNvPr ${own}/><p:nvPr>${placeholder ? `<p:ph ${placeholder}/>` : ''}</p:nvPr></p:nvSpPr>
   <p:spPr>${top === undefined ? '' : at(top)}</p:spPr><p:txBody>${text}</p:txBody></p:sp>`;
const picture = (id, top) =>
  `<p:pic><p:blipFill><a:blip r:embed="${id}"/></p:blipFill><p:spPr>${at(top)}</p:spPr></p:pic>`;

test.each([transitional, strict])(
  'placeholders take place and bullets from the layout, never its prompts',
  async (uriOf) => {
    const plain = '<a:lstStyle><a:lvl1pPr><a:buNone/></a:lvl1pPr></a:lstStyle>';
    const layout =
      shape(p('Prompt'), { placeholder: 'idx="1"', top: 300 }) +
      shape(plain + p('Prompt'), { placeholder: 'type="body" idx="2"', top: 100 }) +
      shape(p('Unused footer'), { placeholder: 'type="ftr" idx="3"' });
    const shapes =
      shape(p('Low'), { placeholder: 'idx="1"' }) + shape(p('High'), { placeholder: 'type="body" idx="2"' });
    expect(await textOf(await pptx(shapes, { layout, uriOf }))).toBe('High\n• Low\n');
  },
);

test('an SVG that has no bitmap beside it is read', async () => {
  const svg = '<svgBlip xmlns="http://schemas.microsoft.com/office/drawing/2016/SVG/main" r:embed="svg"/>';
  const shapes = `<p:pic><p:blipFill><a:blip><a:extLst><a:ext>${svg}</a:ext></a:extLst></a:blip></p:blipFill></p:pic>`;
  expect(await textOf(await pptx(shapes, { related: { svg: ['image', svgOf('Plan')] } }))).toBe('Plan\n');
});

test('the shapes of layout and master come where the slide shows them', async () => {
  const templates = {
    layout: picture('logo', 0),
    master: shape(`<a:p>${run('Page ')}<a:fld type="slidenum"><a:t>#</a:t></a:fld></a:p>`, { top: 400 }),
  };
  expect(await textOf(await pptx(shape(p('a')), templates))).toBe('a\nLogo\nPage 7\n');
  expect(await textOf(await pptx(shape(p('a')), { ...templates, attributes: 'showMasterSp="0"' }))).toBe(
    'a\n',
  );
});

test('numbers go on past deeper levels, and start again after other text', async () => {
  const item = (text, level = 0) =>
    p(text, `<a:pPr lvl="${level}"><a:buAutoNum type="romanUcParenBoth" startAt="3"/></a:pPr>`);
  const bytes = await pptx(shape(item('a') + item('b', 1) + item('') + item('c') + p('d') + item('e')));
  expect(await textOf(bytes)).toBe('(III) a\n  (III) b\n(IV) c\nd\n(III) e\n');
});

test('symbols, equations and escaped breaks are read as they are shown', async () => {
  const equation =
    '<a14:m><m:oMath><m:sSup><m:e><m:r><m:t>x</m:t></m:r></m:e><m:sup><m:r><m:t>2</m:t></m:r></m:sup></m:sSup></m:oMath></a14:m>';
  const chosen = shape(`<a:p>${run('a\uf061_x000B_', '<a:sym typeface="Symbol"/>')}${equation}</a:p>`);
  const shapes = `<mc:AlternateContent><mc:Choice Requires="a14">${chosen}</mc:Choice><mc:Fallback>${shape(p('old'))}</mc:Fallback></mc:AlternateContent>`;
  expect(await textOf(await pptx(shapes))).toBe('aα\nx^2\n');
});

test('a hidden shape is read only on request', async () => {
  const bytes = await pptx(shape(p('a')) + shape(p('b'), { own: 'hidden="1"' }));
  expect([await textOf(bytes), await textOf(bytes, { hidden: true })]).toEqual(['a\n', 'a\nb\n']);
});

test('a comment comes before its replies', async () => {
  const body = (text) => `<p188:txBody>${p(text)}</p188:txBody>`;
  const thread = `<p188:cmLst><p188:cm><p188:replyLst><p188:reply>${body('Yes')}</p188:reply></p188:replyLst>${body('Final?')}</p188:cm></p188:cmLst>`;
  expect(await textOf(await pptx('', { related: { thread: ['comments', thread] } }))).toBe(
    '[comment] Final?\n[comment] Yes\n',
  );
});

test.each([
  ['', 'a\nDear Ivo\nb\n'],
  ['showAsIcon="1"', 'a\nb\n[attachment] letter\nDear Ivo\n'],
])('an object stands in its place, and one shown as an icon is a part: %s', async (attributes, text) => {
  const object = `<p:graphicFrame>${at(100)}<a:graphic><p:oleObj r:id="letter" ${attributes}>${picture('preview', 0)}</p:oleObj></a:graphic></p:graphicFrame>`;
  const related = { letter: ['oleObject', embeddedLetter], preview: ['image', pictureOfText('Preview')] };
  expect(
    await textOf(await pptx(shape(p('b'), { top: 200 }) + object + shape(p('a'), { top: 0 }), { related })),
  ).toBe(text);
});

test('a slide that breaks off keeps its text, and is named', async () => {
  expect(await read(await pptx(`${shape(p('a'))}<p:sp <`))).toMatchObject({
    text: 'a\n',
    warnings: [{ code: 'partial', message: expect.stringContaining('slide 1') }],
  });
});

test('a raised note mark is set apart, and the mail address behind a shape is noted', async () => {
  const content = `<a:p>${run('Freeman')}<a:r><a:rPr baseline="30000"/><a:t>1</a:t></a:r></a:p>`;
  const { text, document } = await read(
    await pptx(shape(content), { related: { 'mailto:zoe@example.org': ['hyperlink', ''] } }),
  );
  expect(text).toBe('Freeman 1\n');
  expect(document.mentions).toEqual([{ label: 'mailto', value: 'mailto:zoe@example.org' }]);
});

describe('an object of a program that is not read', () => {
  const foreign = compoundFile({ Drawing: Buffer.from('strokes') });
  const frame = (attributes, content = '') =>
    `<p:graphicFrame><p:oleObj r:id="object" ${attributes}>${content}</p:oleObj></p:graphicFrame>`;
  const withPreview = (preview, object = foreign) =>
    pptx(frame('', '<a:blip r:embed="preview"/>'), {
      related: { object: ['oleObject', object], preview: ['image', preview] },
    });

  test('is no gap where its preview is read', async () => {
    expect(await read(await withPreview(pictureOfText('Benzene')))).toMatchObject({
      text: 'Benzene\n',
      warnings: [],
    });
  });

  test.each(['', 'showAsIcon="1"'])(
    'is a gap that names its slide, with the attributes "%s"',
    async (attributes) => {
      const { warnings } = await read(
        await pptx(frame(attributes), { related: { object: ['oleObject', foreign] } }),
      );
      expect(warnings).toMatchObject([
        {
          code: 'unread_format',
          part: 'object',
          pages: [1],
          message: expect.stringMatching(/^The file on slide 1 is/),
        },
      ]);
    },
  );

  test('stays a gap where its preview cannot be read either, which names its slide too', async () => {
    expect((await read(await withPreview(Buffer.alloc(3000, 1)))).warnings).toMatchObject([
      { code: 'partial', pages: [1], message: expect.stringMatching(/^A picture on slide 1 was not read/) },
      { code: 'unread_format', part: 'object' },
    ]);
  });

  test('stays a gap where it is a damaged document, of which the preview shows only a page', async () => {
    const { warnings } = await read(await withPreview(pictureOfText('Dear'), Buffer.from('{\\rtf1')));
    expect(warnings).toMatchObject([{ code: 'corrupt', part: 'object', pages: [1] }]);
  });
});
