// Decides which paragraphs are headings.
import type { Heading } from '../../document/model.js';
import type { Draft } from '../blocks/drafts.js';
import { joinLines } from '../blocks/joints.js';
import type { PrintedText } from '../lines/printed-page.js';
import type { Piece } from '../piece.js';
import { endsSentence, hasLeader, isBullet, labelOf, startsInLowerCase } from '../wording.js';
import { levelsOf, type Title } from './heading-levels.js';
import { contentOf } from './links.js';

const maxLines = 3;
const maxLength = 200;
/** Authors also tag whole paragraphs as headings, for the look of the type. */
const maxStatedLength = 400;
/** Of the size of the text: type that stands out by itself, and the smallest that does with bold or with a number. */
const minScale = { large: 1.12, bold: 0.95, numbered: 0.85 };
/** More bold lines in a row are an address, or the head of a table. */
const maxBoldHeadingsInRow = 3;
/** A page with fewer characters, such as a title page, does not show in which size the text is set. */
const minTellingLength = 300;
/** In em. A centred line has its middle this near that of the page, and starts further in than any paragraph. */
const centreTolerance = 1.5;
const minCentredIndent = 4;

/** `2`, `2.1.3` or `A.1`, and then a word. */
const sectionNumber = /^((?:\d{1,2}|[A-Z](?=\.\d))(?:\.\d{1,2})*)\.?\s+(?=[\p{Lu}\p{Lo}])/u;
const namedSection = /^(?:chapter|part|article|section|appendix|annex|schedule) (?:\d+|[IVXL]+|[A-Z])\b/i;

interface DraftedPage {
  text: PrintedText | undefined;
  drafts: Draft[];
}

/** Takes the size of most of the document's text. */
export function findHeadings(pages: DraftedPage[], bodySize: number): Map<Draft, Heading> {
  const found: { draft: Draft; text: string; title: Title }[] = [];
  pages.forEach(({ text: printed, drafts }, page) => {
    if (!printed) return;
    // On a page of small print, the ordinary text of the document is no heading.
    const plainSize = printed.length < minTellingLength ? bodySize : Math.max(bodySize, printed.size);
    const texts = drafts.map(({ lines }, index) => headingTextOf(lines, drafts[index + 1]?.lines, plainSize));
    for (let start = 0, end = 1; start < drafts.length; start = end++) {
      const isBoldLine = (index: number): boolean =>
        texts[index] !== undefined && isOnlyBold(drafts[index]!.lines[0]!, plainSize);
      while (isBoldLine(start) && isBoldLine(end)) end++;
      if (end - start > maxBoldHeadingsInRow) continue;
      drafts.slice(start, end).forEach((draft, offset) => {
        const text = texts[start + offset];
        if (text !== undefined)
          found.push({ draft, text, title: titleOf(draft.lines[0]!, text, printed, page) });
      });
    }
  });
  const levels = levelsOf(found.map(({ title }) => title));
  return new Map(
    found.map(({ draft, text }, index) => [
      draft,
      { kind: 'heading', level: levels[index]!, content: contentOf(draft.lines, text.replaceAll('\t', ' ')) },
    ]),
  );
}

function isOnlyBold({ heading, size, text }: Piece, plainSize: number): boolean {
  return !heading && size < minScale.large * plainSize && depthOf(text) === 0;
}

function titleOf(line: Piece, text: string, { box, pieces }: PrintedText, page: number): Title {
  const { left, right, size, bold, heading } = line;
  const isCentred =
    Math.abs(left + right - box.left - box.right) / 2 < centreTolerance * size &&
    pieces.some((other) => other.left < left - minCentredIndent * size);
  const isInCapitals = /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text);
  return { page, size, bold, isCentred, isInCapitals, statedLevel: heading?.level, depth: depthOf(text) };
}

/** How many parts its number has; 0 if it has none. */
function depthOf(text: string): number {
  return sectionNumber.exec(text)?.[1]!.split('.').length ?? 0;
}

/** Nothing for a paragraph that is no heading. `next` is the one that follows. */
function headingTextOf(lines: Piece[], next: Piece[] | undefined, plainSize: number): string | undefined {
  const [first] = lines;
  if (!first || (!first.heading && lines.length > maxLines)) return undefined;
  const text = joinLines(lines);
  if (first.heading && text.length <= maxStatedLength) return text;
  if (text.length > maxLength || !standsOut(lines, text, next, plainSize)) return undefined;
  return /\p{L}{2}/u.test(text) && !hasLeader(text) && !isBullet(labelOf(text) ?? '') ? text : undefined;
}

function standsOut(lines: Piece[], text: string, next: Piece[] | undefined, plainSize: number): boolean {
  const { size, bold } = lines[0]!;
  const scale = size / plainSize;
  if (scale >= minScale.large) return true;
  if (depthOf(text) === 0 && !namedSection.test(text))
    return (
      scale >= minScale.bold && bold && lines.length === 1 && !endsSentence(text) && !startsInLowerCase(text)
    );
  if (scale < minScale.numbered) return false;
  return bold ? lines.length <= 2 : lines.length === 1 && isPlainTitle(text, next);
}

/** In the type of the text, a numbered line is a heading if it reads as one and a paragraph follows. Else it is a list's. */
function isPlainTitle(text: string, next: Piece[] | undefined): boolean {
  if (endsSentence(text) || /[,;\t]|\p{L}.*\s\d+$/u.test(text)) return false;
  if (!next?.[0]) return false;
  const depth = depthOf(text);
  const nextDepth = depthOf(next[0].text);
  const opensText = nextDepth === 0 ? next.length > 1 : nextDepth > depth;
  return opensText && (depth !== 1 || !/\p{Ll}/u.test(text));
}
