// Joins a second reading of some rows to what has been read of the page, word by word.
import { boxAround, extend, heightOf, overlapOf, widthOf, type Box } from '../box.js';
import { confidenceOf, wordsOf, type FoundLine, type FoundWord } from '../engines/hocr.js';

const rightToLeft = /[\p{Script=Hebrew}\p{Script=Arabic}]/u;
/** Of the smaller of two words: rivals share so much of its area. */
const minSharedArea = 0.3;
/** In sizes of type. Two boxes around the same word differ in width by less. */
const boxSlack = 0.4;

/** A word that has also been read otherwise is not sure, and stays open to a third reading. */
const maxDisputedConfidence = 85;

export interface Terms {
  /** The confidence that a word needs where there was none. */
  least: number;
  /** Whether a word of the first reading is beyond challenge. */
  stays(word: FoundWord): boolean;
}

/** Where two readings overlap, the surer one stays. */
export function merged(first: FoundLine[], second: FoundLine[], terms: Terms): FoundLine[] {
  const lines = first.map((line) => ({ ...line }));
  for (const line of second) mergeInto(lines, line, terms);
  return lines.filter((line) => line.words.length > 0);
}

function mergeInto(lines: FoundLine[], second: FoundLine, terms: Terms): void {
  const near = lines.filter((line) => overlapOf(line, second) > 0);
  const first = wordsOf(near).filter((word) => second.words.some((other) => areRivals(word, other)));
  // A row lies one way up as a whole.
  const contests = second.turn ? [{ first, second: second.words }] : contestsOf(first, second.words);
  const won = contests.filter((contest) => isWon(contest, second.size, terms));
  const winners = won.flatMap((contest) => contest.second);
  if (winners.length === 0) return;

  for (const contest of won.filter(isDisputed))
    for (const word of contest.second) word.confidence = Math.min(word.confidence, maxDisputedConfidence);
  const losers = new Set(won.flatMap((contest) => contest.first));
  for (const line of near) line.words = line.words.filter((word) => !losers.has(word));
  const home = second.turn ? undefined : near.find((line) => isSameLine(line, second));
  if (!home) return void lines.push({ ...second, words: winners });
  const isLeftward = [home, second].some(({ words }) => rightToLeft.test(words[0]!.text));
  home.words = [...home.words, ...winners].sort((a, b) => (isLeftward ? b.left - a.left : a.left - b.left));
  const { left } = home;
  extend(home, boxAround(winners));
  home.baseline += home.slope * (home.left - left);
}

function isWon({ first, second }: Contest, size: number, { least, stays }: Terms): boolean {
  if (first.length === 0) return confidenceOf(second) > least;
  if (first.every(stays)) return false;
  // A piece of a word, at the end of a strip, may be read surely, so each reading counts by how much it covers.
  const width = widthOf(boxAround([...first, ...second]));
  const shareOf = (words: FoundWord[]): number =>
    Math.min((widthOf(boxAround(words)) + boxSlack * size) / width, 1);
  return confidenceOf(second) * shareOf(second) > confidenceOf(first) * shareOf(first);
}

function isDisputed({ first, second }: Contest): boolean {
  const textOf = (words: FoundWord[]): string => words.map((word) => word.text).join('');
  return first.length > 0 && textOf(first) !== textOf(second);
}

function isSameLine(line: FoundLine, second: FoundLine): boolean {
  const baseline = line.baseline + line.slope * (second.left - line.left);
  return !line.turn && line.words.length > 0 && Math.abs(baseline - second.baseline) < second.size / 2;
}

interface Contest {
  first: FoundWord[];
  second: FoundWord[];
}

/** One reading may have two words where the other has one. */
function contestsOf(first: FoundWord[], second: FoundWord[]): Contest[] {
  const contests: Contest[] = [];
  for (const word of second) {
    const rivals = first.filter((other) => areRivals(word, other));
    const last = contests.at(-1);
    if (last?.first.some((other) => rivals.includes(other))) {
      last.first = [...new Set([...last.first, ...rivals])];
      last.second.push(word);
    } else contests.push({ first: rivals, second: [word] });
  }
  return contests;
}

function areRivals(a: Box, b: Box): boolean {
  return overlapOf(a, b) > minSharedArea * Math.min(widthOf(a) * heightOf(a), widthOf(b) * heightOf(b));
}
