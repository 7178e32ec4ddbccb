// Finds the words that a link's box covers, and makes inlines of them.
import { appendInline } from '../../document/inlines.js';
import type { Inline } from '../../document/model.js';
import type { Link } from '../placed.js';
import { jointOf } from '../blocks/joints.js';
import { middleHeight, noLinks, shifted, type LinkedText, type Piece } from '../piece.js';
import { isBlank, type Run } from '../words/runs.js';

/** Each run is compared with each link. No page has room for more that a person could click. */
export const maxLinks = 2000;

/** `text` is the run, spelled out. */
export function linksIn(run: Run, text: string, links: Link[]): readonly LinkedText[] {
  const middle = run.baseline - middleHeight * run.size;
  const found: LinkedText[] = [];
  for (const { left, right, top, bottom, target } of links) {
    if (middle < top || middle > bottom || right < run.left || left > run.right) continue;
    let start = offsetAt(run, text, left);
    const end = offsetAt(run, text, right);
    if (text[start] === ' ') start++;
    if (start < end) found.push({ start, end, target });
  }
  return found.length === 0 ? noLinks : found.sort((a, b) => a.start - b.start);
}

/** The length of the text to the left of `x`. Spaces come and go in spelling, so the other characters are counted. */
function offsetAt({ glyphs, start, end }: Run, text: string, x: number): number {
  const { codes, xs, advances } = glyphs;
  let count = 0;
  for (let index = start; index < end && xs[index]! + advances[index]! / 2 < x; index++) {
    if (!isBlank(codes[index]!)) count += glyphs.textOf(codes[index]!).replaceAll(' ', '').length;
  }
  let offset = 0;
  for (; count > 0 && offset < text.length; offset++) if (text[offset] !== ' ') count--;
  return offset;
}

/** The inlines of lines that were joined to `text`, from the character at `from` on. */
export function contentOf(lines: Piece[], text: string, from = 0): Inline[] {
  if (lines.some(hasLinks)) return linkedContentOf(lines, text, from);
  return [{ kind: 'text', text: text.slice(from) }];
}

function hasLinks({ links }: Piece): boolean {
  return links.length > 0;
}

function linkedContentOf(lines: Piece[], text: string, from: number): Inline[] {
  const content: Inline[] = [];
  let done = from;
  const addUpTo = (end: number, target?: string): void => {
    // The halves of a split word, and a letter and its marks, stay in one inline.
    const rest = /^\p{M}+/u.exec(text.slice(end))?.[0] ?? '';
    if (end <= done) return;
    appendInline(content, { kind: 'text', text: text.slice(done, end + rest.length) }, target);
    done = end + rest.length;
  };
  let offset = 0;
  let lastTarget: string | undefined;
  lines.forEach((line, index) => {
    for (const { start, end, target } of shifted(line.links, offset)) {
      const goesOn = target === lastTarget && text.slice(done, start).trim() === '';
      if (!goesOn) addUpTo(start);
      addUpTo(end, target);
      lastTarget = target;
    }
    offset += jointOf(line.text, lines[index + 1]?.text).length;
  });
  addUpTo(text.length);
  return content;
}
