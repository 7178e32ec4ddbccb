// The first half of the layout, which needs the glyphs: from those of one page to its pieces of text.
import { mapped } from '../lists.js';
import type { Glyphs } from '../glyphs.js';
import { commonestSize, type Box, type Piece, type StatedHeading } from '../piece.js';
import type { Link, PageSetting } from '../placed.js';
import { linksIn, maxLinks } from '../structure/links.js';
import { gatherTables } from '../tables/marked-tables.js';
import { mirrored, rulesOf } from '../tables/rules.js';
import { DrawnSpaces } from '../words/drawn-spaces.js';
import { uniteOverlays } from '../words/overlays.js';
import { inLogicalOrder } from '../words/right-to-left.js';
import { cutAtRules } from '../words/rule-cuts.js';
import { findRuns, type Run } from '../words/runs.js';
import { withSignsOrdered } from '../words/signs.js';
import { spellOut } from '../words/spelling.js';
import { turnedBox, turnedBoxes, turnUpright } from '../words/upright.js';
import { placeFields } from './fields.js';
import { settleInitials } from './initials.js';
import { splitOffLineNumbers } from './line-numbers.js';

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
  size: number;
  length: number;
}

/** Keeps none of the glyphs, which take several times the memory of their text. */
export function printedPageOf(drawn: Glyphs, setting: PageSetting): PrintedPage {
  const upright = turnUpright(drawn);
  const runs = findRuns(upright, setting.tags ?? []);
  const spaces = new DrawnSpaces(upright.glyphs);
  if (!upright.angles) return [printedTextOf(runs, 0, spaces, setting)];
  return mapped(byAngle(runs), ([angle, group]) => printedTextOf(group, angle, spaces, setting));
}

function printedTextOf(runs: Run[], angle: number, spaces: DrawnSpaces, setting: PageSetting): PrintedText {
  const box = turnedBox({ left: 0, top: 0, right: setting.width, bottom: setting.height }, angle);
  const rules = rulesOf(runs.length > 1 ? turnedBoxes(setting.shapes ?? [], angle) : []);
  const links = turnedBoxes(setting.links?.slice(0, maxLinks) ?? [], angle);
  const visible = runs.filter((run) => (setting.isSizeGuessed ? isPlaced(run) : isOnPage(run, box)));
  const spelled = piecesOf(cutAtRules(uniteOverlays(visible), rules.upright), spaces, links);
  const { pieces, isMirrored } = inLogicalOrder(withSignsOrdered(spelled));
  const filledIn = angle === 0 ? placeFields(pieces, setting.fields, isMirrored) : pieces;
  const { text, margin } = splitOffLineNumbers(settleInitials(filledIn));
  return {
    angle,
    box,
    pieces: gatherTables(text, isMirrored ? mirrored(rules) : rules),
    margin,
    size: commonestSize(text, (piece) => piece.text.length),
    length: text.reduce((sum, piece) => sum + piece.text.length, 0),
  };
}

function piecesOf(runs: Run[], spaces: DrawnSpaces, links: Link[]): Piece[] {
  const headings = new Map<number, StatedHeading>();
  const pieces: Piece[] = [];
  for (let index = 0; index < runs.length; index++) {
    const run = runs[index]!;
    const piece = spellOut(run, spaces);
    if (piece.text === '') continue;
    if (links.length > 0) piece.links = linksIn(run, piece.text, links);
    const heading = run.tag?.heading;
    if (heading && !headings.has(heading.id)) headings.set(heading.id, heading);
    piece.heading = heading && headings.get(heading.id);
    piece.cell = run.tag?.cell;
    pieces.push(piece);
  }
  return pieces;
}

function byAngle(runs: Run[]): [number, Run[]][] {
  const groups = new Map<number, Run[]>([[0, []]]);
  for (const run of runs) {
    if (!groups.has(run.angle)) groups.set(run.angle, []);
    groups.get(run.angle)!.push(run);
  }
  const glyphCount = (group: Run[]): number => group.reduce((sum, run) => sum + run.end - run.start, 0);
  return [...groups].sort(([, a], [, b]) => glyphCount(b) - glyphCount(a));
}

function isPlaced({ left, right, baseline }: Run): boolean {
  return Number.isFinite(left + right + baseline);
}

function isOnPage(run: Run, page: Box): boolean {
  return (
    run.right >= page.left &&
    run.left <= page.right &&
    run.baseline > page.top - run.size &&
    run.baseline < page.bottom + run.size &&
    isPlaced(run)
  );
}
