// Notices text that is no words, as a font with a wrong map gives it. It needs no dictionary and no spaces.
import type { GlyphFont, Glyphs } from '../../../layout/glyphs.js';

/** Frequencies are as plain in a sample of a page as in all of it. */
const sampleGlyphs = 256;
/** In fewer, a list of abbreviations looks the same. */
const minCharacters = 50;
const minDistinctCharacters = 14;
/** A font that sets words sets several glyphs in a row, and the italic of formulas does not. */
const minMeanRun = 6;

/** Whether some font of the page gives what is no words in any language. */
export function hasGarbledFont(glyphs: Glyphs): boolean {
  const stride = Math.ceil(glyphs.count / sampleGlyphs);
  if (glyphs.count < minCharacters || !hasGarbledSample(glyphs, stride, minCharacters / 2)) return false;
  return hasGarbledSample(glyphs, 1, minCharacters);
}

function hasGarbledSample(glyphs: Glyphs, stride: number, leastCount: number): boolean {
  const samples = new Map<GlyphFont, { codes: number[]; runs: number }>();
  let lastFont: GlyphFont | undefined;
  let sample = { codes: [] as number[], runs: 0 };
  for (let index = 0; index < glyphs.count; index += stride) {
    const { font } = glyphs.styles[glyphs.styleIndexes[index]!]!;
    if (font !== lastFont) {
      sample = samples.get(font) ?? { codes: [], runs: 0 };
      samples.set((lastFont = font), sample);
      sample.runs++;
    }
    if (glyphs.codes[index] !== 0x20) sample.codes.push(glyphs.codes[index]!);
  }
  return [...samples].some(([font, { codes, runs }]) => {
    const setsWords =
      !font.isSymbols && codes.length >= leastCount && codes.length * stride >= minMeanRun * runs;
    return setsWords && isGarbled(codes);
  });
}

const kind = { other: 0, vowel: 1, common: 2, consonant: 3, odd: 4, latin1: 5 };
const kindsOfLatin1 = Uint8Array.from({ length: 256 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[aeiouy]/i.test(character)) return kind.vowel;
  if (/[lnrst]/i.test(character)) return kind.common;
  if (/[a-z]/i.test(character)) return kind.consonant;
  if (/[\0-\x08\x0e-\x1f!"#$%&'()*+;<=>?@[\\\]^`{}~\x7f-\x9f]/.test(character)) return kind.odd;
  return code > 0xa0 ? kind.latin1 : kind.other;
});

function kindOf(code: number): number {
  if (code <= 0xff) return kindsOfLatin1[code] ?? kind.other;
  const isPrivate = code >= 0xe000 && code <= 0xf8ff;
  return isPrivate || code === 0xfffd ? kind.odd : kind.other;
}

export function isGarbled(codes: number[]): boolean {
  const counts = [0, 0, 0, 0, 0, 0];
  for (const code of codes) counts[kindOf(code)]!++;
  const [, vowels = 0, common = 0, consonants = 0, odd = 0, latin1 = 0] = counts;
  const letters = vowels + common + consonants;
  // Glyphs numbered in the order of their use give signs; Cyrillic or Greek under a Latin map gives accents.
  const isSigns = odd > 0.5 * codes.length || latin1 > 0.6 * codes.length;
  // In languages that use these letters, a third or more are vowels, and with l, n, r, s and t half or more.
  const lacksVowels = vowels + latin1 < 0.2 * letters;
  const lacksCommonLetters = vowels + latin1 < 0.3 * letters && vowels + latin1 + common < 0.42 * letters;
  const isShifted = letters > 0.7 * codes.length && (lacksVowels || lacksCommonLetters);
  return (isSigns || isShifted) && hasFrequenciesOfWords(codes);
}

/**
 * Whatever they are mapped to, two letters of a text are the same in 6 to 9 cases of 100. In random codes
 * they are so in fewer, and in rows of signs and numbers in more.
 */
function hasFrequenciesOfWords(codes: number[]): boolean {
  const counts = new Map<number, number>();
  for (const code of codes) counts.set(code, (counts.get(code) ?? 0) + 1);
  let pairs = 0;
  for (const count of counts.values()) pairs += count * (count - 1);
  const coincidence = pairs / (codes.length * (codes.length - 1));
  return counts.size >= minDistinctCharacters && coincidence > 0.047 && coincidence < 0.11;
}
