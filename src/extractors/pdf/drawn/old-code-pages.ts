// Fonts from before Unicode keep other alphabets at Western codes, so that "Договор" reads as "Äîãîâîð".
import { windowsCodePageOf } from '../../../document/encodings/charsets.js';
import {
  codePages,
  decodeCodePage,
  encodingOf,
  isDoubleByte,
  westernExtraCharacters,
} from '../../../document/encodings/code-pages.js';
import type { GlyphFont, Glyphs } from '../../../layout/glyphs.js';

const space = 0x20;
const firstSign = 0xa1;
const firstAccented = 0xc0;
const lastByte = 0xff;
const firstExtra = 0x80;
/** No Western language writes four accented letters in a row, or these signs inside a word. */
const foreignSigns = '³¹¿¯£';
const foreignSpelling = new RegExp(`[\\xc0-\\xff]{4,}|[A-Za-z][${foreignSigns}](?=[a-z])`, 'g');
/** A font that has other alphabets at their own places is no old one. */
const unicodeLetter = /[\u0100-\u0151\u0370-\u1fff]/;
/** Letters of such spellings, and their share of all that are not ASCII, before a font is suspected. */
const minForeignLetters = 6;
const minForeignShare = 0.2;
/** A rule or a border that is drawn with one or two characters is no word. */
const minDistinctLetters = 5;

/** One serves a whole document. */
export class OldCodePages {
  private readonly known = new Map<GlyphFont, number>();

  /** Changes the glyphs of the page's old fonts into the letters that they show. */
  mend(glyphs: Glyphs): void {
    if (this.known.size === 0 && !hasCrowdedSigns(glyphs)) return;
    for (const [font, text] of textsOf(this.newSuspects(glyphs), glyphs)) {
      const codePage = this.guess(text);
      if (codePage !== undefined) this.known.set(font, codePage);
    }
    if (this.known.size === 0) return;
    const { codes, styles, styleIndexes, count } = glyphs;
    for (let index = 0; index < count; index++) {
      const codePage = codes[index]! > firstExtra && this.known.get(styles[styleIndexes[index]!]!.font);
      const byte = codePage && westernByteOf(codes[index]!);
      if (codePage && byte) codes[index] = decodeCodePage(Uint8Array.of(byte), codePage).charCodeAt(0);
    }
  }

  /** The fonts that are not yet known, and have a character on this page that a foreign spelling needs. */
  private newSuspects({ codes, styles, styleIndexes, count }: Glyphs): Set<GlyphFont> {
    const fonts = new Set<GlyphFont>();
    for (let index = 0; index < count; index++) {
      const code = codes[index]!;
      if (code < firstSign || code > lastByte) continue;
      if (code < firstAccented && !foreignSigns.includes(String.fromCharCode(code))) continue;
      const { font } = styles[styleIndexes[index]!]!;
      if (!font.isSymbols && !this.known.has(font)) fonts.add(font);
    }
    return fonts;
  }

  private guess(text: string): number | undefined {
    const foreign = (text.match(foreignSpelling) ?? []).filter((letters) => !isAlphabet(letters)).join('');
    const highCount = text.match(/[\xa1-\xff]/g)?.length ?? 0;
    if (foreign === '' || foreign.length < minForeignShare * highCount || unicodeLetter.test(text))
      return undefined;
    // A heading has too few words to tell its code page, but it shares that of the running text.
    const [usual] = this.known.values();
    if (foreign.length < minForeignLetters || new Set(foreign).size < minDistinctLetters) return usual;
    const bytes = Array.from(text, (character) => westernByteOf(character.charCodeAt(0)) ?? space);
    const codePage = usual ?? windowsCodePageOf(encodingOf(Buffer.from(bytes)).codePage);
    const isOld = codePage !== codePages.western && codePage !== codePages.utf8;
    return isOld && !isDoubleByte(codePage) ? codePage : undefined;
  }
}

/** A quick look, which nearly all pages fail. */
function hasCrowdedSigns({ codes, count }: Glyphs): boolean {
  let signs = 0;
  for (let index = 2; index < count; index++) {
    const code = codes[index]!;
    if (code < firstSign || code > lastByte) continue;
    const before = codes[index - 1]!;
    const isInRow = before >= firstAccented && before <= lastByte && codes[index - 2]! >= firstAccented;
    if (isInRow || (code < firstAccented && before >= 0x61 && before <= 0x7a)) signs++;
  }
  return signs > 2;
}

/** The longest text first. */
function textsOf(fonts: Set<GlyphFont>, glyphs: Glyphs): [GlyphFont, string][] {
  const { styles, styleIndexes, count } = glyphs;
  const texts = new Map<GlyphFont, string>();
  for (let start = 0, end = 1; start < count; start = end++) {
    const { font } = styles[styleIndexes[start]!]!;
    while (end < count && styles[styleIndexes[end]!]!.font === font) end++;
    if (fonts.has(font)) texts.set(font, `${texts.get(font) ?? ''}${glyphs.spacedText(start, end)} `);
  }
  return [...texts].sort(([, first], [, second]) => second.length - first.length);
}

/** A list of characters in their order, as in a specimen of a font. */
function isAlphabet(letters: string): boolean {
  const span = letters.charCodeAt(letters.length - 1) - letters.charCodeAt(0);
  return (
    span < 2 * letters.length && [...letters].every((letter, index) => letter > (letters[index - 1] ?? ''))
  );
}

function westernByteOf(code: number): number | undefined {
  if (code <= lastByte) return code;
  const index = code > 0xffff ? -1 : westernExtraCharacters().indexOf(String.fromCharCode(code));
  return index < 0 ? undefined : firstExtra + index;
}
