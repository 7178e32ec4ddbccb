// The characters that a typed character stands for in a forgiving search.

const punctuationFamilies = ["'‘’‚‛ʼʻ′´‹›", '"“”„‟″«»', '-‐‑‒–—―−'];

/** Unicode gives no decomposition for a stroke, or for a missing dot. */
const undecomposed = {
  d: 'đ',
  D: 'Đ',
  h: 'ħ',
  H: 'Ħ',
  i: 'ı',
  l: 'ł',
  L: 'Ł',
  o: 'ø',
  O: 'Ø',
  t: 'ŧ',
  T: 'Ŧ',
};

/** Latin-1 to Cyrillic, Arabic, and the extended blocks of Latin and Greek. */
const accentedBlocks = [
  [0x00c0, 0x052f],
  [0x0622, 0x06d3],
  [0x1e00, 0x1ffc],
] as const;

/** Accents that have no composed form with a letter follow it in the text, even in NFC. */
export const diacriticalMarks = { first: 0x0300, last: 0x036f };

const marksByScript: [RegExp, string][] = [
  [/[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/u, '[\\x{300}-\\x{36F}]*'],
  [/\p{sc=Hebrew}/u, '[\\x{591}-\\x{5BD}\\x{5BF}\\x{5C1}\\x{5C2}\\x{5C7}]*'],
  [/\p{sc=Arabic}/u, '[\\x{64B}-\\x{65F}\\x{670}]*'],
];

let accentedByLetter: Map<string, string> | undefined;

function listAccentedForms(): Map<string, string> {
  const forms = new Map(Object.entries(undecomposed));
  for (const [first, last] of accentedBlocks) {
    for (let code = first as number; code <= last; code += 1) {
      const character = String.fromCharCode(code);
      const [letter = '', mark] = character.normalize('NFD');
      if (mark === undefined || !/\p{L}/u.test(letter) || character.normalize() !== character) continue;
      forms.set(letter, (forms.get(letter) ?? '') + character);
    }
  }
  return forms;
}

/** Without the character itself. An accented letter has none: who types an accent means it. */
export function otherFormsOf(character: string): string {
  const family = punctuationFamilies.find((members) => members.includes(character));
  if (family) return family.replace(character, '');
  accentedByLetter ??= listAccentedForms();
  return accentedByLetter.get(character) ?? '';
}

/** A pattern for the combining marks that may follow a character; empty where there are none. */
export function marksAfter(character: string): string {
  return marksByScript.find(([script]) => script.test(character))?.[1] ?? '';
}
