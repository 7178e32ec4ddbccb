// The layout stage: from positioned glyphs to paragraphs, headings, list items and tables. See docs/pdf.md.
import { paragraphOf, type Block, type Paragraph } from '../document/model.js';
import type { OutlineEntry } from './placed.js';
import { arrange } from './blocks/arrange.js';
import { blocksOf } from './blocks/blocks.js';
import type { Edge, EdgeLine } from './running/edge-lines.js';
import { pairValuesWithLabels } from './lines/fields.js';
import { Headings } from './structure/headings.js';
import { settleHyphens } from './blocks/hyphens.js';
import { joinLines } from './blocks/joints.js';
import { contentOf } from './structure/links.js';
import { flat, flatMap } from './lists.js';
import { markOutline, withHeadingLinesJoined } from './structure/outline.js';
import { findParagraphs } from './blocks/paragraphs.js';
import { appendPiece, type Piece } from './piece.js';
import { commonestSize, printedPageOf, type PrintedPage, type PrintedText } from './lines/printed-page.js';
import { findRunningLines } from './running/running.js';

export { printedPageOf, type PrintedPage };

export interface Wanted {
  /** Headings and links, which plain text does not show. */
  structure: boolean;
  outline?: OutlineEntry[];
}

/** A page with fewer characters, such as a title page, does not show in which size the text is set. */
const minTellingLength = 300;

/** Takes all pages of a document, and uses them up. Gives the blocks of each. */
export function layOut(printedPages: (PrintedPage | undefined)[], wanted: Wanted): Block[][] {
  const pages = Array.from(printedPages, (page) => page ?? []);
  const bodySize = commonestSize(
    flat(pages),
    (text) => text.bodySize,
    (text) => text.length,
  );
  const running = findRunningLines(pages, bodySize);
  for (const [text, lines] of running) {
    const taken = flatMap(lines, ({ pieces }) => pieces);
    text.pieces = text.pieces.filter((piece) => !taken.includes(piece));
  }
  markOutline(
    pages.map(([text]) => text?.pieces ?? []),
    wanted.outline ?? [],
    bodySize,
  );

  const headings = new Headings(bodySize);
  const blocks = pages.map((texts, index) => {
    const lines = flatMap(texts, (text) => running.get(text) ?? []);
    return flat<Block>([
      runningParagraphs(lines, 'header', bodySize),
      flatMap(texts, (text) => bodyOf(text, bodySize, headings)),
      marginOf(texts, [pages[index - 1] ?? [], pages[index + 1] ?? []]),
      runningParagraphs(lines.reverse(), 'footer', bodySize),
    ]);
  });
  headings.settleLevels();
  settleHyphens(flat(blocks));
  return blocks;
}

function bodyOf(text: PrintedText, documentSize: number, headings: Headings): Block[] {
  const regions = arrange(pairValuesWithLabels(withHeadingLinesJoined(text.pieces.splice(0))));
  // On a page of small print, the ordinary text of the document is no heading.
  const plainSize = text.length < minTellingLength ? documentSize : Math.max(documentSize, text.bodySize);
  return blocksOf(regions, { bodySize: text.bodySize, plainSize, headings });
}

function runningParagraphs(edgeLines: EdgeLine[], running: Edge, bodySize: number): Paragraph[] {
  const append = (line: Piece, piece: Piece): Piece =>
    appendPiece(line, piece.left - line.right < piece.size ? ' ' : '\t', piece);
  const lines = edgeLines.filter(({ edge }) => edge === running).map(({ pieces }) => pieces.reduce(append));
  return findParagraphs(lines, new Set(), bodySize).map((paragraph) => ({
    kind: 'paragraph',
    content: contentOf(paragraph.lines, joinLines(paragraph.lines)),
    running,
  }));
}

/** What pleading paper has printed in its margin is the same on every page. */
function marginOf(texts: PrintedPage, neighbours: PrintedPage[]): Paragraph[] {
  const repeated = flatMap(flat(neighbours), ({ margin }) => margin);
  return flatMap(texts, ({ margin }) => margin).map((line) =>
    repeated.includes(line) ? { ...paragraphOf(line), running: 'footer' } : paragraphOf(line),
  );
}
