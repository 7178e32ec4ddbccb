import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Input } from '../../src/extractors/containers/input.js';
import { odtExtractor } from '../../src/extractors/odf/index.js';
import { damage, damaged, expectTextOrCodedError, share, withDamagedPart } from '../support/damage.js';
import { cases, fixture, read, textOf } from '../support/documents.js';
import {
  cell,
  contentPart,
  flatOdt,
  p,
  packagedOdt,
  part,
  row,
  style,
  table,
  textMediaType,
  zipOf,
} from './build.js';

describe('kinds of file', () => {
  const content = { 'content.xml': contentPart(p('a')) };

  test.each([
    ['a master document', { mimetype: `${textMediaType}-master`, ...content }],
    ['a package whose media type comes last', { ...content, mimetype: `${textMediaType}\n` }],
    ['a package without a media type', content],
    [
      'a package with names in upper case',
      { mimetype: textMediaType, 'CONTENT.XML': content['content.xml'] },
    ],
  ])('%s is read', async (_, parts) => {
    expect(await textOf(await zipOf(parts, { compression: 'DEFLATE' }))).toBe('a\n');
  });

  test('a flat file is read in UTF-16 and after a comment', async () => {
    const xml = flatOdt(p('Grüße')).toString().replace('?>', '?><!-- <licence> -->');
    expect(await textOf(Buffer.from(`\ufeff${xml}`, 'utf16le'))).toBe('Grüße\n');
  });

  test('a document of OpenOffice.org 1 is read', async () => {
    const xml = `<!DOCTYPE office:document-content PUBLIC "-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "office.dtd">
      <office:document-content xmlns:office="http://openoffice.org/2000/office" xmlns:t="http://openoffice.org/2000/text">
      <office:body><t:unordered-list><t:list-item><t:p>a<t:tab-stop/>b<t:footnote><t:footnote-citation>1</t:footnote-citation>
      <t:footnote-body><t:p>c</t:p></t:footnote-body></t:footnote></t:p></t:list-item></t:unordered-list></office:body>
      </office:document-content>`;
    const bytes = await zipOf({ mimetype: 'application/vnd.sun.xml.writer', 'content.xml': xml });
    expect(await textOf(bytes)).toBe('• a\tb[1]\n[1] c\n');
  });

  test('spreadsheets and other archives are not taken', async () => {
    const mediaType = 'application/vnd.oasis.opendocument.spreadsheet';
    expect(odtExtractor.accepts(new Input(await zipOf({ mimetype: mediaType, ...content })), {})).toBe(false);
    expect(odtExtractor.accepts(new Input(flatOdt('', { mediaType })), {})).toBe(false);
    expect(odtExtractor.accepts(new Input(await zipOf({ 'content.xml': '<map/>' })), {})).toBe(false);
  });

  test('a spreadsheet without a media type is read as what it is', async () => {
    const sheet = table(row(cell('a')));
    const bytes = await zipOf({ 'content.xml': contentPart(sheet, { kind: 'spreadsheet' }) });
    expect(await read(bytes)).toMatchObject({ format: 'ods', text: '[sheet] Sheet1\na\n' });
  });

  test('an empty document is no fault', async () => {
    expect(await read(await packagedOdt(p('')))).toMatchObject({ text: '', warnings: [] });
  });

  test('the automatic styles of styles.xml do not reach the body', async () => {
    const hidden = style('P1', 'paragraph', '', '<style:text-properties text:display="none"/>');
    const styles = part(
      'office:document-styles',
      `<office:automatic-styles>${hidden}</office:automatic-styles>`,
    );
    expect(await textOf(await packagedOdt(p('a', 'P1'), { 'styles.xml': styles }))).toBe('a\n');
  });

  test('a section that only links to another file is reported', async () => {
    const section = '<text:section><text:section-source xlink:href="../chapter.odt"/></text:section>';
    expect(await read(flatOdt(p('a') + section))).toMatchObject({
      text: 'a\n',
      warnings: [{ code: 'partial' }],
    });
  });
});

describe('damage', () => {
  test('a file that is cut off gives the text before the cut', async () => {
    const bytes = await packagedOdt(p('first') + p('second'));
    const result = await read(bytes.subarray(0, bytes.indexOf('second') - 3));
    expect(result).toMatchObject({ text: 'first\n', warnings: [{ code: 'partial' }] });
  });

  test('damaged styles leave the body', async () => {
    const result = await read(await packagedOdt(p('a'), { 'styles.xml': '<office:document-styles><' }));
    expect(result).toMatchObject({
      text: 'a\n',
      warnings: [{ message: expect.stringContaining('styles.xml') }],
    });
  });

  test.each([
    ['missing', {}],
    ['empty', { 'content.xml': '' }],
    ['no XML', { 'content.xml': 'rubbish' }],
    ['cut off before its text', { 'content.xml': contentPart(p('word')).split('word')[0] }],
  ])('content that is %s is corrupt', async (_, parts) => {
    await expect(read(await zipOf({ mimetype: textMediaType, ...parts }))).rejects.toMatchObject({
      code: 'corrupt',
    });
  });

  test.each([
    ['spaces', p('<text:s text:c="99999999999999999999"/>')],
    ['cells', table(row(cell('', 'table:number-columns-repeated="2000000000"')))],
    ['spans', table(row(cell('', 'table:number-columns-spanned="2000000000"')))],
    [
      'rows of cells',
      table(row(cell('a', 'table:number-columns-repeated="99999"'), 'table:number-rows-repeated="99999"')),
    ],
    ['nesting', p('<text:span>'.repeat(300))],
  ])('endless %s are refused before they are made', async (_, body) => {
    await expect(read(flatOdt(body))).rejects.toMatchObject({ code: 'too_large' });
  });

  const documents = cases
    .filter(({ file }) => file.startsWith('odt/'))
    .map(({ file }) => fixture(`cases/${file}`));

  test('a damaged file gives text or a coded error', async () => {
    const check = (bytes, change) => expectTextOrCodedError(damaged(bytes, change));
    await fc.assert(fc.asyncProperty(fc.constantFrom(...documents), damage, check), {
      seed: 3,
      numRuns: 800,
    });
  });

  test('damaged XML in a sound package gives text or a coded error', async () => {
    const packages = documents.filter((bytes) => bytes[0] === 0x50);
    const check = async (bytes, choice, change) =>
      expectTextOrCodedError(await withDamagedPart(bytes, choice, change));
    await fc.assert(fc.asyncProperty(fc.constantFrom(...packages), share, damage, check), {
      seed: 3,
      numRuns: 300,
    });
  });
});
