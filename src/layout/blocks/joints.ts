// What stands between two printed lines once they are one.
import type { Piece } from '../piece.js';
import { endsInSplitWord, endsUnspaced, startsUnspaced, startsWithStop } from '../wording.js';

/** Marks a hyphen that ended a line until the whole document is known. No glyph gives a control character. */
export const doubtfulHyphen = '\x01';

/** No more of a line is searched for an address. */
const maxAddressPart = 80;
const unfinishedAddress = /(?:https?:|www\.)\S*[./_=?&#:]$|https?:$|\S@\S*\.$|\S@$/;
const restOfAddress = /^[a-z\d/~]\S*[./]\w|^(?:com|org|net|edu|gov|html?|pdf)\b/;

export function joinLines(lines: Piece[]): string {
  let text = '';
  for (let index = 1; index < lines.length; index++)
    text += jointOf(lines[index - 1]!.text, lines[index]!.text);
  return text + lines.at(-1)!.text;
}

/** A line's text as it stands before the next. */
export function jointOf(text: string, next: string | undefined): string {
  if (next === undefined) return text;
  if (!endsInSplitWord(text)) return needsSpace(text, next) ? `${text} ` : text;
  const maySplitWord = !/\d/.test(text.at(-2)!) && /^\p{L}/u.test(next) && !endsInAddress(text);
  return maySplitWord ? text.slice(0, -1) + doubtfulHyphen : text;
}

/** A web address is broken only at hyphens that belong to it. */
function endsInAddress(text: string): boolean {
  return /^\W?www\.|:\/\//.test(text.slice(text.lastIndexOf(' ') + 1));
}

function needsSpace(text: string, next: string): boolean {
  if (startsWithStop(next) && !text.endsWith('.')) return false;
  const isUnspacedBefore = endsUnspaced(text);
  const isUnspacedAfter = startsUnspaced(next);
  if (isUnspacedBefore && isUnspacedAfter) return false;
  // Digits and punctuation within Chinese or Japanese have no spaces around them either.
  if (isUnspacedBefore) return /^\p{L}/u.test(next) && /\p{L}$/u.test(text.slice(-2));
  if (isUnspacedAfter) return /[A-Za-z]$/.test(text.slice(-1));
  const last = text.at(-1)!;
  if ('—–/'.includes(last)) return text.length === 1 || text.at(-2) === ' ';
  return !(
    '._=?&#:@'.includes(last) &&
    restOfAddress.test(next.slice(0, maxAddressPart)) &&
    unfinishedAddress.test(text.slice(-maxAddressPart))
  );
}
