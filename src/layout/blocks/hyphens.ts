// A hyphen that ended a line goes if it split a word, and stays in a compound.
import type { Block, Inline } from '../../document/model.js';
import { doubtfulHyphen } from './joints.js';
import { flat, flatMap } from '../lists.js';
import { isLetter, Vocabulary } from './vocabulary.js';

interface Split {
  /** The letters on either side of the hyphen. */
  before: string;
  after: string;
  /** The other hyphens right before and after the two: `state-of-the-art` has 2 for its middle one. */
  otherHyphens: number;
}

const maxPartLength = 40;
/** A document splits words if it does so at least once for this many compounds that end a line at their hyphen. */
const maxCompoundsPerSplit = 4;
/** `pre- and post-war`, `Ein- und Ausgang`. */
const conjunctions = new Set(['and', 'or', 'und', 'oder', 'bzw', 'sowie', 'och', 'og', 'eller']);
/** English spelling gives these a hyphen before any word, so the document need not show it: `self-made`, `forty-two`. */
const alwaysHyphenated = /^(?:self|half|well|quasi|(?:twen|thir|for|fif|six|seven|eigh|nine)ty)$/i;
const suffixes = /^(?:ish|less|ness|way)/;
/** Shorter halves are often words by chance: `for-mat`, `in-to`. */
const minWordLength = 4;

function splitAt(text: string, index: number): Split {
  let start = index;
  let end = index + 1;
  while (start > Math.max(index - maxPartLength, 0) && isLetter(text.charCodeAt(start - 1))) start--;
  while (end < Math.min(index + 1 + maxPartLength, text.length) && isLetter(text.charCodeAt(end))) end++;
  const otherHyphens = Number(text[start - 1] === '-') + Number(text[end] === '-');
  return { before: text.slice(start, index), after: text.slice(index + 1, end), otherHyphens };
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

function addTexts(items: (Block | Inline)[], texts: { text: string }[]): void {
  for (let index = 0; index < items.length; index++) {
    const item = items[index]!;
    if (item.kind === 'text') texts.push(item);
    else if (item.kind === 'table') for (const cell of flat(item.rows)) addTexts(cell.blocks, texts);
    else if ('content' in item) addTexts(item.content, texts);
  }
}

/** Finishes the blocks of a whole document: no `doubtfulHyphen` is left in them. */
export function settleHyphens(pages: Block[][]): Block[][] {
  const texts: { text: string }[] = [];
  for (const blocks of pages) addTexts(blocks, texts);
  const doubtful = texts.filter(({ text }) => text.includes(doubtfulHyphen));
  if (doubtful.length === 0) return pages;
  const splits = flatMap(doubtful, ({ text }) => splitsOf(text));
  const vocabulary = new Vocabulary(texts, flatMap(splits, spellingsOf));

  // A document that never splits a word has only real hyphens at the ends of its lines.
  const splitCount = splits.filter(({ before, after }) => vocabulary.countOf(before + after) > 0).length;
  const compoundCount = splits.filter(
    ({ before, after }) => vocabulary.countOf(`${before}-${after}`) > 0,
  ).length;
  const splitsWords = compoundCount < 2 || splitCount > compoundCount / maxCompoundsPerSplit;

  let next = 0;
  for (const holder of doubtful) {
    holder.text = holder.text.replaceAll(doubtfulHyphen, () =>
      hyphenOf(splits[next++]!, vocabulary, splitsWords),
    );
  }
  return pages;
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
