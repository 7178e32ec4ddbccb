// From bytes, `\u` and the words for special characters to text (RTF 1.9.1, "Unicode RTF").
import { isUtf8 } from 'node:buffer';
import { codePages, decodeCodePage } from '../../document/encodings/code-pages.js';
import { symbolCharacter, symbolText, type SymbolFont } from '../office/symbols.js';
import type { Lexer, Token } from './lexer.js';

/** How the bytes of a font are read. */
export interface Encoding {
  codePage: number;
  symbolFont?: SymbolFont;
}

const specialCharacters = new Map(
  Object.entries({
    '~': '\u00a0',
    '-': '\u00ad',
    _: '\u2011',
    ' ': ' ',
    '\t': '\t',
    emdash: '—',
    endash: '–',
    emspace: '\u2003',
    enspace: '\u2002',
    qmspace: '\u2005',
    bullet: '•',
    lquote: '‘',
    rquote: '’',
    ldblquote: '“',
    rdblquote: '”',
    zwj: '\u200d',
    zwnj: '\u200c',
    zwbo: '',
    zwnbo: '',
    ltrmark: '',
    rtlmark: '',
  }),
);

/** The control words that `Characters` takes. */
export const characterWords = ['u', ...specialCharacters.keys()];

const continuesUtf8 = /[\x80-\xbf]/;
const highByte = /[\x80-\xff]/;

/** Collects the text between two changes of format. Bytes wait, because two may make one character. */
export class Characters {
  private readonly lexer: Lexer;
  private readonly currentEncoding: () => Encoding;
  private text = '';
  private waiting = '';
  private waitingIsUtf8 = false;
  private fallbackLeft = 0;
  private isUtf8File: boolean | undefined;

  constructor(lexer: Lexer, currentEncoding: () => Encoding) {
    this.lexer = lexer;
    this.currentEncoding = currentEncoding;
  }

  /** Takes the lexer's token if it is text. `fallbackLength` is the `\uc` in force. */
  accept(token: Token, fallbackLength: number): boolean {
    if (token === 'literal' || token === 'escaped') this.addBytes(this.lexer.text, token === 'literal');
    else if (token !== 'word') return false;
    else if (this.lexer.word === 'u') this.addUnicode(this.lexer.parameter, fallbackLength);
    else return this.addSpecial(specialCharacters.get(this.lexer.word));
    return true;
  }

  /**
   * Returns the text so far. It also ends a fallback, which the specification lets swallow any control
   * word: producers that forget the fallback would lose their paragraph marks.
   */
  take(): string {
    this.fallbackLeft = 0;
    if (this.waiting !== '') this.decodeWaiting();
    const { text } = this;
    this.text = '';
    return text;
  }

  private addBytes(bytes: string, isLiteral: boolean): void {
    // Scripts and text editors write UTF-8 into RTF, whatever its header says. Escapes stay in its code page.
    if (highByte.test(bytes) && this.waitingIsUtf8 !== (isLiteral && this.isInUtf8())) {
      this.decodeWaiting();
      this.waitingIsUtf8 = !this.waitingIsUtf8;
    }
    const isUtf8Fallback = isLiteral && this.waitingIsUtf8 && this.fallbackLeft > 0;
    let skipped = 0;
    for (; this.fallbackLeft > 0 && skipped < bytes.length; this.fallbackLeft--) {
      skipped++;
      while (isUtf8Fallback && continuesUtf8.test(bytes.charAt(skipped))) skipped++;
    }
    this.waiting += bytes.slice(skipped);
  }

  private addUnicode(parameter: number | undefined, fallbackLength: number): void {
    if (parameter === undefined) return;
    this.decodeWaiting();
    // The parameter is a signed 16-bit number, but some producers write whole code points.
    const code = parameter > 0xffff && parameter <= 0x10ffff ? parameter : parameter & 0xffff;
    const { symbolFont } = this.currentEncoding();
    this.text += (symbolFont && symbolCharacter(symbolFont, code)) ?? String.fromCodePoint(code);
    this.fallbackLeft = fallbackLength;
  }

  private addSpecial(character: string | undefined): boolean {
    if (character === undefined) return false;
    if (this.fallbackLeft > 0) {
      this.fallbackLeft--;
    } else {
      this.decodeWaiting();
      this.text += character;
    }
    return true;
  }

  private isInUtf8(): boolean {
    return (this.isUtf8File ??= isUtf8(Buffer.from(this.lexer.source, 'latin1')));
  }

  private decodeWaiting(): void {
    let text = this.waiting;
    if (text === '') return;
    const { codePage, symbolFont } = this.currentEncoding();
    if (highByte.test(text)) {
      text = decodeCodePage(Buffer.from(text, 'latin1'), this.waitingIsUtf8 ? codePages.utf8 : codePage);
    }
    this.text += symbolFont ? symbolText(symbolFont, text) : text;
    this.waiting = '';
  }
}
