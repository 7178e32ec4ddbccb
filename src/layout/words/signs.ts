// Puts the signs of Indic scripts and Thai in the order in which they are typed, which is not that of their glyphs.
import { changed, type Piece } from '../piece.js';

const firstCode = 0x900;
const endCode = 0xf00;
const signTable = new Uint8Array(endCode - firstCode).map((_, index) =>
  Number(/\p{Mn}/u.test(String.fromCharCode(firstCode + index))),
);

/** Thai fonts keep lowered and shifted copies of their marks, and letters without tails, from U+F700 on. */
const firstThaiVariant = 0xf700;
const thaiOfVariants =
  '\u0e10\u0e34\u0e35\u0e36\u0e37\u0e48\u0e49\u0e4a\u0e4b\u0e4c\u0e48\u0e49\u0e4a\u0e4b\u0e4c\u0e0d' +
  '\u0e31\u0e4d\u0e47\u0e48\u0e49\u0e4a\u0e4b\u0e4c\u0e38\u0e39\u0e3a';

/** A mark above or below its letter. Its glyph may be placed back along the line, or off the baseline. */
export function isSign(code: number): boolean {
  if (code < endCode) return code >= firstCode && signTable[code - firstCode] === 1;
  return code > firstThaiVariant && code < firstThaiVariant + thaiOfVariants.length;
}

/** Stands before the text of a reph: an initial r that is drawn as a hook above the end of its syllable. */
const rephMark = '\x02';
const reph = '[\\u0930\\u09b0\\u0ab0\\u0b30][\\u094d\\u09cd\\u0acd\\u0b4d]';
/** In em. */
const maxHookWidth = 0.1;
const rephAlone = new RegExp(`^${reph}$`);
const rephWithSign = new RegExp(`^(?:(\\p{M}+)(${reph})(\\p{M}*)|(${reph})(\\p{M}+))$`, 'u');

/** Takes the text and the width in em of one glyph. The same letters as a glyph of full width are no hook. */
export function withRephMarked(text: string, width: number): string {
  if (rephAlone.test(text)) return width < maxHookWidth ? rephMark + text : text;
  return text.replace(rephWithSign, `${rephMark}$2$4$1$3$5`);
}

const nukta = '[\\u093c\\u09bc\\u0a3c\\u0abc\\u0b3c]';
/** Devanagari to Sinhala, Myanmar and Khmer. */
const letter = `(?:(?=\\p{Lo})[\\u0900-\\u0dff\\u1000-\\u109f\\u1780-\\u17ff]${nukta}?)`;
const virama = '[\\u094d\\u09cd\\u0a4d\\u0acd\\u0b4d\\u0bcd\\u0d4d\\u0dca\\u1039\\u17d2]';
const conjunct = `${letter}(?:${virama}\\u200d?${letter}){0,4}[\\u103b-\\u103e]{0,3}`;
/** The vowel signs that stand to the left of the consonants after which they are spoken. */
const leftSign =
  '[\\u093f\\u09bf\\u09c7\\u09c8\\u0a3f\\u0abf\\u0b47\\u0bc6-\\u0bc8\\u0d46-\\u0d48\\u0dd9\\u0ddb\\u1031\\u17c1-\\u17c3]';

const signWithoutLetterBefore = new RegExp(`(?<!${letter}|[\\u103b-\\u103e])${leftSign}`, 'gu');
const signWithoutLetterAfter = new RegExp(`${leftSign}(?!\\p{M}?${letter})`, 'gu');
const signBeforeLetters = new RegExp(`(${leftSign}\\p{Mn}?)(${conjunct})`, 'gu');
const rephAfterLetters = new RegExp(`(${conjunct}\\p{M}{0,3})${rephMark}(${reph})`, 'gu');

const hasSigns = /[\u0900-\u109f\u1780-\u17ff]/;

export function withSignsOrdered(pieces: Piece[]): Piece[] {
  const written = pieces.filter(({ text }) => hasSigns.test(text));
  if (written.length === 0) return pieces;
  const isAsDrawn = isInDrawnOrder(written.map(({ text }) => text).join('\n'));
  return pieces.map((piece) => {
    const text = piece.text.replace(rephAfterLetters, '$2$1').replaceAll(rephMark, '');
    return changed(piece, {
      text: asThaiIsTyped(isAsDrawn ? text.replace(signBeforeLetters, '$2$1') : text),
    });
  });
}

/**
 * OCR, and producers that state the text of each syllable, give the typed order already. Between two letters a sign
 * may belong to either, so those at the ends of words decide for the page.
 */
function isInDrawnOrder(text: string): boolean {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return count(signWithoutLetterBefore) > count(signWithoutLetterAfter);
}

const thaiVariants = /(?<=[\u0e01-\u0e4e])[\uf700-\uf71a]+|[\uf700\uf70f](?=[\u0e01-\u0e4e])/g;
const toneBeforeVowel = /([\u0e48-\u0e4c])([\u0e31\u0e34-\u0e3a])/g;
/** Sara am is drawn as a ring and sara aa. Producers name the ring as such, as the whole vowel or as a space. */
const splitSaraAm = /(?<=[\u0e48-\u0e4b\u0e01-\u0e2e])[\u0e4d\u0e33 ]([\u0e48-\u0e4b]?)[\u0e32\u0e33]/g;
const splitLaoAm = /\u0ecd([\u0ec8-\u0ecb]?)\u0eb2/g;

function asThaiIsTyped(text: string): string {
  const standardOf = (variant: string): string => thaiOfVariants[variant.charCodeAt(0) - firstThaiVariant]!;
  return text
    .replace(thaiVariants, (variants) => Array.from(variants, standardOf).join(''))
    .replace(toneBeforeVowel, '$2$1')
    .replace(splitSaraAm, '$1\u0e33')
    .replace(splitLaoAm, '$1\u0eb3');
}
