// The first half of the layout, which needs the glyphs: from those of one page to its pieces of text.
import type { Glyphs } from '../glyphs.js';
import type { Link, PageSetting } from '../placed.js';
import { cutAtRules, cutAtTags } from '../words/cuts.js';
import { DrawnSpaces } from '../words/drawn-spaces.js';
import { placeFields } from './fields.js';
import { Grid } from '../tables/grid.js';
import { settleInitials } from './initials.js';
import { splitOffLineNumbers } from './line-numbers.js';
import { linksIn, maxLinks } from '../structure/links.js';
import { gatherTables } from '../tables/marked-tables.js';
import { uniteOverlays } from '../words/overlays.js';
import type { Box, Piece, StatedHeading } from '../piece.js';
import { toLogicalOrder } from '../words/right-to-left.js';
import { gridsOf, mirrored, rulesOf } from '../tables/rules.js';
import { findRuns, type Run } from '../words/runs.js';
import { orderSigns } from '../words/signs.js';
import { turnedBox, turnedBoxes, turnUpright } from '../words/upright.js';
import { spellOut } from '../words/words.js';

/** One text for each direction of writing, the one with the most glyphs first. Upright is always among them. */
export type PrintedPage = PrintedText[];

export interface PrintedText {
  angle: number;
  /** The page, as this text sees it. */
  box: Box;
  /** In drawing order. */
  pieces: Piece[];
  /** The line numbers as one line, and what else stands in their margin. */
  margin: string[];
  /** The size in which most of it is set, tables included. */
  bodySize: number;
  length: number;
}

/** Changes the glyphs as it goes, and keeps none of them. */
export function printedPageOf(glyphs: Glyphs, facts: PageSetting): PrintedPage {
  const runs = cutAtTags(glyphs, findRuns(glyphs, turnUpright(glyphs)), facts.tags ?? []);
  return byAngle(runs).map(([angle, group]) => printedTextOf(glyphs, group, angle, facts));
}

function printedTextOf(glyphs: Glyphs, runs: Run[], angle: number, facts: PageSetting): PrintedText {
  const box = turnedBox({ left: 0, top: 0, right: facts.width, bottom: facts.height }, angle);
  const rules = rulesOf(runs.length > 1 ? turnedBoxes(facts.shapes ?? [], angle) : []);
  const visible = facts.isSizeGuessed ? runs : runs.filter((run) => isOnPage(run, box));
  const links = turnedBoxes(facts.links?.slice(0, maxLinks) ?? [], angle);
  const printed = piecesOf(glyphs, cutAtRules(glyphs, uniteOverlays(glyphs, visible), rules.upright), links);
  orderSigns(printed);
  const isMirrored = toLogicalOrder(printed);
  const all = settleInitials(angle === 0 ? placeFields(printed, facts.fields, isMirrored) : printed);
  const grids = gridsOf(isMirrored ? mirrored(rules) : rules).map((each) => new Grid(each));
  const { text, margin } = splitOffLineNumbers(all, grids);
  const length = text.reduce((sum, piece) => sum + piece.text.length, 0);
  const bodySize = commonestSize(
    text,
    (piece) => piece.size,
    (piece) => piece.text.length,
  );
  return { angle, box, pieces: gatherTables(text, grids), margin, bodySize, length };
}

function piecesOf(glyphs: Glyphs, runs: Run[], links: Link[]): Piece[] {
  const spaces = new DrawnSpaces(glyphs);
  const headings = new Map<number, StatedHeading>();
  const pieces: Piece[] = [];
  for (const run of runs) {
    const piece = spellOut(glyphs, run, spaces);
    if (piece.text === '') continue;
    if (links.length > 0) piece.links = linksIn(glyphs, run, piece.text, links);
    const heading = run.tag?.heading;
    if (heading && !headings.has(heading.id)) headings.set(heading.id, heading);
    piece.heading = heading && headings.get(heading.id);
    piece.cell = run.tag?.cell;
    pieces.push(piece);
  }
  return pieces;
}

function byAngle(runs: Run[]): [number, Run[]][] {
  if (runs.every((run) => run.angle === 0)) return [[0, runs]];
  const groups = new Map<number, Run[]>([[0, []]]);
  for (const run of runs) {
    if (!groups.has(run.angle)) groups.set(run.angle, []);
    groups.get(run.angle)!.push(run);
  }
  const glyphCount = (group: Run[]): number => group.reduce((sum, run) => sum + run.end - run.start, 0);
  return [...groups].sort(([, a], [, b]) => glyphCount(b) - glyphCount(a));
}

function isOnPage(run: Run, page: Box): boolean {
  return (
    run.right >= page.left &&
    run.left <= page.right &&
    run.baseline > page.top - run.size &&
    run.baseline < page.bottom + run.size
  );
}

/** The size of type that most characters have. */
export function commonestSize<Item>(
  items: Item[],
  sizeOf: (item: Item) => number,
  lengthOf: (item: Item) => number,
): number {
  const lengths = new Map<number, number>();
  let commonest = 0;
  let most = 0;
  for (const item of items) {
    const tenths = Math.round(sizeOf(item) * 10);
    const length = (lengths.get(tenths) ?? 0) + lengthOf(item);
    lengths.set(tenths, length);
    if (length <= most) continue;
    commonest = sizeOf(item);
    most = length;
  }
  return commonest;
}
