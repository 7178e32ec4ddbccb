// A group as a tree, for the tables of the header and other small destinations.
import { limits, tooLarge } from '../../document/limits.js';
import { Characters, characterWords, type Encoding } from './characters.js';
import { allWords, vocabularyOf, type Lexer, type Vocabulary } from './lexer.js';

export interface Word {
  word: string;
  parameter: number | undefined;
}

export interface Group {
  /** Its first control word. */
  name: string;
  items: (string | Word | Group)[];
}

/** Destinations that may be large, and hold nothing that is read from a tree. */
const skipped = new Set(['pict', 'listpicture', 'mmathPict', 'fontemb', 'svb', 'panose', 'falt']);

/** For a large table, of which only `words` are wanted. */
export function treeVocabularyOf(words: string[]): Vocabulary {
  return vocabularyOf([...words, ...characterWords, ...skipped, 'uc']);
}

export interface TreeOptions {
  vocabulary?: Vocabulary;
  /** Makes `\f` choose the encoding, which is otherwise the document's. */
  encodingOfFont?: (font: number) => Encoding;
}

export class GroupReader {
  private readonly lexer: Lexer;
  private readonly characters: Characters;
  private encoding: Encoding | undefined;

  constructor(lexer: Lexer, outerEncoding: () => Encoding) {
    this.lexer = lexer;
    this.characters = new Characters(lexer, () => this.encoding ?? outerEncoding());
  }

  /** Reads from the word at which the lexer stands to the closing brace, which stays the next token. */
  read(fallbackLength: number, options: TreeOptions): Group {
    const { word, parameter } = this.lexer;
    const group: Group = { name: word, items: [{ word, parameter }] };
    this.readItems(group, 0, fallbackLength, options);
    return group;
  }

  private readItems(group: Group, depth: number, outerFallbackLength: number, options: TreeOptions): void {
    if (depth > limits.maxNesting) throw tooLarge('maxNesting');
    const { lexer, characters, encoding: outerEncoding } = this;
    let fallbackLength = outerFallbackLength;
    for (;;) {
      const token = lexer.next(options.vocabulary ?? allWords);
      if (characters.accept(token, fallbackLength)) continue;
      const text = characters.take();
      if (text !== '') group.items.push(text);

      if (token === 'open' || token === 'optional') {
        const child: Group = { name: '', items: [] };
        this.readItems(child, depth + 1, fallbackLength, options);
        group.items.push(child);
      } else if (token !== 'word') {
        if (token === 'close' && depth === 0) lexer.position--;
        this.encoding = outerEncoding;
        return;
      } else {
        const { word, parameter } = lexer;
        group.name ||= word;
        group.items.push({ word, parameter });
        if (word === 'uc') fallbackLength = Math.max(parameter ?? 1, 0);
        else if (word === 'f') this.encoding = options.encodingOfFont?.(parameter ?? 0);
        else if (group.items.length === 1 && skipped.has(word)) lexer.skipGroup();
      }
    }
  }
}

export function isGroup(item: string | Word | Group): item is Group {
  return typeof item !== 'string' && 'items' in item;
}

export function isWord(item: string | Word | Group): item is Word {
  return typeof item !== 'string' && 'word' in item;
}

export function childrenOf(group: Group | undefined, name?: string): Group[] {
  const children = group?.items.filter(isGroup) ?? [];
  return name === undefined ? children : children.filter((child) => child.name === name);
}

export function childOf(group: Group | undefined, name: string): Group | undefined {
  return childrenOf(group, name)[0];
}

/** A word without a parameter counts as 1, as a toggle does. Undefined where the group lacks the word. */
export function parameterOf(group: Group | undefined, word: string): number | undefined {
  const found = group?.items.find((item): item is Word => isWord(item) && item.word === word);
  return found && (found.parameter ?? 1);
}

/** The text that stands directly in the group. */
export function ownTextOf(group: Group | undefined): string {
  return group?.items.filter((item) => typeof item === 'string').join('') ?? '';
}

/** The text of the group and all groups in it. */
export function textOf(group: Group | undefined): string {
  let text = '';
  for (const item of group?.items ?? []) {
    if (typeof item === 'string') text += item;
    else if (isGroup(item)) text += textOf(item);
  }
  return text;
}
