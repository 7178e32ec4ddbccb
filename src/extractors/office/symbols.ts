import { createRequire } from 'node:module';
import { westernExtraCharacters } from '../../document/encodings/code-pages.js';
import { type Warning } from '../../document/errors.js';

/** Fonts that show something else than the letter whose code they are given. */
export type SymbolFont = 'Symbol' | 'Wingdings' | 'Wingdings 2' | 'Wingdings 3' | 'Webdings' | 'ZapfDingbats';

/** Keys are in lower case, without spaces or punctuation. */
const symbolFonts = new Map<string, SymbolFont>([
  ['symbol', 'Symbol'],
  ['standardsymbolsl', 'Symbol'],
  ['standardsymbols', 'Symbol'],
  ['wingdings', 'Wingdings'],
  ['wingdings2', 'Wingdings 2'],
  ['wingdings3', 'Wingdings 3'],
  ['webdings', 'Webdings'],
  ['zapfdingbats', 'ZapfDingbats'],
  ['itczapfdingbats', 'ZapfDingbats'],
  ['zapfdingbatsitc', 'ZapfDingbats'],
  ['dingbats', 'ZapfDingbats'],
  ['monotypesorts', 'ZapfDingbats'],
]);

/** Spares nearly every name the closer look. Anything may stand between the letters of a key. */
const mayBeSymbolFont = /y[^a-z]*m[^a-z]*b|d[^a-z]*i[^a-z]*n[^a-z]*g|r[^a-z]*t[^a-z]*s/i;

/** Word keeps the characters of symbol fonts in the private use area, at U+F000 plus their code. */
const privateUseBase = 0xf000;

const require = createRequire(import.meta.url);
let dingbats: typeof import('dingbat-to-unicode') | undefined;

/** Takes a family name or a PostScript name, such as `Wingdings 2`, `SymbolMT` or `Wingdings-Regular`. */
export function symbolFontOf(fontName: string): SymbolFont | undefined {
  if (!mayBeSymbolFont.test(fontName)) return undefined;
  const key = fontName.toLowerCase().replace(/[^a-z\d]/g, '');
  return symbolFonts.get(key.replace(/(?:ps)?(?:mt)?(?:regular)?$/, ''));
}

/** What `font` shows for `code`, which is a byte or its U+F0xx form; undefined where the font has nothing. */
export function symbolCharacter(font: SymbolFont, code: number): string | undefined {
  const byte = code >= privateUseBase ? code - privateUseBase : code;
  if (byte > 0xff) return undefined;
  // Spaces are most of the text that is set in these fonts, and need no table.
  if (byte === 0x20) return ' ';
  if (font === 'ZapfDingbats') return zapfDingbats().get(byte);
  dingbats ??= require('dingbat-to-unicode') as typeof import('dingbat-to-unicode');
  return dingbats.codePoint(font, byte)?.string;
}

/** What `text` shows when it is set in `font`. Tabs, and characters that the font lacks, stay. */
export function symbolText(font: SymbolFont, text: string): string {
  let shown = '';
  for (const character of text) shown += symbolCharacter(font, codeOf(character)) ?? character;
  return shown;
}

/** Producers widen a symbol's byte to Unicode as if it were Western text. */
function codeOf(character: string): number {
  const code = character.charCodeAt(0);
  if (code <= 0xff || code >= privateUseBase) return code;
  const index = westernExtraCharacters().indexOf(character);
  return index < 0 ? code : 0x80 + index;
}

let zapfCharacters: Map<number, string> | undefined;

function zapfDingbats(): Map<number, string> {
  if (zapfCharacters) return zapfCharacters;
  const { Encodings } = require('@pdf-lib/standard-fonts') as typeof import('@pdf-lib/standard-fonts');
  const encoding = Encodings.ZapfDingbats;
  zapfCharacters = new Map(
    encoding.supportedCodePoints.map((codePoint) => [
      encoding.encodeUnicodeCodePoint(codePoint).code,
      String.fromCodePoint(codePoint),
    ]),
  );
  return zapfCharacters;
}

export const unmappedSymbols: Warning = {
  code: 'unmapped_characters',
  message: 'Some symbols are left out, because their font has no known mapping to Unicode.',
};

const lastCodePoint = 0x10ffff;

/** What a `w:sym` shows. A symbol of an unknown font stays in the private area. */
export function statedSymbol(hexadecimal = '', fontName = ''): string {
  const code = Number.parseInt(hexadecimal, 16);
  if (!(code >= 0 && code <= lastCodePoint)) return '';
  const font = symbolFontOf(fontName);
  return (font && symbolCharacter(font, code)) ?? String.fromCodePoint(code);
}
