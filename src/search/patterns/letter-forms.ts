// The letters and marks that count as the same, for a forgiving search and for names.

export const apostrophes = "'‘’‚‛ʼʻʹʾʿ′´`‹›׳";
export const dashes = '-‐‑‒–—―−־';

/** Keyboards, word processors and old code pages put one of these for another. */
const families = [
  apostrophes,
  '"“”„‟″«»״',
  dashes,
  // Romanian has a comma below, and was long typed with the Turkish cedilla.
  'şș',
  'ŞȘ',
  'ţț',
  'ŢȚ',
  'ĐÐ',
  // Arabic and Persian keyboards.
  'يیى',
  'كک',
];

/** Unicode gives no decomposition for these. */
const plainLetters = new Map(
  Object.entries({
    ß: 'ss',
    æ: 'ae',
    œ: 'oe',
    þ: 'th',
    ø: 'o',
    ł: 'l',
    đ: 'd',
    ð: 'd',
    ħ: 'h',
    ŧ: 't',
    ı: 'i',
    ς: 'σ',
    ی: 'ي',
    ى: 'ي',
    ک: 'ك',
  }),
);

/** How German, the Nordic languages and Serbian write their letters where there are no accents. */
const spelledOutLetters = new Map(Object.entries({ ä: 'ae', ö: 'oe', ü: 'ue', ø: 'oe', å: 'aa', đ: 'dj' }));

export const lettersWrittenAsTwo: ReadonlySet<string> = new Set(
  [...plainLetters.values(), ...spelledOutLetters.values(), 'ij'].filter((letters) => letters.length === 2),
);

/** Accents, and the vowel marks of Hebrew and Arabic. The vowel signs of Indic scripts and Thai are letters. */
const accents = /[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670\u3099\u309a]|\u0640|\p{Join_Control}/gu;

/** Latin-1 to Cyrillic, Arabic, and the extended blocks of Latin and Greek. */
const accentedBlocks = [
  [0x00c0, 0x052f],
  [0x0622, 0x06d3],
  [0x1e00, 0x1ffc],
] as const;

/** ASCII in full width, and katakana in half width. */
const widthForms = { first: 0xff01, last: 0xff9f };
const halfWidthSoundMarks = ['\uff9e', '\uff9f'];

/** Accents that have no composed form with a letter follow it in the text, even in NFC. */
export const diacriticalMarks = { first: 0x0300, last: 0x036f };

const marksByScript: [RegExp, string][] = [
  [/[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/u, '[\\x{300}-\\x{36F}]*'],
  [/\p{sc=Hebrew}/u, '[\\x{591}-\\x{5BD}\\x{5BF}\\x{5C1}\\x{5C2}\\x{5C7}]*'],
  [/\p{sc=Arabic}/u, '[\\x{640}\\x{64B}-\\x{65F}\\x{670}]*'],
];

/** Scripts that put no space between words. Korean joins its particles to a name. */
export const unspacedLetter =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u30fc\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** In lower case and without accents. What has the same key is the same word. */
export function keyOf(text: string): string {
  if (!/[^\0-\x7f]/.test(text)) return text.toLowerCase();
  const bare = text.normalize('NFKD').toLowerCase().replace(accents, '').normalize();
  return Array.from(bare, (letter) => plainLetters.get(letter) ?? letter).join('');
}

/** The same with `ü` as `ue`, and the like. */
export function spelledOutKeyOf(text: string): string {
  return keyOf(
    text.toLowerCase().replace(/[^\0-\x7f]/g, (letter) => spelledOutLetters.get(letter) ?? letter),
  );
}

let formsByKey: Map<string, string> | undefined;

/** A capital stands under its key in capitals. */
function listForms(): Map<string, string> {
  // Russian print leaves the dots off `ё`.
  const forms = new Map(Object.entries({ ё: 'е', Ё: 'Е' }));
  const add = (typed: string, others: string): unknown => forms.set(typed, (forms.get(typed) ?? '') + others);
  for (const [first, last] of accentedBlocks) {
    for (let code = first as number; code <= last; code += 1) {
      const character = String.fromCharCode(code);
      const key = keyOf(character);
      const typed = character === character.toLowerCase() ? key : key.toUpperCase();
      if (typed !== character && /^\p{L}+$/u.test(typed) && character.normalize() === character)
        add(typed, character);
    }
  }
  for (const family of families) for (const member of family) add(member, family.replace(member, ''));
  for (let code = widthForms.first; code <= widthForms.last; code += 1) {
    const character = String.fromCharCode(code);
    add(inUsualWidth(character), character);
  }
  return forms;
}

/** The letters that are also written as this pair, such as `æ` for `ae`. The case is that of the first. */
export function ligaturesOf(pair: string): string {
  const lower = pair.toLowerCase();
  if (!lettersWrittenAsTwo.has(lower)) return '';
  if (lower.startsWith(pair.charAt(0))) return otherFormsOf(lower);
  // `ß` stands among capitals too.
  return otherFormsOf(pair.toUpperCase()) + (lower === 'ss' ? 'ß' : '');
}

/** The other way round. Nothing for any other letter. */
export function pairOf(letter: string): string | undefined {
  const key = keyOf(letter);
  if (!lettersWrittenAsTwo.has(key)) return undefined;
  return letter === letter.toLowerCase() ? key : key.toUpperCase();
}

/** Without the character itself. An accented letter has no plain form: who types an accent means it. */
export function otherFormsOf(character: string): string {
  formsByKey ??= listForms();
  return formsByKey.get(character) ?? '';
}

/** The same where letter case is ignored. ripgrep knows neither Turkish nor the letters that lack a capital. */
export function otherFormsInAnyCaseOf(character: string): string {
  const cases = /[iIıİ]/.test(character) ? ['i', 'I'] : [character.toLowerCase(), character.toUpperCase()];
  const letters = new Set([character, ...cases.filter((letter) => letter.length === character.length)]);
  const forms = new Set([...letters].flatMap((letter) => [letter, ...otherFormsOf(letter)]));
  forms.delete(character);
  return [...forms].join('');
}

/** Greek drops its accents in capitals, as French often does. Nothing for a letter without an accent. */
export function bareCapitalsOf(character: string): string | undefined {
  const [letter = '', ...marks] = character.normalize('NFD');
  if (marks.length === 0 || !/[\p{sc=Latin}\p{sc=Greek}]/u.test(letter)) return undefined;
  // Of two marks, the first may stay: `ΐ` becomes `Ϊ`.
  return [letter, letter + (marks.length > 1 ? marks[0] : '')].join('').toUpperCase().normalize();
}

/** `ガ` is two characters in half width, `ｶﾞ`. Nothing for any other kind of character. */
export function halfWidthPairOf(character: string): string | undefined {
  const letter = character.normalize('NFD').charAt(0);
  if (letter === character || !/\p{sc=Katakana}/u.test(letter)) return undefined;
  const pairs = halfWidthSoundMarks.map((mark) => otherFormsOf(letter) + mark);
  return pairs.find((pair) => inUsualWidth(pair) === character);
}

export function inUsualWidth(text: string): string {
  return text.replace(/[\u3000\uff01-\uff9f]+/g, (forms) => forms.normalize('NFKC'));
}

/** A pattern for the combining marks that may follow a character; empty where there are none. */
export function marksAfter(character: string): string {
  return marksByScript.find(([script]) => script.test(character))?.[1] ?? '';
}
