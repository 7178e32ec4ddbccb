// A hyphen that ended a line goes if it split a word, and stays in a compound.
import type { Block, Inline } from '../../document/model.js';
import { doubtfulHyphen } from './joints.js';
import { flatMap } from '../lists.js';
import { Vocabulary } from './vocabulary.js';

interface Split {
  /** The letters on either side of the hyphen. */
  before: string;
  after: string;
  /** The other hyphens right before and after the two: `state-of-the-art` has 2 for its middle one. */
  otherHyphens: number;
}

const maxPartLength = 40;
/** `pre- and post-war`, `Ein- und Ausgang`. */
const conjunctions = new Set(['and', 'or', 'und', 'oder', 'bzw', 'sowie', 'och', 'og', 'eller']);
/** English spelling gives these a hyphen before any word, so the document need not show it: `self-made`, `forty-two`. */
const alwaysHyphenated = /^(?:self|half|well|quasi|(?:twen|thir|for|fif|six|seven|eigh|nine)ty)$/i;
const suffixes = /^(?:ish|less|ness|way)/;
/** Shorter halves are often words by chance: `for-mat`, `in-to`. */
const minWordLength = 4;

function splitAt(text: string, index: number): Split {
  const head = text.slice(Math.max(index - maxPartLength, 0), index);
  const before = /(?<![\p{L}\p{M}])[\p{L}\p{M}]*$/u.exec(head)![0];
  const after = /^[\p{L}\p{M}]*/u.exec(text.slice(index + 1, index + 1 + maxPartLength))![0];
  return {
    before,
    after,
    otherHyphens:
      Number(text[index - before.length - 1] === '-') + Number(text[index + after.length + 1] === '-'),
  };
}

function splitsOf(text: string): Split[] {
  const splits: Split[] = [];
  for (
    let index = text.indexOf(doubtfulHyphen);
    index >= 0;
    index = text.indexOf(doubtfulHyphen, index + 1)
  ) {
    splits.push(splitAt(text, index));
  }
  return splits;
}

function spellingsOf({ before, after }: Split): string[] {
  return [before + after, `${before}-${after}`, before, after];
}

function textsOf(blocks: Block[], texts: { text: string }[] = []): { text: string }[] {
  const addInlines = (content: Inline[]): void => {
    for (const inline of content) {
      if (inline.kind === 'text') texts.push(inline);
      else if (inline.kind === 'link') addInlines(inline.content);
    }
  };
  for (const block of blocks) {
    if (block.kind === 'table')
      for (const row of block.rows) for (const cell of row) textsOf(cell.blocks, texts);
    else if ('content' in block) addInlines(block.content);
  }
  return texts;
}

/** Takes all the blocks of a document, and changes them in place. */
export function settleHyphens(blocks: Block[]): void {
  const texts = textsOf(blocks);
  const doubtful = texts.filter(({ text }) => text.includes(doubtfulHyphen));
  if (doubtful.length === 0) return;
  const splits = flatMap(doubtful, ({ text }) => splitsOf(text));
  const vocabulary = new Vocabulary(texts, flatMap(splits, spellingsOf));

  // A document that never splits a word has only real hyphens at the ends of its lines.
  const splitCount = splits.filter(({ before, after }) => vocabulary.countOf(before + after) > 0).length;
  const compoundCount = splits.filter(
    ({ before, after }) => vocabulary.countOf(`${before}-${after}`) > 0,
  ).length;
  const splitsWords = compoundCount < 2 || splitCount > compoundCount / 4;

  let next = 0;
  for (const holder of doubtful) {
    holder.text = holder.text.replaceAll(doubtfulHyphen, () =>
      hyphenOf(splits[next++]!, vocabulary, splitsWords),
    );
  }
}

/** The document's own spelling decides: of the word itself, else of its halves. */
function hyphenOf(split: Split, vocabulary: Vocabulary, splitsWords: boolean): string {
  const { before, after } = split;
  const [whole = 0, hyphenated = 0, firstPart = 0, secondPart = 0] = spellingsOf(split).map((spelling) =>
    vocabulary.countOf(spelling),
  );
  if (whole > 0 || hyphenated > 0) return whole >= hyphenated ? '' : '-';
  if (conjunctions.has(after)) return '- ';
  // `Smith-Jones` and `EU-wide`, but not `CONVER-SION` or `Mc-Donald`.
  const endsInCapital = /\p{Lu}$/u.test(before);
  if (/^\p{Lu}/u.test(after))
    return (endsInCapital && !/\p{Ll}/u.test(after) && splitsWords) || /^Ma?c$/.test(before) ? '' : '-';
  if (endsInCapital || !splitsWords) return '-';
  if (split.otherHyphens === 2 || (alwaysHyphenated.test(before) && !suffixes.test(after))) return '-';
  const areWords = firstPart > 0 && secondPart > 0;
  const areLong = Math.min(before.length, after.length) >= minWordLength;
  return areWords && (areLong || split.otherHyphens > 0) ? '-' : '';
}
