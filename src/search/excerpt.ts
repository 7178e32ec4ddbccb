// Trims a long paragraph to the surroundings of its matches.
import type { Span } from './query.js';

const maxWholeLength = 300;
const marginLength = 100;
/** Matches after this much of an excerpt are left out. */
const maxExcerptLength = 2000;
const maxWordLength = 20;
const ellipsis = '…';

export interface Excerpt {
  text: string;
  matches: Span[];
}

export function excerptOf(text: string, matches: Span[]): Excerpt {
  if (text.length <= maxWholeLength) return { text, matches };
  const excerpt: Excerpt = { text: '', matches: [] };
  const anchors = matches.length > 0 ? matches : [{ start: 0, end: maxWholeLength - marginLength }];
  let copiedTo = 0;
  for (const { start, end } of anchors) {
    const isFull = excerpt.text.length > maxExcerptLength;
    if (isFull && end > copiedTo) break;
    const from = Math.min(cutBefore(text, start - marginLength), start);
    if (from > copiedTo + maxWordLength) {
      excerpt.text += copiedTo === 0 ? `${ellipsis} ` : ` ${ellipsis} `;
      copiedTo = from;
    }
    const shift = excerpt.text.length - copiedTo;
    const wanted = cutAfter(text, Math.min(end, start + maxExcerptLength) + marginLength);
    const to = isFull ? copiedTo : Math.max(wanted, copiedTo);
    excerpt.text += text.slice(copiedTo, to);
    copiedTo = to;
    if (matches.length > 0) excerpt.matches.push({ start: start + shift, end: Math.min(end, to) + shift });
  }
  if (copiedTo < text.length) excerpt.text += ` ${ellipsis}`;
  return excerpt;
}

/** The start of a word soon after `index`; in a script without spaces, of a character. */
function cutBefore(text: string, index: number): number {
  if (index <= 0) return 0;
  const space = text.slice(index, index + maxWordLength).search(/\s/);
  return space < 0 ? wholeCharacterAt(text, index) : index + space + 1;
}

function cutAfter(text: string, index: number): number {
  if (index + maxWordLength >= text.length) return text.length;
  const space = text.slice(index, index + maxWordLength).search(/\s/);
  return space < 0 ? wholeCharacterAt(text, index) : index + space;
}

function wholeCharacterAt(text: string, index: number): number {
  return /[\udc00-\udfff]/.test(text.charAt(index)) ? index + 1 : index;
}
