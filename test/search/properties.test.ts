import { spawnSync } from 'node:child_process';
import { rgPath } from '@vscode/ripgrep';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { excerptOf } from '../../src/search/excerpt.js';
import { hitsIn, matchedTexts, mirrorOf } from './mirrors.js';

const settings = { seed: 6, numRuns: 80 };
const joined = (parts, limits) =>
  fc.array(fc.constantFrom(...parts), limits).map((chosen) => chosen.join(''));

const line = joined([...'aabbAéÉñ  \t-–.1😀', "'", '’', '[1]'], { maxLength: 12 });
const texts = fc.sample(fc.array(line, { minLength: 6, maxLength: 12 }), { seed: 6, numRuns: 12 });
const documents = Object.fromEntries(
  texts.map((lines, index) => [`${index + 10}.odt`, `${lines.join('\n')}\n`]),
);

const query = fc.record({
  pattern: joined([...'aabbAé  -.^$|', "'", 'a+', 'b?', '\\w', '\\s', '\\b', '[ab]', '[^a]', '(a|b )'], {
    minLength: 1,
    maxLength: 4,
  }),
  ignoreCase: fc.boolean(),
  wholeWords: fc.boolean(),
  fixedStrings: fc.boolean(),
});

function ripgrep(mirror, { pattern, ignoreCase, wholeWords, fixedStrings }, ...flags) {
  const options = [ignoreCase && '-i', wholeWords && '-w', fixedStrings && '-F'].filter(Boolean);
  const parameters = ['--no-config', '--sort=path', ...options, ...flags, '-e', pattern];
  const { stdout } = spawnSync(rgPath, parameters, {
    cwd: mirror.out,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  return stdout.split('\n').filter((printed) => printed !== '');
}

test('an exact search gives the lines and the matches that ripgrep gives', async () => {
  const mirror = mirrorOf(documents);
  const agrees = fc.asyncProperty(query, async (chosen) => {
    const hits = await hitsIn(mirror, chosen.pattern, { ...chosen, exact: true });
    expect(hits.map(({ path, line, text }) => `${path}.txt:${line}:${text}`)).toEqual(
      ripgrep(mirror, chosen, '-n'),
    );
    expect(matchedTexts(hits)).toEqual(ripgrep(mirror, chosen, '--only-matching', '--no-filename'));
  });
  await fc.assert(agrees, settings);
});

test('a forgiving search finds every document that ripgrep finds', async () => {
  const mirror = mirrorOf(documents);
  const missesNothing = fc.asyncProperty(query, async (chosen) => {
    const paths = (await hitsIn(mirror, chosen.pattern, chosen)).map(({ path }) => `${path}.txt`);
    expect(paths).toEqual(expect.arrayContaining(ripgrep(mirror, chosen, '-l')));
  });
  await fc.assert(missesNothing, settings);
});

test('a word matches just the words that are the same without their accents', async () => {
  const words = fc.sample(joined([...'aenAEàéñÅẸễ', 'ẹ́', 'n̈'], { minLength: 1, maxLength: 4 }), {
    seed: 6,
    numRuns: 3000,
  });
  const mirror = mirrorOf({ 'a.odt': `${words.join('\n')}\n` });
  const word = joined([...'aenAE'], { minLength: 1, maxLength: 4 });
  const agrees = fc.asyncProperty(word, fc.boolean(), async (pattern, ignoreCase) => {
    const folded = (text) => (ignoreCase ? text.toLowerCase() : text).normalize('NFD').replace(/\p{M}/gu, '');
    const hits = await hitsIn(mirror, pattern, { ignoreCase, wholeWords: true });
    expect(matchedTexts(hits)).toEqual(words.filter((other) => folded(other) === folded(pattern)));
  });
  await fc.assert(agrees, { ...settings, numRuns: 40 });
});

test('an excerpt marks what its paragraph marks', () => {
  const paragraph = joined(['word ', '😀'.repeat(40), 'x'.repeat(90), '<a>', '<bb>'], {
    maxLength: 20,
    size: 'max',
  });
  const keepsMatches = fc.property(paragraph, (text) => {
    const found = [...text.matchAll(/<\w+>/g)];
    const excerpt = excerptOf(
      text,
      found.map(({ 0: match, index }) => ({ start: index, end: index + match.length })),
    );
    expect(matchedTexts([excerpt])).toEqual(found.map(([match]) => match));
    expect(excerpt.text.isWellFormed()).toBe(true);
  });
  fc.assert(keepsMatches, { ...settings, numRuns: 500 });
});
