// Decides which lines at the edges of the pages are running headers, footers and page numbers: those that the pages
// nearby repeat in the same place. Markdown leaves them out, so in doubt a line is text.
import { paragraphOf, type Paragraph } from '../../document/model.js';
import { joinLines } from '../blocks/joints.js';
import { findParagraphs } from '../blocks/paragraphs.js';
import { contentOf } from '../structure/links.js';
import { edgeLinesOf, isNumber, namesPage, type Edge, type EdgeLine, type Wording } from './edge-lines.js';
import { countOf, flat, flatMap, mapped } from '../lists.js';
import { joined, type Piece } from '../piece.js';
import type { PrintedPage, PrintedText } from '../lines/printed-page.js';

/** Left and right pages differ, and a chapter's first page has no header. */
const pagesEachWay = 4;
/** As a share of the page's height. Text seldom comes nearer to the edge than an inch. */
const usualMargin = 0.095;
/** Type larger than this share of the page's height is that of a slide. */
const slideTypeSize = 1 / 40;
/** Of the body's size. Larger type is that of a title. */
const maxScale = 1.25;
const maxSmallScale = 0.95;
/** From so many pages on, two others must bear a line out. */
const minPagesForTwo = 4;
/** A page's number stands with at most two titles, and in em further from them than that of a note does. */
const maxPiecesWithTitle = 3;
const minNumberGap = 3;
/** Pages that share more of their lines than this are copies of one form. */
const minCopiedShare = 0.4;

/** How a piece comes back on other pages: as it is, or with a number that goes up with the pages. */
type Repeat = 'same' | 'counts';

/** Each has an item for each page. */
interface Parts {
  bodies: PrintedPage[];
  headers: Paragraph[][];
  /** What stands in the margin comes first. */
  footers: Paragraph[][];
}

export function splitRunningLines(pages: PrintedPage[], bodySize: number): Parts {
  const found = findRunningLines(pages, bodySize);
  const parts: Parts = { bodies: [], headers: [], footers: [] };
  pages.forEach((texts, index) => {
    const lines = flatMap(texts, (text) => found.get(text) ?? []);
    const taken = flatMap(lines, ({ pieces }) => pieces);
    parts.bodies.push(
      mapped(texts, (text) => ({ ...text, pieces: text.pieces.filter((piece) => !taken.includes(piece)) })),
    );
    parts.headers.push(paragraphsOf(lines, 'header', bodySize));
    parts.footers.push(marginOf(pages, index).concat(paragraphsOf(lines.reverse(), 'footer', bodySize)));
  });
  return parts;
}

function paragraphsOf(edgeLines: EdgeLine[], running: Edge, bodySize: number): Paragraph[] {
  const append = (line: Piece, piece: Piece): Piece =>
    joined(line, piece.left - line.right < piece.size ? ' ' : '\t', piece);
  const lines = mapped(
    edgeLines.filter(({ edge }) => edge === running),
    ({ pieces }) => pieces.reduce(append),
  );
  if (lines.length === 0) return [];
  return mapped(findParagraphs(lines, [], bodySize), (paragraph) => ({
    kind: 'paragraph',
    content: contentOf(paragraph.lines, joinLines(paragraph.lines)),
    running,
  }));
}

/** What pleading paper has printed in its margin is the same on every page. */
function marginOf(pages: PrintedPage[], index: number): Paragraph[] {
  const linesOf = (page: number): string[] => flatMap(pages[page] ?? [], ({ margin }) => margin);
  return mapped(linesOf(index), (line) => {
    const isRepeated = linesOf(index - 1).includes(line) || linesOf(index + 1).includes(line);
    return isRepeated ? { ...paragraphOf(line), running: 'footer' } : paragraphOf(line);
  });
}

/** Gives the running lines of each text, from the edges inwards. */
function findRunningLines(pages: PrintedPage[], bodySize: number): Map<PrintedText, EdgeLine[]> {
  const sides = mapped(pages, (texts, page) =>
    flatMap(texts, (text) => [edgeLinesOf(text, 'header', page), edgeLinesOf(text, 'footer', page)]),
  );
  const candidates = mapped(sides, flat);
  const judge = new Judge(
    bodySize,
    countOf(pages, (texts) => texts.some(({ length }) => length > 0)),
  );
  const found = new Map<PrintedText, EdgeLine[]>();
  sides.forEach((page, index) => {
    const nearby = flat(candidates.slice(Math.max(index - pagesEachWay, 0), index + pagesEachWay + 1));
    for (const lines of page) {
      let count = 0;
      while (count < lines.length && judge.isRunning(lines[count]!, nearby)) count++;
      while (count > 0 && !lines[count - 1]!.isSetApart) count--;
      for (const line of lines.slice(0, count)) {
        const known = found.get(line.text) ?? [];
        // On a page that is otherwise empty, one line is both the first and the last.
        if (!known.some(({ pieces }) => pieces[0] === line.pieces[0])) found.set(line.text, [...known, line]);
      }
    }
  });
  // Pages that say nothing else, such as labels or tickets, are all text.
  const hasBody = (text: PrintedText): boolean =>
    text.pieces.length > (found.get(text) ?? []).flatMap(({ pieces }) => pieces).length;
  if (!flat(pages).some(hasBody)) found.clear();
  return found;
}

class Judge {
  /** How many other pages must bear a line out. */
  private readonly needed: number;

  constructor(
    private readonly bodySize: number,
    private readonly pageCount: number,
  ) {
    this.needed = pageCount >= minPagesForTwo ? 2 : 1;
  }

  isRunning(line: EdgeLine, nearby: EdgeLine[]): boolean {
    if (namesItsPage(line)) return true;
    const others = nearby.filter((other) => other.page !== line.page && hasSamePlace(line, other));
    const repeats = mapped(line.pieces, (_, index) => this.repeatOf(line, index, others));
    const numberIndex = repeats.indexOf('counts');
    if (repeats.includes(undefined))
      return (
        numberIndex >= 0 && !isOnSlide(line, this.bodySize) && hasTitleBesideNumber(line, numberIndex, others)
      );
    return numberIndex >= 0 || this.isOutOfText(line, others);
  }

  private repeatOf(line: EdgeLine, index: number, others: EdgeLine[]): Repeat | undefined {
    let same = 0;
    let counts = 0;
    for (const other of others) {
      for (const wording of other.wordings) {
        const repeat = repeatBetween(line.wordings[index]!, wording, other.page - line.page);
        if (repeat === 'same') same++;
        if (repeat === 'counts') counts++;
      }
    }
    if (counts >= this.needed && this.mayHoldPageNumber(line, line.pieces[index]!)) return 'counts';
    return same >= this.needed ? 'same' : undefined;
  }

  /** `Invoice 1041` and `Question 3` also count up, where each has a page of its own. */
  private mayHoldPageNumber(line: EdgeLine, piece: Piece): boolean {
    if (isNumber(piece)) return true;
    if (this.isTitle(line, piece)) return false;
    const isSetOff = namesPage.test(piece.text) || /^\d+ \D|[|•·–—-] \d+$/.test(piece.text);
    return isSetOff || line.edge === 'footer';
  }

  /** Form letters repeat their first and last lines too, and slides their titles. */
  private isOutOfText(line: EdgeLine, others: EdgeLine[]): boolean {
    if (line.pieces.some((piece) => this.isTitle(line, piece))) return false;
    const repeats = others.filter(({ wordings }) => wordings[0]!.words === line.wordings[0]!.words);
    if (isOnSlide(line, this.bodySize))
      return repeats.length === others.length && repeats.length >= Math.min(pagesEachWay, this.pageCount - 1);
    if (isInMargin(line) || line.pieces.every((piece) => this.isSmall(piece))) return true;
    return repeats.length > 1 && !areCopies(line.text, repeats[0]!.text);
  }

  private isSmall({ size, bold }: Piece): boolean {
    return size < maxSmallScale * this.bodySize && !bold;
  }

  private isTitle(line: EdgeLine, { size }: Piece): boolean {
    return size > (isOnSlide(line, this.bodySize) ? 1 : maxScale) * this.bodySize;
  }
}

function areCopies(a: PrintedText, b: PrintedText): boolean {
  const lines = new Set(mapped(a.pieces, ({ text }) => text));
  return countOf(b.pieces, ({ text }) => lines.has(text)) > minCopiedShare * b.pieces.length;
}

function heightOfPage({ text }: EdgeLine): number {
  return text.box.bottom - text.box.top;
}

function isInMargin(line: EdgeLine): boolean {
  return line.distance < usualMargin * heightOfPage(line);
}

function isOnSlide(line: EdgeLine, bodySize: number): boolean {
  return bodySize > slideTypeSize * heightOfPage(line);
}

function isLoneNumber({ edge, pieces }: EdgeLine): boolean {
  return edge === 'footer' && pieces.length === 1 && isNumber(pieces[0]!);
}

function hasSamePlace(a: EdgeLine, b: EdgeLine): boolean {
  if (a.edge !== b.edge || a.text.angle !== b.text.angle) return false;
  const isLevel = Math.abs(a.distance - b.distance) < a.pieces[0]!.size;
  return (
    isLevel || (isLoneNumber(a) && isLoneNumber(b) && a.wordings[0]!.numbers[0] !== b.wordings[0]!.numbers[0])
  );
}

/** `Page 2 of 3`, or the bare number, needs no other page to bear it out. */
function namesItsPage(line: EdgeLine): boolean {
  const { words, numbers } = line.wordings[0]!;
  if (line.pieces.length > 1 || numbers[0] !== line.page + 1) return false;
  return (
    /^page(?:of|\/)?$/i.test(words) ||
    (isLoneNumber(line) && line.distance < 2 * usualMargin * heightOfPage(line))
  );
}

/** The title of a section changes from page to page, beside the number of the page. */
function hasTitleBesideNumber(
  { pieces, wordings }: EdgeLine,
  numberIndex: number,
  others: EdgeLine[],
): boolean {
  const number = pieces[numberIndex]!;
  if (pieces.length > maxPiecesWithTitle || !(isNumber(number) || namesPage.test(number.text))) return false;
  // A footnote, or the heading of a numbered section, stands close after its number.
  const isNumbered = numberIndex === 0 && pieces[1]!.left - number.right < minNumberGap * number.size;
  const isRepeated = others.some((other) => other.wordings.some(({ words }) => words === wordings[1]!.words));
  const isLarger = pieces.some(({ size }) => size > maxScale * number.size);
  return !isLarger && (!isNumbered || isRepeated);
}

function repeatBetween(a: Wording, b: Wording, pagesOn: number): Repeat | undefined {
  if (a.words !== b.words || a.numbers.length !== b.numbers.length) return undefined;
  let repeat: Repeat = 'same';
  for (let index = 0; index < a.numbers.length; index++) {
    const change = b.numbers[index]! - a.numbers[index]!;
    if (change === pagesOn) repeat = 'counts';
    else if (change !== 0) return undefined;
  }
  return repeat;
}
