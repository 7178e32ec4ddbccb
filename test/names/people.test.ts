// One person has many spellings. The cases in test/fixtures/people are model-labelled.
import { expect, test } from 'vitest';
import { listOfNames, readList, reportOnNames } from '../../src/names/index.js';
import { mirrorOf } from '../search/mirrors.js';
import { fixture } from '../support/documents.js';

const casesIn = (name) => JSON.parse(fixture(`people/${name}.json`));
const entriesIn = async (text, list, options) =>
  (await reportOnNames(mirrorOf({ 'a.odt': text }), {}, list, options)).names;
const hitsOf = async (person, text, options) =>
  (await entriesIn(text, listOfNames([person]), options))[0].hits;

test.each(casesIn('names'))('$about', async ({ name, text, match }) => {
  expect((await hitsOf(name, text)).map((hit) => hit.match)).toEqual(match ? [match] : []);
});

/** What a user answers, by the list's first line. */
const answers = {
  'Manager,Deputy': { each: ['Manager', 'Deputy'] },
  'Known as,Surname': { given: 'Known as', surname: 'Surname' },
};

test.each(casesIn('people'))('$about', async ({ list, text, found, mayAsk }) => {
  const roles = answers[list.split('\n')[0]];
  if (roles) {
    expect(mayAsk).toBe(true);
    await expect(readList(Buffer.from(list), {})).rejects.toThrow('not clear');
  }
  const entries = await entriesIn(text, await readList(Buffer.from(list), roles ?? {}));
  expect(entries.filter(({ count }) => count > 0)).toHaveLength(found);
});

test('every spelling counts toward one row, and each hit says which it matched and why it is only possible', async () => {
  const person = { name: 'Eva Holm', also: ['Dahl', '004711', 'desk7@example.com', 'E-1042'] };
  const text = 'Dahl, Eva came.\nno. 4711\nto desk7@example.com\nbadge E1042\ncosts 004711.50\n';
  const [{ spellings, hits }] = await entriesIn(text, listOfNames([person]));
  expect(spellings).toEqual(expect.arrayContaining(['Eva Holm', 'Eva Dahl', '004711', 'desk7@example.com']));
  expect(hits.map(({ via, match, why }) => [via, match, why])).toEqual([
    ['Eva Dahl', 'variant', null],
    ['004711', 'possible', 'the leading zeros differ'],
    ['desk7@example.com', 'exact', null],
    ['E-1042', 'variant', null],
    ['004711', 'possible', 'may be part of a longer name or number'],
  ]);
});

test('a surname alone counts where the document has the full name, unless it is another’s', async () => {
  const text =
    'As Ortiz said, Senator Ortiz met Tom Ortiz and T. Ortiz at Ortiz Bridge.\nSigned: Lena Ortiz\n';
  expect((await hitsOf('Lena Ortiz', text)).map(({ matches }) => matches[0].start)).toEqual([3, 23, 8]);
  expect(await hitsOf('Lena Ortiz', 'As Ortiz said.\n')).toEqual([]);
  const cited = await hitsOf('Lena S. Ortiz', 'Lena S. Ortiz\n5. Ortiz LS, Ortiz LT, and Len Ortiz.\n');
  expect(cited.map(({ matched }) => matched)).toEqual(['Lena S. Ortiz', 'Ortiz LS', 'Len Ortiz']);
});

test.each([
  ['Nora Pellew', 'Nora Pelew', 'one letter differs'],
  ['Nora Pellew', 'Pellwe, Nora', 'one letter differs'],
  ['Nora Pellew', 'Norah Pellew', 'one letter differs'],
  ['Ivan Petrov', 'Иван Петров', 'in another script'],
  ['Sergey Petrov', 'Сергей Петров', 'in another script'],
  ['Иван Петров', 'Ivan Petrov', 'in another script'],
  ['Nikos Pappas', 'Νίκος Παππάς', 'in another script'],
  ['Nora Pellew', 'Norah Pelew', undefined],
  ['Nora Pellew', 'N. Pelew', undefined],
  ['Ann Lee', 'Ann Lea', undefined],
])('near %s is %s: %s', async (name, text, why) => {
  expect(await hitsOf(name, `to ${text} today\n`)).toEqual([]);
  expect((await hitsOf(name, `to ${text} today\n`, { near: true })).map((hit) => hit.why)).toEqual(
    why ? [why] : [],
  );
});

test('a list that is too long for ripgrep finds the same', async () => {
  const others = Array.from({ length: 5100 }, (_, index) => `Ann Z${index.toString(36)}q`);
  const text = `${'filler '.repeat(2339)}Nora Pellew, Ms Pellew and N. Pellew\n`;
  const [entry] = await entriesIn(text, listOfNames(['Nora Pellew', ...others]));
  expect(entry.hits).toEqual(await hitsOf('Nora Pellew', text));
  expect(entry.count).toBe(3);
});
