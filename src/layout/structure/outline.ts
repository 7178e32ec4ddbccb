// Finds on its page the line that each entry of the outline names.
import type { OutlineEntry } from '../placed.js';
import type { PrintedPage } from '../lines/printed-page.js';
import { changed, type Piece, type StatedHeading } from '../piece.js';

const maxPiecesOfHeading = 6;
/** Room for a label that only the page has, such as `Chapter 12.` */
const maxLabelLength = 20;
/** Each entry is compared with each line of its page. */
const maxEntriesOfPage = 200;
const maxComparisons = 2_000_000;
/** Of two lines with a title's words, the larger and bolder is the heading, unless it is many em further from the entry's place. */
const costs = { maxDistance: 10, ofScale: 20, ofBold: 4 };
/** Of the body's size. */
const minHeadingScale = 1.05;
const sectionLabel =
  /^(?:(?:\p{L}+ )?(?:[A-Z]?[.-]?\d+(?:[.-]\d+)*|[IVX]+\b|[A-Z](?=[.:)]))[.:)]?|(?:Appendix|Annex) [A-Z]\b)/u;

/** What is left of a title when its spelling is ignored, with its label and without. */
function keysOf(text: string): [whole: string, bare: string] {
  const keyOf = (part: string): string =>
    part
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '');
  const whole = keyOf(text);
  const label = sectionLabel.exec(text);
  return [whole, (label && keyOf(text.slice(label[0].length))) || whole];
}

interface Match {
  start: number;
  end: number;
}

type Found = Map<Piece, StatedHeading>;

/** The pieces that the outline names have their `heading`. */
export function withOutlineMarked(
  pages: PrintedPage[],
  outline: OutlineEntry[],
  bodySize: number,
): PrintedPage[] {
  if (outline.length === 0) return pages;
  const found = findTitles(
    pages.map(([text]) => text?.pieces ?? []),
    outline,
    bodySize,
  );
  const marked = (piece: Piece): Piece =>
    found.has(piece) ? changed(piece, { heading: found.get(piece) }) : piece;
  return pages.map((texts) => texts.map((text) => ({ ...text, pieces: text.pieces.map(marked) })));
}

function findTitles(pages: Piece[][], outline: OutlineEntry[], bodySize: number): Found {
  const found: Found = new Map();
  const entriesOfPages = pages.map((): OutlineEntry[] => []);
  for (const entry of outline) entriesOfPages[(entry.page ?? 0) - 1]?.push(entry);
  const marked = new Set<OutlineEntry>();
  pages.forEach((pieces, index) => {
    const entries = entriesOfPages[index]!.slice(0, maxEntriesOfPage);
    const finder = new TitleFinder(pieces, found);
    for (const entry of entries) {
      const costOf = ({ baseline, size, bold }: Piece): number => {
        const distance = entry.top === undefined ? 0 : Math.abs(baseline - size - entry.top) / bodySize;
        return (
          Math.min(distance, costs.maxDistance) -
          (costs.ofScale * size) / bodySize -
          (bold ? costs.ofBold : 0)
        );
      };
      // Most headings stand out, and comparing only those lines is far quicker.
      if (finder.mark(entry, costOf, (piece) => standsOut(piece, bodySize)) || finder.mark(entry, costOf))
        marked.add(entry);
    }
  });
  markAstray(
    pages,
    outline.filter((entry) => !marked.has(entry)),
    bodySize,
    found,
  );
  return found;
}

/** After pages were added or taken out, entries point to the wrong page or to none. Only type that stands out counts. */
function markAstray(pages: Piece[][], entries: OutlineEntry[], bodySize: number, found: Found): void {
  if (entries.length === 0) return;
  const pageOf = new Map<Piece, number>();
  pages.forEach((pieces, index) => {
    for (const piece of pieces) {
      if (!piece.heading && !found.has(piece) && standsOut(piece, bodySize)) pageOf.set(piece, index + 1);
    }
  });
  const finder = new TitleFinder([...pageOf.keys()], found);
  for (const entry of entries.slice(0, maxComparisons / pageOf.size)) {
    finder.mark(entry, (piece) => Math.abs(pageOf.get(piece)! - (entry.page ?? 0)));
  }
}

function standsOut({ bold, size }: Piece, bodySize: number): boolean {
  return bold || size > minHeadingScale * bodySize;
}

class TitleFinder {
  private readonly keys: [string, string][] = [];

  constructor(
    private readonly pieces: Piece[],
    private readonly found: Found,
  ) {}

  /** Marks the match whose first piece costs least. False if there is none. */
  mark(
    { title, level }: OutlineEntry,
    costOf: (piece: Piece) => number,
    mayOpen: (piece: Piece) => boolean = () => true,
  ): boolean {
    const { pieces, keys, found } = this;
    const keysAt = (index: number): [string, string] => (keys[index] ??= keysOf(pieces[index]!.text));
    const matches = matchesOf(title.trim(), pieces, keysAt, (piece) => mayOpen(piece) && !found.has(piece));
    if (matches.length === 0) return false;
    const { start, end } = matches.reduce((a, b) =>
      costOf(pieces[b.start]!) < costOf(pieces[a.start]!) ? b : a,
    );
    const heading = { level };
    for (const piece of pieces.slice(start, end)) found.set(piece, heading);
    return true;
  }
}

function matchesOf(
  title: string,
  pieces: Piece[],
  keysAt: (index: number) => [string, string],
  mayOpen: (piece: Piece) => boolean,
): Match[] {
  const titles = keysOf(title);
  const opensTitle = (key: string): boolean => key !== '' && titles.some((each) => each.startsWith(key));
  const matches: Match[] = [];
  for (let start = 0; start < pieces.length; start++) {
    if (pieces[start]!.text.length > title.length + maxLabelLength || !mayOpen(pieces[start]!)) continue;
    for (let key of keysAt(start)) {
      let end = start + 1;
      while (
        !titles.includes(key) &&
        opensTitle(key) &&
        end < Math.min(start + maxPiecesOfHeading, pieces.length)
      ) {
        key += keysAt(end++)[0];
      }
      if (key === '' || !titles.includes(key)) continue;
      matches.push({ start, end });
      break;
    }
  }
  return matches;
}
