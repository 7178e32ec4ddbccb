// Each test sends what one client's source sends, and reads the answer as that client does.
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text as textOfStream } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { Parser } from 'htmlparser2';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { writeOdt } from '../../src/document/writers/odt.js';
import { writeText } from '../../src/document/writers/text.js';
import { line, pdfOf } from '../support/pdf.js';
import { report } from '../writers/models.js';
import { startTika } from './server.js';

const odtType = 'application/vnd.oasis.opendocument.text';
const odt = await writeOdt(report);
const odtText = writeText(report);
const pdf = pdfOf([line('First <page>'), '', line('Third & last')]);
const acceptJson = { accept: 'application/json' };

test('tika-python gets content, metadata and the media type', async () => {
  const { put } = await startTika();
  const named = { 'content-disposition': "attachment; filename=b'report.odt'" };

  const records = await (await put('/rmeta/text', odt, { ...acceptJson, ...named })).json();
  expect(records).toHaveLength(1);
  expect(records[0]).toMatchObject({
    'Content-Type': odtType,
    'X-TIKA:content': odtText,
    resourceName: 'report.odt',
  });
  expect(records[0]).not.toHaveProperty(['X-TIKA:EXCEPTION:warn']);
  expect(records[0]).not.toHaveProperty(['tk:content']);
  const ofVersion4 = { 'content-disposition': 'attachment; filename=report.odt' };
  expect(await (await put('/rmeta/text', odt, ofVersion4)).json()).toMatchObject([{ 'tk:content': odtText }]);

  const metadata = await (await put('/meta', pdf, acceptJson)).json();
  expect(metadata).toMatchObject({ 'Content-Type': 'application/pdf', 'xmpTPg:NPages': '3' });
  expect(metadata).not.toHaveProperty(['X-TIKA:content']);

  // The first of each pair is for Tika 3, the second for Tika 4.
  const asText = async (path) => (await put(path, odt, { accept: 'text/plain', ...named })).text();
  expect([await asText('/tika'), await asText('/tika/text')]).toEqual([odtText, odtText]);
  expect([await asText('/detect/stream'), await asText('/detect')]).toEqual([odtType, odtType]);
});

/** Haystack takes all text up to the first end of a div, and from then on only the text of pages. */
function haystackPages(xhtml) {
  const pages = [];
  let page = '';
  const parser = new Parser({
    onopentag: (name, attributes) => name === 'div' && attributes.class === 'page' && (page ??= ''),
    ontext: (text) => page !== undefined && (page += text),
    onclosetag: (name) => {
      if (page === undefined || !['div', 'body'].includes(name)) return;
      pages.push(page.trim());
      page = undefined;
    },
  });
  parser.end(xhtml);
  return pages;
}

test('Haystack gets each page of a PDF, and every word of another document', async () => {
  const { put } = await startTika();
  const xhtmlOf = async (bytes) =>
    (await (await put('/rmeta/xml', bytes, acceptJson)).json())[0]['X-TIKA:content'];

  expect(haystackPages(await xhtmlOf(pdf))).toEqual(['First <page>', '', 'Third & last']);

  const xhtml = await xhtmlOf(odt);
  new SaxesParser({ xmlns: true }).write(xhtml).close();
  const words = (text) => text.trim().split(/\s+/).sort();
  expect(haystackPages(xhtml).map(words)).toEqual([words(`${report.metadata.title} ${odtText}`)]);
});

test('Open WebUI gets JSON, though it sends no type or name and accepts anything', async () => {
  const { put } = await startTika();
  const answer = await put('/tika/text', odt, { accept: '*/*', 'x-tika-pdfextractinlineimages': 'true' });
  expect(answer.headers.get('content-type')).toMatch(/^application\/json/);
  expect(await answer.json()).toMatchObject({ 'Content-Type': odtType, 'X-TIKA:content': odtText });

  // Set to Tika 4.
  const contentOf = async (path) =>
    (await (await put(path, odt, { 'content-type': odtType })).json())['tk:content'];
  expect(await contentOf('/tika/json/text')).toBe(odtText);
  expect(await contentOf('/tika/json/md')).toContain('\n# 1 Results\n');
});

test('paperless-ngx gets text and metadata from forms, with the keys that tika-client needs', async () => {
  const { request, put } = await startTika();
  const post = async (path) => {
    const body = new FormData();
    body.append('upload-file', new Blob([odt], { type: odtType }), 'Bericht für Q1.odt');
    const disposition = `attachment; filename="Bericht f_r Q1.odt"; filename*=UTF-8''Bericht%20f%C3%BCr%20Q1.odt`;
    const headers = { ...acceptJson, 'content-disposition': disposition };
    return (await request(path, { method: 'POST', body, headers })).json();
  };
  const metadata = {
    'Content-Type': odtType,
    'X-TIKA:Parsed-By': ['textmill', 'textmill.odt.native'],
    resourceName: 'Bericht für Q1.odt',
    'dc:title': 'Q1 <draft> & notes',
    'dc:creator': 'Ada',
    'dcterms:created': '2026-03-01T09:30:00Z',
  };

  expect(await post('/tika/form/text')).toMatchObject({ ...metadata, 'X-TIKA:content': odtText });
  expect(await post('/meta/form')).toMatchObject({
    ...metadata,
    'tk:parsed-by': metadata['X-TIKA:Parsed-By'],
  });
  expect((await post('/tika/form'))['X-TIKA:content']).toContain('<h1>1 Results</h1>');
  expect(await post('/rmeta/form/text')).toMatchObject([{ 'X-TIKA:content': odtText }]);

  const headers = { ...acceptJson, 'content-type': odtType, 'content-encoding': 'gzip' };
  expect((await (await put('/tika/text', gzipSync(odt), headers)).json())['X-TIKA:content']).toBe(odtText);
});

test('Dovecot gets plain text of an attachment sent in chunks, and statuses that it passes over', async () => {
  const { url } = await startTika();
  const send = async (bytes, type) => {
    const headers = {
      accept: 'text/plain',
      'content-type': type,
      'content-disposition': 'attachment; filename="a.bin"',
      expect: '100-continue',
    };
    const request = httpRequest(`${url}/tika/`, { method: 'PUT', headers });
    await once(request, 'continue');
    request.write(bytes.subarray(0, 10));
    request.end(bytes.subarray(10));
    const [response] = await once(request, 'response');
    return [response.statusCode, await textOfStream(response)];
  };

  expect(await send(odt, 'application/octet-stream')).toEqual([200, odtText]);
  expect((await send(Buffer.from('\xffWPC\0\0\x01\x02', 'latin1'), 'application/wordperfect'))[0]).toBe(415);
  expect((await send(Buffer.from('%PDF-1.7\nand no more'), 'application/pdf'))[0]).toBe(422);
});
