// From bytes, `\u` and the words for special characters to text (RTF 1.9.1, "Unicode RTF").
import { isUtf8 } from 'node:buffer';
import { codePages, decodeCodePage } from '../shared/code-pages.js';
import { symbolCharacter, symbolText, type SymbolFont } from '../shared/symbols.js';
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

/** Collects the text between two changes of format. Bytes wait, because two may make one character. */
export class Characters {
  private readonly lexer: Lexer;
  private readonly currentEncoding: () => Encoding;
  private text = '';
  private waiting = Buffer.allocUnsafe(1024);
  private waitingCount = 0;
  private hasRawHighBytes = false;
  private fallbackLeft = 0;
  private isUtf8File: boolean | undefined;

  constructor(lexer: Lexer, currentEncoding: () => Encoding) {
    this.lexer = lexer;
    this.currentEncoding = currentEncoding;
  }

  /** Takes the lexer's token if it is text. `fallbackLength` is the `\uc` in force. */
  accept(token: Token, fallbackLength: number): boolean {
    if (token === 'bytes') this.addLiteral();
    else if (token === 'byte') this.addByte(this.lexer.parameter ?? 0);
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
    this.decodeWaiting();
    const { text } = this;
    this.text = '';
    return text;
  }

  private addLiteral(): void {
    const { bytes, textStart, position: end } = this.lexer;
    const start = Math.min(textStart + this.fallbackLeft, end);
    this.fallbackLeft -= start - textStart;
    this.reserve(end - start);
    const { waiting } = this;
    let count = this.waitingCount;
    let allBits = 0;
    for (let index = start; index < end; index++) allBits |= waiting[count++] = bytes[index] ?? 0;
    this.waitingCount = count;
    if (allBits >= 0x80) this.hasRawHighBytes = true;
  }

  private addByte(byte: number): void {
    if (this.skipsFallback()) return;
    // An escape is in the font's code page even where the literal text is UTF-8.
    if (this.holdsUtf8()) this.decodeWaiting();
    this.reserve(1);
    this.waiting[this.waitingCount++] = byte;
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
    if (this.skipsFallback()) return true;
    this.decodeWaiting();
    this.text += character;
    return true;
  }

  private skipsFallback(): boolean {
    if (this.fallbackLeft <= 0) return false;
    this.fallbackLeft--;
    return true;
  }

  private reserve(byteCount: number): void {
    const needed = this.waitingCount + byteCount;
    if (needed <= this.waiting.length) return;
    const larger = Buffer.allocUnsafe(needed * 2);
    this.waiting.copy(larger, 0, 0, this.waitingCount);
    this.waiting = larger;
  }

  /** Scripts and text editors write UTF-8 into RTF, whatever its header says. */
  private holdsUtf8(): boolean {
    return this.hasRawHighBytes && (this.isUtf8File ??= isUtf8(this.lexer.bytes));
  }

  private decodeWaiting(): void {
    if (this.waitingCount === 0) return;
    const bytes = this.waiting.subarray(0, this.waitingCount);
    const { codePage, symbolFont } = this.currentEncoding();
    const text = decodeCodePage(bytes, this.holdsUtf8() && isUtf8(bytes) ? codePages.utf8 : codePage);
    this.text += symbolFont ? symbolText(symbolFont, text) : text;
    this.waitingCount = 0;
    this.hasRawHighBytes = false;
  }
}
