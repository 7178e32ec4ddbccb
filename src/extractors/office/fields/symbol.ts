// The SYMBOL field (ECMA-376 5th edition, part 1, §17.16.5.61).
import { codePages, decodeCodePage } from '../../../document/encodings/code-pages.js';
import { symbolCharacter, symbolFontOf } from '../symbols.js';

const shiftJisCodePage = 932;
const lastCodePoint = 0x10ffff;

/** `words` are those of the code: `SYMBOL`, `97`, `\f`, `Symbol`. */
export function symbolFieldText(words: string[]): string {
  const code = Number(words[1]);
  if (!Number.isInteger(code) || code <= 0 || code > lastCodePoint) return '';
  const switches = words.map((word) => word.toLowerCase());
  const font = switches.includes('\\f') ? symbolFontOf(words[switches.indexOf('\\f') + 1] ?? '') : undefined;
  if (font) return symbolCharacter(font, code) ?? '';
  if (switches.includes('\\j') && code > 0xff) {
    return decodeCodePage(Uint8Array.of(code >> 8, code & 0xff), shiftJisCodePage);
  }
  if (switches.includes('\\u') || code > 0xff) return String.fromCodePoint(code);
  return decodeCodePage(Uint8Array.of(code), codePages.western);
}
