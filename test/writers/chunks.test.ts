import fc from 'fast-check';
import { expect, test } from 'vitest';
import { documentOf } from '../../src/document/model.js';
import { write } from '../../src/document/writers/index.js';
import { bodyOf, heading, page, randomDocuments, table } from './models.js';

async function outputOf(writer, document, { parts = [], ...request } = {}) {
  const pieces = [];
  const source = { document, format: 'odt', warnings: [], parts };
  await write(writer, source, { path: 'a.odt', ...request }, (piece) => pieces.push(piece));
  return Buffer.concat(pieces).toString();
}

async function chunksOf(document, request) {
  const lines = (await outputOf('chunks', document, request)).split('\n');
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

const textsOf = (chunks) => chunks.map(({ text }) => text);

test('a chunk ends at a heading, and names those that it stands under', async () => {
  const chunks = await chunksOf(
    bodyOf(
      'Preamble',
      heading(1, '', 'Terms'),
      heading(2, '1', 'Parties'),
      'Ada and Nick',
      heading(2, '2', 'Rent'),
      'Ten pounds',
      heading(1, '', 'Annex'),
    ),
  );
  const place = {
    id: expect.stringMatching(/^[0-9a-f]{32}$/),
    path: 'a.odt',
    part: null,
    pages: null,
    sheet: null,
  };
  expect(chunks).toEqual([
    { ...place, headings: [], text: 'Preamble' },
    { ...place, headings: ['Terms', '1 Parties'], text: '# Terms\n\n## 1 Parties\n\nAda and Nick' },
    { ...place, headings: ['Terms', '2 Rent'], text: '## 2 Rent\n\nTen pounds' },
    { ...place, headings: ['Annex'], text: '# Annex' },
  ]);
});

test('a long paragraph is cut between sentences', async () => {
  const sentences = [
    'The barn stands by the old mill.',
    'Is it let to Ada Quill?',
    'It is, until the end of March.',
  ];
  const chunks = await chunksOf(bodyOf(sentences.join(' ')), { maxChars: 50 });
  expect(textsOf(chunks)).toEqual(sentences);
});

test('a part has its name, its own pages, and its sheet', async () => {
  const sheet = { kind: 'sheet', name: 'Staff', rows: ['Name', 'Ada'], blocks: [], comments: [] };
  const parts = [
    { name: 'deed.pdf', read: { document: bodyOf(page(1, []), page(2, 'Seal'), page(3, 'Witness')) } },
    { name: 'list.xlsx', read: { document: documentOf({ body: [sheet] }) } },
    { name: 'torn.pdf' },
  ];
  expect(await chunksOf(bodyOf('See the deed'), { parts })).toMatchObject([
    { part: null, text: 'See the deed' },
    { part: 'deed.pdf', pages: [2, 3], headings: [], text: '# [attachment] deed.pdf\n\nSeal\n\nWitness' },
    { part: 'list.xlsx', sheet: 'Staff', headings: ['Staff'], text: expect.stringContaining('| Ada |') },
    { part: 'torn.pdf', text: '# [attachment] torn.pdf' },
  ]);
});

test('a table that runs on to the next page is one table, cut between rows under its head', async () => {
  const head = ['Owner', 'Share'];
  const rest = { ...table(head, ['Nick Burch', '60']), continues: true, repeatsHead: true };
  const document = bodyOf(page(1, [table(head, ['Ada Quill', '40'])]), page(2, [rest]));
  const top = '| Owner | Share |\n| --- | --- |\n';
  expect(await outputOf('markdown', document)).toBe(`${top}| Ada Quill | 40 |\n| Nick Burch | 60 |\n\n---\n`);
  expect(await chunksOf(document)).toMatchObject([{ pages: [1, 2] }]);
  expect(await chunksOf(document, { maxChars: 64 })).toMatchObject([
    { pages: [1, 1], text: `${top}| Ada Quill | 40 |` },
    { pages: [2, 2], text: `${top}| Nick Burch | 60 |` },
  ]);
});

test('chunks that are alike have ids of their own', async () => {
  const section = [heading(1, '', 'Note'), 'The same'];
  const [first, second] = await chunksOf(bodyOf(...section, ...section));
  expect(second.text).toBe(first.text);
  expect(second.id).not.toBe(first.id);
});

test('the chunks hold all of the Markdown in its order, and none is over the size', async () => {
  const lettersOf = (text) => [...text.replace(/[^\p{L}\p{N}]/gu, '')];
  const property = fc.asyncProperty(
    randomDocuments,
    fc.integer({ min: 50, max: 300 }),
    async (document, maxChars) => {
      const texts = textsOf(await chunksOf(document, { maxChars }));
      for (const text of texts) expect(text.length).toBeLessThanOrEqual(maxChars);
      // A table's head is repeated, so there may be more.
      const lacking = lettersOf(await outputOf('markdown', document)).reverse();
      for (const letter of lettersOf(texts.join(''))) if (letter === lacking.at(-1)) lacking.pop();
      expect(lacking).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 28, numRuns: 150 });
});

test('a paragraph that grows changes only the chunk that held it', async () => {
  const texts = Array.from(
    { length: 60 },
    (_, index) => `Clause ${index} of the lease says: ${'word '.repeat(index % 17)}end.`,
  );
  const before = await chunksOf(bodyOf(...texts), { maxChars: 400 });
  for (const [index, text] of texts.entries()) {
    const edited = texts.with(index, `${text} ${'More words. '.repeat(12)}`);
    const ids = new Set((await chunksOf(bodyOf(...edited), { maxChars: 400 })).map(({ id }) => id));
    const changed = before.filter(({ id }) => !ids.has(id));
    expect(textsOf(changed)).toEqual([expect.stringContaining(text)]);
  }
});
