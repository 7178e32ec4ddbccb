import { describe, expect, test } from 'vitest';
import { keyOf } from '../../src/search/patterns/letter-forms.js';
import { found, hitsIn, mirrorOf } from './mirrors.js';

const forgiven = [
  ['a space matches a run of white space', 'Ada Quill', 'Ada \t\u2003 Quill'],
  ['a space matches a line break', 'Ada Quill', 'Ada\nQuill', 'Ada Quill'],
  ['a space matches a page break', 'Ada Quill', 'Ada\n\f\fQuill', 'Ada Quill'],
  ['a space matches CR LF', 'Ada Quill', 'Ada\r\nQuill', 'Ada Quill'],
  ['a space matches a note mark', 'Ada Quill', 'Ada[12] Quill'],
  ['two spaces count as one', 'Ada  Quill', 'Ada Quill'],
  ['a pasted no-break space and soft hyphen are cleaned as in the text', 'Ada\u00a0Qu\u00adill', 'Ada Quill'],
  ['an apostrophe matches a curly one', "O'Dell", 'O’Dell'],
  ['a curly apostrophe matches a straight one', 'O’Dell', "O'Dell"],
  ['quotes match typographic ones', '"fog" "Nebel"', '“fog” „Nebel“'],
  ['a hyphen matches dashes', '1914-18 - war', '1914–18 — war'],
  ['a plain letter matches its accented forms', 'Jose Nunez', 'José Núñez'],
  ['the first letters may all be accented', 'Ete', 'Étê'],
  ['a letter matches forms with two accents', 'Nguyen', 'Nguyễn'],
  ['a letter matches forms with a stroke', 'Lodz Soren', 'Łódź Søren'],
  ['a letter matches marks that have no composed form', 'Oyo', 'Ọ̀yọ́'],
  ['Greek and Cyrillic letters match their accented forms', 'Αθηνα Семен', 'Αθήνα Семён'],
  ['Hebrew and Arabic letters match with vowel marks', 'שלום محمد', 'שָׁלוֹם مُحَمَّد'],
  ['initials match with a space between them', 'J.R. Quill', 'J. R. Quill'],
  ['initials match without one', 'J. R. Quill', 'J.R.Quill'],
  ['a cedilla matches a comma below', 'Ştefan Mureș', 'Ștefan Mureş'],
  ['a grave accent is an apostrophe', 'O`Brien', 'O’Brien'],
  ['two letters match their ligature', 'Oeuvre Strauss Massstab', 'Œuvre Strauß Maßstab'],
  ['a ligature matches its two letters', 'Cœur Weiß Æbelø', 'Coeur Weiss Aebelø'],
  ['letters match in full width', 'ABC-12', 'ＡＢＣ－１２'],
  ['full width matches the usual one', 'ＡＢＣ　（１）', 'ABC (1)'],
  ['katakana match in half width', 'ヤマダ パン', 'ﾔﾏﾀﾞ ﾊﾟﾝ'],
  ['half width matches katakana', 'ﾔﾏﾀﾞ', 'ヤマダ'],
  ['a Japanese name matches with a space in it', '山田太郎', '山田　太郎'],
  ['a Japanese name matches without its space', '山田 太郎', '山田太郎'],
  ['Arabic and Persian letters match each other', 'علي كريم', 'علی کریم'],
  ['a space at the end is no part of the name', 'Ada Quill ', 'Ada Quill'],
  ['nor is a tab', '\tAda Quill\t', 'Ada Quill'],
  ['a letter that was lost in another encoding matches any accented one', 'M\ufffdller', 'Müller'],
  ['eth and thorn match their plain letters', 'Thorunn Sigurdsson', 'Þórunn Sigurðsson'],
  ['a decomposed pattern matches composed text', 'Zoe\u0308', 'Zoë'],
];

describe.each([{ fixedStrings: true }, { fixedStrings: false }])('with %o', (options) => {
  for (const [name, pattern, text, shown = text] of forgiven) {
    test(`${name}, unless the search is exact`, async () => {
      expect(await found(`see ${text}.\n`, pattern, options)).toEqual([shown]);
      expect(await found(`see ${text}.\n`, pattern, { ...options, exact: true })).toEqual([]);
    });
  }
});

const expressions = [
  ['a typed accent is required', 'Müller', 'Muller Müller', ['Müller']],
  ['quotes around a phrase are not searched for', '"Ada Quill"', 'to Ada Quill', ['Ada Quill']],
  ['quotes around an expression are', '"A.*"', 'A "Ab"', ['"Ab"']],
  ['letter case counts', 'emile', 'Émile', []],
  ['alternatives are forgiven', 'Zoe|(Jose|Ada) Q', 'Zoë, José\nQ', ['Zoë', 'José Q']],
  ['a repeated letter is forgiven', 'Be{2}t?h', 'Béèh', ['Béèh']],
  ['the members of a class are forgiven', '[Ee]ric[- ]Roy', 'Éric–Roy, eric\nRoy', ['Éric–Roy', 'eric Roy']],
  ['a range stays as it is', '[a-z]+', 'café', ['caf']],
  ['an escaped hyphen is forgiven', 'a\\-b\\.', 'a–b. a-bc', ['a–b.']],
  ['escapes are not taken for letters', '\\bno\\d\\p{Lu}\\pL\\x41\\x{42}', 'nó1ÉéAB', ['nó1ÉéAB']],
  ['the names of groups and classes are not taken for letters', '(?P<name>[[:alpha:]]e)', 'té', ['té']],
  ['a flag inside the pattern holds for accents', '(?i)emile', 'ÉMILE', ['ÉMILE']],
  ['the flag x keeps its meaning', '(?x) a b', 'ab a b', ['ab']],
  ['a bracket may be the first member of a class', '[]e]x', ']x ex', [']x', 'ex']],
  ['a negated class ends with its line', 'a b[^,]*', 'a bc\nd,', ['a bc']],
  ['\\s and a dot end with their line', '(?s)a b\\s*.*', 'a b\nc', ['a b']],
  ['^ matches at the top of a page', '^Title$', 'x\n\fTitle', ['Title']],
  ['an optional space at the end stays on its line', 'end ?', 'end\nnext', ['end']],
  ['a space at the start stays on its line', ' b', 'a\nb', ['b']],
];

for (const [name, pattern, text, matches] of expressions) {
  test(name, async () => expect(await found(`${text}\n`, pattern)).toEqual(matches));
}

test('ignoring case holds for accented letters, at the start and later', async () => {
  expect(await found('ÉMILE ZOLÀ, émile zola\n', 'Emile zola', { ignoreCase: true })).toHaveLength(2);
});

test.each([
  ['istanbul ışık', 'İSTANBUL IŞIK'],
  ['İSTANBUL IŞIK', 'istanbul ışık'],
  ['Νίκος Παΐσιος', 'ΝΙΚΟΣ ΠΑΪΣΙΟΣ'],
  ['ΝΙΚΟΣ ΠΑΙΣΙΟΣ', 'Νίκος Παΐσιος'],
  ['Hélène', 'HELENE'],
  ['strauß', 'STRAUSS'],
  ['STRAUSS', 'Strauß'],
])('ignoring case, %s finds %s', async (pattern, text) => {
  expect(await found(`${text}\n`, pattern, { ignoreCase: true })).toEqual([text]);
});

test('ignoring case, every letter is found by the plain letters by which a name is', async () => {
  const letters = Array.from({ length: 0x1f00 }, (_, code) => String.fromCharCode(code)).filter(
    (letter) =>
      /[\xc0-\u0148\u014a-\u01c3\u01cd-\u01f0\u01f4-\u024f\u0386-\u03ce\u0400-\u04ff\u1e00-\u1e99\u1e9e-\u1eff]/.test(
        letter,
      ) && /^\p{L}+$/u.test(keyOf(letter)),
  );
  const words = letters.map((letter, index) => `${letter}${index};`);
  const options = { ignoreCase: true, fixedStrings: true };
  expect(await found(words.join('\n'), words.map(keyOf), options)).toEqual(words);
});

test('a space at the end still asks for the end of a word', async () => {
  expect(await found('Annex, Ann.\n', 'Ann ')).toEqual(['Ann']);
});

test('in a script without spaces, a whole word may stand anywhere', async () => {
  const text = '昨日2山田さんがAnnと会った。Joann\n';
  expect(await found(text, ['山田', 'Ann'], { wholeWords: true, ignoreCase: true })).toEqual(['山田', 'Ann']);
});

test('fixed strings have no special characters', async () => {
  const pattern = 'a.b (c+) [d] ^$ \\e {1} &&~#|';
  expect(await found(`axb\n${pattern}\n`, pattern, { fixedStrings: true })).toEqual([pattern]);
});

test('whole words end at letters of any script', async () => {
  const text = 'Anna, Annø, éAnn, Ann_1, 2Ann, (Ann) “Änn” Anné\n';
  expect(await found(text, 'Ann', { wholeWords: true })).toEqual(['Ann', 'Änn']);
  expect(await found('José, Joséphine\n', 'Jose', { wholeWords: true })).toEqual(['José']);
});

test('of two names that start alike, the longer is marked', async () => {
  const names = ['Ann', 'Ann Lee', 'Bo', 'Cy', 'Di'];
  expect(await found('Ann Lee, Ann Leeds\n', names, { wholeWords: true })).toEqual(['Ann Lee', 'Ann']);
});

test('a list of thousands of names is forgiven too', async () => {
  const word = (number) => [...String(number)].map((digit) => 'aebicodufy'[digit]).join('');
  const names = Array.from({ length: 3000 }, (_, index) => `N${word(index * 7919)} S${word(index)}`);
  const nested = Array.from({ length: 300 }, (_, index) => `${'x'.repeat(index)}y!`);
  const options = { fixedStrings: true, wholeWords: true };
  const list = [...names, ...nested, 'Zoe Quill', 'Quill', 'Ann'];
  expect(await found('so Zoë\nQuill\nAnn, Annø\n', list, options)).toEqual(['Zoë Quill', 'Ann']);
});

test('each line on which a match starts is a hit of its own', async () => {
  const hits = await hitsIn(
    mirrorOf({ 'a.pdf': 'x\nby Ada\n\fQuill and Ada Quill\nAda Quill\n' }),
    'Ada Quill',
  );
  expect(hits.map(({ page, line, text }) => [page, line, text])).toEqual([
    [1, 2, 'by Ada Quill and Ada Quill'],
    [2, 3, 'Quill and Ada Quill'],
    [2, 4, 'Ada Quill'],
  ]);
});
