// What each token of a pattern becomes in a forgiving search.
import {
  bareCapitalsOf,
  halfWidthPairOf,
  ligaturesOf,
  marksAfter,
  otherFormsInAnyCaseOf,
  otherFormsOf,
  pairOf,
  unspacedLetter,
} from './letter-forms.js';
import { escapeCharacter, membersOf, type Token } from './tokens.js';

const noteMark = '\\[[0-9]+\\]';
export const gap = `(?:(?:\\s|${noteMark})+)`;
/** For a space beside an anchor, which would otherwise pull the neighbouring line into the hit. */
const gapInLine = `(?:[^\\S\\r\\n]|${noteMark})+`;
const anyCharacter = '(?-s:.)';

/** With Unicode word boundaries, ripgrep reads any file that is not pure ASCII a hundred times slower. */
export const wordStart = '(?-u:\\b{start-half})';
export const wordEnd = '(?-u:\\b{end-half})';

/** A long list has the same few letters again and again. */
const knownInOneCase = new Map<string, string>();
const knownInAnyCase = new Map<string, string>();

/** A piece stands for its token alone, but where several are spelt together: then the later ones are empty. */
export class Pieces {
  readonly list: string[];

  constructor(
    private readonly tokens: Token[],
    private readonly ignoreCase: boolean,
  ) {
    this.list = tokens.map((token, index) => this.pieceOf(token, index));
    for (let index = 0; index < tokens.length; index += 1) {
      this.joinInitial(index);
      this.joinLigature(index);
    }
  }

  private literalPattern(character: string): string {
    const known = this.ignoreCase ? knownInAnyCase : knownInOneCase;
    const pattern = known.get(character) ?? this.newLiteralPattern(character);
    known.set(character, pattern);
    return pattern;
  }

  private newLiteralPattern(character: string): string {
    // What a letter in another encoding becomes on its way into a command or a request.
    if (character === '\ufffd') return '[^\\x00-\\x7F]';
    const others = this.ignoreCase ? otherFormsInAnyCaseOf(character) : otherFormsOf(character);
    const forms = Array.from(character + others, escapeCharacter);
    const spellings = [forms.length === 1 ? forms.join('') : `[${forms.join('')}]`];
    const capitals = this.ignoreCase ? bareCapitalsOf(character) : undefined;
    if (capitals) spellings.push(`(?-i:[${capitals}])`);
    const pair = halfWidthPairOf(character) ?? this.spelledOut(character);
    if (pair) spellings.push(pair);
    return (
      (spellings.length === 1 ? spellings.join('') : `(?:${spellings.join('|')})`) + marksAfter(character)
    );
  }

  /** A capital stands for `OE` in a word of capitals, and for `Oe` at the start of a name. */
  private spelledOut(character: string): string | undefined {
    const [first, second] = pairOf(character) ?? '';
    if (!first || !second) return undefined;
    return `${this.literalPattern(first)}(?i:${this.literalPattern(second)})`;
  }

  private pieceOf(token: Token, index: number): string {
    const next = this.tokens[index + 1];
    if (isSpace(token)) return this.spacePattern(index);
    if (token.kind === 'class') return this.classPattern(token.source);
    // A page of a PDF starts with a form feed.
    if (token.kind === 'other' && token.source === '^') return '(?:^\\f*)';
    if (token.kind !== 'literal') return token.source;
    if (next?.kind === 'repetition') return `(?:${this.literalPattern(token.source)})`;
    // Forms and lists space out the letters of a Chinese or Japanese name.
    return this.literalPattern(token.source) + (isUnspaced(token) && isUnspaced(next) ? `${gap}?` : '');
  }

  /** A space at either end is most often a slip, so it asks for no more than the edge of a word. */
  private spacePattern(index: number): string {
    const [previous, next] = [this.tokens[index - 1], this.tokens[index + 1]];
    if (!previous)
      return next && next.kind !== 'repetition' ? wordStart : `(?:${gapInLine}|${next ? '^' : ' '})`;
    if (!next) return wordEnd;
    if (isUnspaced(previous) && isUnspaced(next)) return `${gap}?`;
    const isAnchored = [previous, next].some(({ kind, source }) => kind === 'other' && '^$'.includes(source));
    return isAnchored ? `(?:${gapInLine})` : gap;
  }

  /** Only a space crosses lines: `[^,]*` stops at the end of its line, as in grep. */
  private classPattern(source: string): string {
    if (source === '.') return anyCharacter;
    const members = membersOf(source).map((member) => (member === ' ' ? gap : this.literalPattern(member)));
    return `(?:${[...members, `[${source}&&[^\\r\\n]]`].join('|')})`;
  }

  /** The space after an initial's full stop may be there or not. `index` is that of the stop. */
  private joinInitial(index: number): void {
    const { tokens, list } = this;
    if (tokens[index]?.source !== '.' || !isLetter(tokens[index - 1]) || isLetter(tokens[index - 2])) return;
    const length = isSpace(tokens[index + 1]) ? 2 : 1;
    if (!isLetter(tokens[index + length])) return;
    const asTyped = list.slice(index, index + length).join('');
    list.fill('', index, index + length)[index] = `(?:${asTyped}|\\.${gap}?)`;
  }

  /** Two letters that a ligature may stand for. In `Massstab`, either pair may. */
  private joinLigature(index: number): void {
    const { list } = this;
    const first = this.ligatureAt(index);
    if (first === undefined || list[index] === '') return;
    const second = this.ligatureAt(index + 1);
    const pieces = list.slice(index, index + (second === undefined ? 2 : 3));
    const spellings = [pieces.join(''), first + (pieces[2] ?? '')];
    if (second !== undefined) spellings.push(pieces[0] + second);
    list.fill('', index, index + pieces.length)[index] = `(?:${spellings.join('|')})`;
  }

  private ligatureAt(index: number): string | undefined {
    const [first, second, next] = this.tokens.slice(index, index + 3);
    if (first?.kind !== 'literal' || second?.kind !== 'literal' || next?.kind === 'repetition')
      return undefined;
    const ligatures = ligaturesOf(first.source + second.source);
    return ligatures === '' ? undefined : `[${ligatures}]`;
  }
}

export function isSpace(token: Token | undefined): boolean {
  return token?.kind === 'literal' && token.source === ' ';
}

function isLetter(token: Token | undefined): boolean {
  return token?.kind === 'literal' && /\p{L}/u.test(token.source);
}

function isUnspaced(token: Token | undefined): boolean {
  return token?.kind === 'literal' && unspacedLetter.test(token.source);
}
