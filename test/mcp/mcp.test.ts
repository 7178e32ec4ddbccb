// The protocol's own client, against the real command.
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, onTestFinished, test } from 'vitest';
import { mailWith } from '../search/sources.js';
import { rtf, temporaryFolder, writeFiles } from '../support/folders.js';
import { line, pdfOf } from '../support/pdf.js';
import { mainScript, textmill } from '../support/processes.js';

async function assistantOn(files) {
  const root = temporaryFolder(files);
  const client = new Client({ name: 'test', version: '1' });
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [mainScript, 'mcp', root] }),
  );
  onTestFinished(() => client.close());
  const call = (name, given = {}) => client.callTool({ name, arguments: given });
  const ask = async (name, given) => (await call(name, given)).structuredContent;
  return { root, client, call, ask };
}

test('it searches, reads page 3 of an attachment, and is told of a gap', async () => {
  const deed = pdfOf(['Cover', 'Terms', 'Witness: Ada Quill', 'Seal'].map((text) => line(text, 72, 400)));
  const { client, ask } = await assistantOn({
    'post.eml': mailWith('deed.pdf', deed),
    'torn.pdf': '%PDF-1.4\n',
  });
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name)).toEqual(['search', 'find_names', 'read', 'status']);

  const place = { path: 'post.eml', part: 'deed.pdf' };
  const coverage = { complete: false, gaps: [{ path: 'torn.pdf', reason: 'corrupt' }] };
  expect(await ask('search', { query: 'ada quill' })).toMatchObject({
    hits: [{ ...place, page: 3 }],
    ...coverage,
  });
  expect(await ask('read', { ...place, firstPage: 3, lastPage: 3 })).toMatchObject({
    text: '[page 3]\nWitness: Ada Quill\n',
    pageCount: 4,
    parts: ['deed.pdf'],
    complete: true,
  });
  expect(await ask('find_names', { names: ['Quill, Ada', 'Tobias Wren'] })).toMatchObject({
    names: [{ hits: [{ ...place, page: 3 }] }, { hits: [] }],
    ...coverage,
  });
  expect(await ask('status')).toMatchObject({ ...coverage, nextOffset: null });
});

test('long answers come in pieces that lose nothing, and a new file is seen', async () => {
  const paragraphs = Array.from({ length: 300 }, (_, index) => `Quill ${index} ${'word '.repeat(30)}end`);
  const { root, ask } = await assistantOn({ 'a.rtf': rtf('Nothing') });
  expect((await ask('search', { query: 'Quill' })).hits).toEqual([]);
  writeFiles(root, { 'long.rtf': rtf(paragraphs.join('\\par ')) });

  async function allPiecesOf(tool, given) {
    const pieces = [];
    for (let offset = 0; offset !== null; offset = pieces.at(-1).nextOffset) {
      pieces.push(await ask(tool, { ...given, offset }));
      expect(JSON.stringify(pieces.at(-1)).length).toBeLessThan(25_000);
    }
    return pieces;
  }
  const texts = (await allPiecesOf('read', { path: 'long.rtf' })).map(({ text }) => text);
  expect(texts.join('')).toBe(`${paragraphs.join('\n')}\n`);
  const hits = (await allPiecesOf('search', { query: 'Quill', limit: 100 })).flatMap(({ hits }) => hits);
  expect(hits.map(({ text }) => text)).toEqual(paragraphs);
});

test.each([
  ['read', { path: '../outside.rtf' }, 'lies outside the root'],
  ['read', { path: 'torn.pdf' }, 'The file is damaged'],
  ['read', { path: 'a.rtf', part: 'none.pdf' }, 'There is no part'],
  ['search', { query: '(', regex: true }, 'The pattern is not valid'],
])('%s of %j is an error that says why', async (tool, given, cause) => {
  const { call } = await assistantOn({ 'a.rtf': rtf('Ada'), 'torn.pdf': '%PDF-1.4\n' });
  expect(await call(tool, given)).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining(cause) }],
  });
});

test('it ends when its input does', async () => {
  expect(await textmill(['mcp', temporaryFolder()], { input: '' })).toMatchObject({ code: 0, stdout: '' });
});
