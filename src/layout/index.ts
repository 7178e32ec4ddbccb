// The layout stage: from placed glyphs to paragraphs, headings, list items and tables. See docs/pdf.md.
import type { Block } from '../document/model.js';
import { blocksOf } from './blocks/blocks.js';
import { draftsOf, type Draft } from './blocks/drafts.js';
import { settleHyphens } from './blocks/hyphens.js';
import type { PrintedPage } from './lines/printed-page.js';
import { flat, flatMap, mapped } from './lists.js';
import { commonestSize } from './piece.js';
import type { OutlineEntry } from './placed.js';
import { splitRunningLines } from './running/running.js';
import { findContinuedTables } from './structure/continued-tables.js';
import { findHeadings } from './structure/headings.js';
import { withOutlineMarked } from './structure/outline.js';

export { printedPageOf, type PrintedPage } from './lines/printed-page.js';

export interface Wanted {
  /** Headings, and tables that run on to the next page. Plain text shows neither. */
  structure: boolean;
  outline?: OutlineEntry[];
}

/** Takes all pages of a document, each from `printedPageOf`. Gives the blocks of each. */
export function layOut(printedPages: (PrintedPage | undefined)[], wanted: Wanted): Block[][] {
  const pages = Array.from(printedPages, (page) => page ?? []);
  const bodySize = commonestSize(flat(pages), (text) => text.length);
  const { bodies, headers, footers } = splitRunningLines(pages, bodySize);
  const blocks = wanted.structure
    ? structuredBlocksOf(withOutlineMarked(bodies, wanted.outline ?? [], bodySize), bodySize)
    : mapped(bodies, (texts) => flatMap(texts, (text) => blocksOf(draftsOf(text))));
  return settleHyphens(
    mapped(blocks, (body, index) => flat<Block>([headers[index]!, body, footers[index]!])),
  );
}

function structuredBlocksOf(pages: PrintedPage[], bodySize: number): Block[][] {
  const drafts = mapped(pages, (texts) => mapped(texts, draftsOf));
  // Text in another direction than most of its page, such as a stamp in the margin, has no part in the structure.
  const main = mapped(pages, ([text], index) => ({ text, drafts: drafts[index]![0] ?? [] }));
  const known = new Map<Draft, Block>([
    ...findHeadings(main, bodySize),
    ...findContinuedTables(mapped(main, (page) => page.drafts)),
  ]);
  return mapped(drafts, (page) => flatMap(page, (each) => blocksOf(each, known)));
}
