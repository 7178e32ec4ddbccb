// Puts Hebrew and Arabic, which stand on the page from right to left, into logical order.
// The Unicode bidirectional algorithm goes the other way and has no exact inverse; this undoes its usual results.
import { changed, widthOf, type Piece } from '../piece.js';

const letters = '\\u0590-\\u065f\\u066d-\\u06ef\\u06fa-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc';
const rightToLeftLetter = new RegExp(`[${letters}]`);
const rightToLeftLetters = new RegExp(`[${letters}]`, 'g');
const leftToRightLetter = `(?![${letters}])\\p{L}`;
const leftToRightLetters = new RegExp(leftToRightLetter, 'gu');

/** From a letter to the last letter of its direction before one of the other. */
const rightToLeftStretch = new RegExp(`[${letters}](?:\\P{L}{0,24}?[${letters}])*`, 'gu');
/** In reversed text: Latin words with what lies between them and the numbers that follow them, or a number. */
const number = '[%٪]?\\p{Nd}+(?:[.,:/٫٬-]\\p{Nd}+)*[$€£#]?';
const leftToRightStretch = new RegExp(
  `(?:${number} ?-?)?${leftToRightLetter}(?:\\P{L}{0,12}${leftToRightLetter})*\\p{Nd}*|${number}`,
  'gu',
);

const brackets = '()[]{}';

export function hasRightToLeft(text: string): boolean {
  return rightToLeftLetter.test(text);
}

function reversed(text: string): string {
  return Array.from(text).reverse().join('');
}

export function reorder(text: string, isRightToLeft: boolean): string {
  if (!isRightToLeft) return text.replace(rightToLeftStretch, (stretch) => reorder(stretch, true));
  const stretches: string[] = [];
  const frame = reversed(text.replaceAll('\0', '')).replace(leftToRightStretch, (stretch) => {
    stretches.push(reversed(stretch));
    return '\0';
  });
  let next = 0;
  return withBracketsRight(frame).replaceAll('\0', () => stretches[next++]!);
}

/** Some producers name a bracket by its shape, others by its role. One that opens has no letter before it. */
function withBracketsRight(text: string): string {
  const right = text.match(/(?:^|\s)[([{]\S|\S[)\]}](?:$|[\s.,،:])/g)?.length ?? 0;
  const wrong = text.match(/(?:^|\s)[)\]}]\S|\S[([{](?:$|[\s.,،:])/g)?.length ?? 0;
  if (wrong <= right) return text;
  return text.replace(/[()[\]{}]/g, (bracket) => brackets[brackets.indexOf(bracket) ^ 1]!);
}

/** Positive where most letters run from right to left. */
function leaningOf(text: string): number {
  return (text.match(rightToLeftLetters)?.length ?? 0) - (text.match(leftToRightLetters)?.length ?? 0);
}

function reordered(piece: Piece, isRightToLeft: boolean): Piece {
  const text = reorder(piece.text, isRightToLeft);
  const links = piece.links.map(({ start, end, target }) => {
    const place = text.indexOf(reorder(piece.text.slice(start, end), isRightToLeft));
    return { start: place, end: place + end - start, target };
  });
  return changed(piece, {
    text,
    links: links.filter(({ start }) => start >= 0).sort((a, b) => a.start - b.start),
    firstWordWidth: (widthOf(piece) * `${text} `.indexOf(' ')) / text.length,
  });
}

/** Also mirrors a right-to-left page, so that the later steps read its columns and cells from the right. */
export function inLogicalOrder(drawn: Piece[]): { pieces: Piece[]; isMirrored: boolean } {
  if (!drawn.some((piece) => hasRightToLeft(piece.text))) return { pieces: drawn, isMirrored: false };
  const isMirrored = drawn.reduce((sum, piece) => sum + leaningOf(piece.text), 0) > 0;
  const pieces = drawn.map((piece) => {
    const isListLabel = isMirrored && /^[.)]\d+$/.test(piece.text);
    const needsOrder = isListLabel || hasRightToLeft(piece.text);
    const ordered = needsOrder ? reordered(piece, isMirrored || leaningOf(piece.text) > 0) : piece;
    return isMirrored ? changed(ordered, { left: -piece.right, right: -piece.left }) : ordered;
  });
  return { pieces, isMirrored };
}
