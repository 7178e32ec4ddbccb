import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { nestedMail, zipOfItself } from '../../bench/support/archives.js';
import { ConversionError } from '../../src/document/errors.js';
import { limits } from '../../src/document/limits.js';
import { perform } from '../../src/workers/perform.js';
import {
  filePart,
  gapsOf,
  mailOf,
  member,
  msgOf,
  multipart,
  svgOf,
  tnefOf,
  zipOf,
  zipOfMembers,
} from '../support/containers.js';
import { fixture, read, textOf } from '../support/documents.js';
import { temporaryFolder } from '../support/folders.js';

const usualLimits = { ...limits };
afterEach(() => Object.assign(limits, usualLimits));

async function performOn(name, content, onProgress = () => {}) {
  const path = join(temporaryFolder({ [name]: content }), name);
  const result = await perform({ source: { path }, name, options: {}, writer: 'text' }, onProgress);
  return { ...result, text: result.output.toString() };
}

describe('limits', () => {
  const film = (megabytes) => Buffer.alloc(megabytes * 2 ** 20).fill('OggS', 0, 4);

  test('what was read before the budget ran out is kept, and the rest is one gap', async () => {
    const bomb = zipOfMembers(Array(50).fill(member('film', film(15))));
    const result = await read(zipOf({ 'first.txt': 'Kept', 'bomb.zip': bomb, 'last.txt': 'Lost' }));
    expect(result.text).toContain('Kept');
    expect(result.text).not.toContain('Lost');
    expect(gapsOf(result)).toEqual([[undefined, 'too_large']]);
    expect(result.warnings[0].message).toMatch(/bomb.zip\/film.*TEXTMILL_MAX_UNPACK_RATIO/);
  });

  test('a member that alone is past the budget fails alone, and is not unpacked', async () => {
    const result = await read(zipOfMembers([member('bomb', 'a', { size: 4e8 }), member('b.txt', 'Read')]));
    expect(result.text).toContain('Read');
    expect(gapsOf(result)).toEqual([['bomb', 'too_large']]);
  });

  test('millions of empty lines are refused before they are made', async () => {
    expect(gapsOf(await read(gzipSync('\n'.repeat(5e6))))).toEqual([[undefined, 'too_large']]);
  });

  test('members that share their data end the archive', async () => {
    const bytes = zipOfMembers(Array(9).fill(member('a', 'a', { packedSize: 1e6 })));
    expect((await read(bytes)).warnings).toMatchObject([{ code: 'too_large', message: /overlap/ }]);
  });

  test.each([
    ['a ZIP that contains itself', zipOfItself()],
    ['mail nested a thousand deep', nestedMail(1000)],
  ])('%s ends at the limit of nesting', async (_, bytes) => {
    const { warnings } = await read(bytes);
    expect(warnings).toHaveLength(1);
    expect(warnings[0].message).toContain('TEXTMILL_MAX_NESTING');
  });

  test('a ZIP bomb that is only a little past the ratio is stopped as early as any', async () => {
    limits.maxUnpackRatio = 900;
    const film = Buffer.concat([Buffer.from('\0\0\0\x18ftypisom'), Buffer.alloc(10 * 2 ** 20)]);
    const result = await performOn('a.zip', zipOfMembers(Array(100).fill(member('a.mp4', film))));
    expect(result.landmarks.length).toBeLessThan(5);
    expect(result.warnings).toMatchObject([{ code: 'too_large' }]);
  });

  test('the parts that fit the limit of the text are kept', async () => {
    limits.maxTextBytes = 250;
    const files = Object.fromEntries([1, 2, 3, 4].map((number) => [`${number}.txt`, 'word '.repeat(25)]));
    const result = await performOn('a.zip', zipOf(files));
    expect(result.landmarks.map(({ part }) => part)).toEqual(['1.txt', '2.txt']);
    expect(result.warnings).toHaveLength(1);
    expect(result.warnings[0].message).toMatch(/3.txt.*TEXTMILL_MAX_TEXT_BYTES/);
  });

  const message = (text) => `From a@x Mon Mar  2 09:30:00 2026\nSubject: a\n\n${text}\n`;
  test.each([
    ['a.zip', zipOfMembers([member('a', 'x'.repeat(9000)), ...Array(9).fill(member('b', 'Top'))])],
    ['a.mbox', message('x'.repeat(2 ** 20 - 50)) + message('Top')],
  ])('the limit of size is on each member of %s, and reading it is progress', async (name, content) => {
    limits.maxDocumentBytes = 200;
    let progressCount = 0;
    let clockMs = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (clockMs += 100));
    const result = await performOn(name, content, () => progressCount++);
    expect(result.text).toMatch(/\nTop\n$/);
    expect(result.warnings).toMatchObject([{ code: 'too_large' }]);
    expect(progressCount).toBeGreaterThan(0);
  });

  test('any other file is held to the limit of size as a whole', async () => {
    limits.maxDocumentBytes = 200;
    await expect(performOn('a.docx', fixture('cases/docx/table.docx'))).rejects.toMatchObject({
      code: 'too_large',
    });
  });
});

describe('shown pictures', () => {
  const page = (...pictures) => {
    const tags = pictures.map(
      (each) => `<p><img src="data:;base64,${Buffer.from(each).toString('base64')}">`,
    );
    return Buffer.from(`<p>a${tags.join('')}<p>b`);
  };

  test('the words stand where the picture does, each time', async () => {
    expect(await textOf(page(svgOf('Seen'), gzipSync(svgOf('Packed')), svgOf('Seen')))).toBe(
      'a\nSeen\nPacked\nSeen\nb\n',
    );
  });

  test('one that is damaged is a gap', async () => {
    expect(gapsOf(await read(page(svgOf('Seen<b c=d>'))))).toEqual([[undefined, 'partial']]);
  });

  test('one that cannot be read is a gap, unless it is too small for words', async () => {
    expect(gapsOf(await read(page('%!PS '.repeat(1000))))).toEqual([[undefined, 'partial']]);
    expect(await read(page('Not found'))).toMatchObject({ text: 'a\n\nb\n', warnings: [] });
  });
});

test('a damaged holder gives a text or a named failure, and never a fault of the program', async () => {
  const samples = [
    zipOf({ 'a.txt': 'words '.repeat(50), 'b.zip': zipOf({ c: 'c' }) }),
    ...['archives/aes.zip', 'archives/old-cipher.zip', 'archives/pax.tar.gz', 'mail/opaque.eml'].map(fixture),
    gunzipSync(fixture('archives/pax.tar.gz')).subarray(0, 9000),
    mailOf(
      multipart('mixed', [
        '\r\n=?utf-8?Q?a?=',
        filePart("Content-Type: text/html; name*=utf-8''a%20b", '<p>a'),
      ]),
    ),
    msgOf({
      '0037001F': 'a',
      '0C150003': 1,
      attachments: [{ 37050003: 5, '3701000D': { '1000001F': 'b' } }],
    }),
    tnefOf([
      [
        1,
        0x69003,
        Buffer.from('010000000201091001000000140000002d0000002b0000004c5a4675f1c5c7a703000a00', 'hex'),
      ],
    ]),
    zipOf({
      'META-INF/container.xml': '<a/>',
      'a.opf': '<package><spine><itemref idref="c"/></spine></package>',
      c: 'c',
    }),
    Buffer.from(`<?xml version="1.0"?><a b="c">d<e/>${svgOf('f')}</a>`),
  ];
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });
  const check = async (sample, edits, cut) => {
    const bytes = Buffer.from(sample);
    for (const [place, value] of edits) bytes[place % bytes.length] = value;
    const messages = await read(bytes.subarray(0, cut ?? undefined), { passwords: ['sesame'] }).then(
      ({ warnings }) => warnings.map(({ message }) => message),
      (error) => {
        expect(error).toBeInstanceOf(ConversionError);
        return [error.message];
      },
    );
    expect(messages.join()).not.toMatch(/out of range|undefined|is not a|cannot be read as|Invalid/);
  };
  const property = fc.asyncProperty(
    fc.constantFrom(...samples),
    changes,
    fc.option(fc.nat(2000), { freq: 2 }),
    check,
  );
  await fc.assert(property, { seed: 12, numRuns: 600 });
});
