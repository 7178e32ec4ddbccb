import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Finder } from '../../src/names/finding/finder.js';
import { Findings } from '../../src/names/finding/findings.js';
import { NameIndex } from '../../src/names/finding/name-index.js';
import { hashOf, WordHashes } from '../../src/names/finding/word-hashes.js';
import { listOfNames, reportOnNames } from '../../src/names/index.js';
import { gradeOf } from '../../src/names/matching/verdicts.js';
import { spellingsOf } from '../../src/names/spelling/spellings.js';
import { wordsOf } from '../../src/names/spelling/words.js';
import { mirrorOf } from '../search/mirrors.js';

function found(name, text, isFromOcr = false) {
  const index = new NameIndex();
  for (const spelling of spellingsOf({ name })) index.add({ ...spelling, person: 0 });
  const bytes = Buffer.from(text);
  const findings = new Findings();
  for (const finding of new Finder(index, isFromOcr).find(bytes, { start: 0, end: bytes.length }))
    if (finding) findings.add(finding);
  return Array.from(findings.distinct(), ({ verdict, start, end }) => [
    gradeOf(verdict),
    bytes.toString('utf8', start, end),
  ]);
}

const forms = {
  'John Smith': {
    exact: [
      'John Smith',
      'JOHN  SMITH',
      'john smith',
      'Jöhn\nSmíth',
      'John\r\n\fSmith',
      'John[12] Smith',
      'Ｊｏｈｎ　Ｓｍｉｔｈ',
    ],
    variant: [
      'Smith, John',
      'SMITH John',
      'Smith, John A.',
      'Smith, Dr John',
      'John A. Smith',
      'John A.B. Smith',
      'John Adam Smith',
      'John "Jack" Smith',
      'John\tSmith',
      'Smith\tJohn',
      'John\t\tSmith',
      'John\tA.\tSmith',
      'John | Smith',
      'John_Smith',
      'john.smith',
      'john.smith@example.com',
      'smith_john@example.com',
      'johnsmith2@example.com',
      'john.a.smith@example.com',
    ],
    possible: [
      'J. Smith',
      'J Smith',
      'J.A. Smith',
      'Smith, J.',
      'jsmith@example.com',
      'j.smith@example.com',
      'Johnny Smith',
      'JOHN AND MARY SMITH',
      'John & Mary Smith',
      'John Smith2',
      'Dr. Smith',
    ],
  },
  'Dr. John A. Smith Jr.': {
    exact: ['John A. Smith'],
    variant: ['John Smith', 'John Adam Smith', 'Smith, John'],
  },
  'John Adam Smith': {
    exact: ['John Adam Smith'],
    variant: ['John A. Smith', 'John Smith', 'Smith, John Adam'],
  },
  'Smith, John': { exact: ['John Smith', 'Smith, John'], variant: ['John A. Smith'], possible: ['J. Smith'] },
  'SMITH John': { exact: ['John Smith'], variant: ['Smith, John A.'], possible: ['J. Smith'] },
  'J. Smith': { exact: ['J. Smith', 'J.Smith'], possible: ['John Smith'] },
  'Jürgen Müller': {
    exact: ['Jurgen Muller', 'JÜRGEN MÜLLER'],
    variant: ['Juergen Mueller', 'Jürgen Mueller', 'juergen.mueller@example.de'],
  },
  'Juergen Groß': { exact: ['JUERGEN GROSS'], variant: ['Jürgen Gross'] },
  'Søren Åberg': { exact: ['Soren Aberg'], variant: ['Soeren Aaberg'] },
  'Mary-Ann Lee-Park': {
    exact: ['Mary–Ann Lee-Park'],
    variant: ['Mary Ann Lee Park', 'Lee-Park, Mary-Ann', 'Maryann Lee-Park'],
    possible: ['M.-A. Lee-Park', 'Mary-Ann Lee', 'Mary-Ann Park'],
  },
  'Mary Ann Lee': { variant: ['Mary-Ann Lee'] },
  'Ana García Márquez': { variant: ['Ana García-Márquez', 'García Márquez, Ana'], possible: ['Ana García'] },
  'Jan van der Berg': {
    exact: ['JAN VAN DER BERG', 'Jan Vanderberg'],
    variant: ['van der Berg, Jan', 'Berg, Jan van der', 'Jan\tvan der\tBerg', 'Jan P. van der Berg'],
    possible: ['J. van der Berg', 'Jan Berg'],
  },
  'Berg, Jan van der': { exact: ['Jan van der Berg'] },
  "Sean O'Brien": { exact: ['Sean O’Brien', 'Sean O`Brien'], variant: ['Sean OBrien', 'O’Brien, Sean'] },
  'Ian McDonald': { exact: ['IAN MCDONALD', 'Ian Mc Donald', 'Ian Mcdonald'] },
  'Işık İnce': { exact: ['IŞIK INCE', 'Isik Ince'] },
  'Νίκος Παππάς': { exact: ['ΝΙΚΟΣ ΠΑΠΠΑΣ'] },
  'Иван Петров': { variant: ['Петров Иван Ильич'], possible: ['И. Петров'] },
  'Acme (UK) Ltd': { exact: ['Acme (UK) Ltd'], possible: ['Acme (UK) Limited'] },
  'Quill & Sons Limited': { exact: ['Quill & Sons Limited'], possible: ['Quill and Sons Ltd'] },
  'Ada Quill Ph.D.': { exact: ['Ada Quill'] },
  'Bill Quill': { possible: ['William Quill', 'william.quill@example.com'] },
  '004711': { exact: ['004711'], possible: ['4711', '0004711'] },
  'desk7@example.com': { exact: ['Desk7@Example.com'] },
  '山田 太郎': { exact: ['山田太郎', '山田　太郎'], variant: ['山田\t太郎', '太郎 山田'] },
  山田太郎: { exact: ['山田 太郎', '山田太郎'] },
  김철수: { exact: ['김철수', '김 철수'] },
  'สมชาย ใจดี': { exact: ['สมชาย ใจดี'] },
  'Ömer Strauß': { exact: ['OMER STRAUSS', 'Ömer Strauß'] },
  'Bo Oyo': { exact: ['Bo Ọ̀yọ́'] },
  'ヤマダ タロウ': { exact: ['ﾔﾏﾀﾞ ﾀﾛｳ', 'ヤマダ・タロウ'] },
  'Ли Фёдоров': { exact: ['ЛИ ФЕДОРОВ', 'Ли Фёдоров'] },
  'محمد علي': { exact: ['مُحَمَّد علی'] },
  Quill: { exact: ['QUILL'] },
};

for (const [name, byGrade] of Object.entries(forms)) {
  test(`${name} is found in each of its forms`, async () => {
    const all = Object.values(byGrade).flat();
    const mirror = mirrorOf({ 'a.odt': all.map((text) => `as agreed with ${text} last week\n`).join('') });
    expect(await reportOnNames(mirror, {}, listOfNames([name]))).toMatchObject({
      names: [{ count: all.length }],
    });
    for (const [grade, texts] of Object.entries(byGrade))
      for (const text of texts)
        expect(found(name, `as agreed with ${text} last week`), text).toEqual([[grade, text]]);
  });
}

test.each([
  ['Ann Lee', ['Joann Leeds', 'Ann Leeds', 'Joann Lee', 'Annlee', 'Anna Lee', 'joann.lee@example.com']],
  [
    'John Smith',
    [
      'Jane Smith',
      'I saw John. Smith left.',
      'Was it John? Smith knew.',
      'John and Smith',
      'John met Smith',
      'John v. Smith',
      'John Smithson',
      'Smith. John came',
      "John O'Smith",
      'a smith',
      'Dr Smith Jones',
      'Johnny Smith2',
    ],
  ],
  ['Will Long', ['how long will it take', 'W long', 'W-Long', 'W, Long']],
  ['Ada Case', ['A Case Study', 'A case']],
  ['Ana García Márquez', ['Ana García López']],
  ['William Quill', ['B. Quill', 'bquill@example.com']],
  ['Acme Holdings Ltd', ['A. Ltd']],
  ['4711', ['14711', '47110']],
  ['desk7@example.com', ['desk7@example.com.au', 'frontdesk7@example.com']],
  ['John A. Smith', ['John B. Smith', 'John Bruce Smith']],
  ['Jürgen Mueller', ['Jürgen Muller']],
  ['山田太郎', ['山田。太郎', '山田次郎']],
])('%s is not in its near misses', (name, texts) => {
  for (const text of texts) expect(found(name, text), text).toEqual([]);
});

test.each([
  ['Ann Lee', ['Mary-Ann Lee', 'Ann Lee-Park']],
  ['Mary-Ann Lee', ['Bo Lee, Mary-Ann Park']],
  [
    'John Smith',
    [
      'Mary Smith, John Brown',
      'Mary Smith\tJohn Brown',
      'Elton John\tSmith Street',
      'John Miller Jane Smith',
      'John\nPeter Smith',
      'John Miller\nSmith Ltd',
      'thanks to John, Smith said',
    ],
  ],
])('%s is no more than possible where it may be someone else', (name, texts) => {
  for (const text of texts)
    expect(
      found(name, text).map(([grade]) => grade),
      text,
    ).toEqual(['possible']);
});

test('a name stands among letters of a script without spaces, and before a possessive', () => {
  expect(found('山田太郎', '昨日山田太郎さんと')).toEqual([['exact', '山田太郎']]);
  expect(found('Ann Lee', '与Ann Lee见面, Ann Lee’s')).toHaveLength(2);
});

test('a look-alike letter is possible, and only in what OCR read', () => {
  for (const text of [
    'Wi11iam Barnes',
    'William Bames',
    'WilIiam Barnes',
    'Williarn Barnes',
    'William 8arncs',
  ]) {
    expect(found('William Barnes', text, true), text).toEqual([['possible', text]]);
    expect(found('William Barnes', text), text).toEqual([]);
  }
  expect(found('William Barnes', 'William Burke', true)).toEqual([]);
});

test('the quick pass sees the words that the careful one does', () => {
  const text = fc.array(fc.constantFrom(...'aB1 ,\n’ʼßİéЖ山ﾔก𠮷😀', 'e\u0301', 'ﾀﾞ'), { maxLength: 12 });
  const agrees = fc.property(text, (characters) => {
    const bytes = Buffer.from(characters.join(''));
    expect(new WordHashes(bytes, 0, bytes.length).hashes).toEqual(
      wordsOf(bytes.toString()).map(({ key }) => hashOf(key)),
    );
  });
  fc.assert(agrees, { seed: 16, numRuns: 500 });
});

test('any name in any text gives hits that are not empty, or none', () => {
  const pieces = [
    ...' \t\n,.-&@/("山0',
    ' ',
    ' ',
    ' and ',
    ' née ',
    'Ada',
    'Bill',
    'Quill',
    'van',
    'Dr',
    'Ltd',
    'A',
    '47',
    'é',
  ];
  const text = (maxLength) =>
    fc.array(fc.constantFrom(...pieces), { maxLength }).map((some) => some.join(''));
  const holds = fc.property(text(8), text(12), fc.boolean(), (name, other, isFromOcr) => {
    for (const [, matched] of found(name, `${other} ${name} ${other}`, isFromOcr))
      expect(matched).not.toBe('');
  });
  fc.assert(holds, { seed: 26, numRuns: 500 });
});
