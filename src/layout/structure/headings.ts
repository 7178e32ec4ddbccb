// Decides which paragraphs are headings, and over the whole document their levels.
import type { Heading } from '../../document/model.js';
import { contentOf } from './links.js';
import { median, type Piece } from '../piece.js';
import { endsOpen, endsSentence, hasLeader, startsInLowerCase } from '../wording.js';

const maxLines = 3;
const maxLength = 200;
/** Authors also tag whole paragraphs as headings, for the look of the type. */
const maxStatedLength = 400;
const maxPlainLength = 80;
/** The least size of a heading of each level, as a multiple of the body's. A bold line comes after them. */
const scales = [1.7, 1.35, 1.12];
const maxLevel = 6;

/** `2`, `2.1.3` or `A.1`, and then a word. */
const sectionNumber = /^((?:\d{1,2}|[A-Z](?=\.\d))(?:\.\d{1,2})*)\.?\s+(?=[\p{Lu}\p{Lo}])/u;
const namedSection = /^(?:chapter|part|article|section|appendix|annex|schedule) (?:\d+|[IVXL]+|[A-Z])\b/i;

interface Found {
  heading: Heading;
  /** Names its size and weight. */
  type: string;
  size: number;
  isStated: boolean;
  /** How many parts its number has; 0 if it has none. */
  depth: number;
}

export class Headings {
  private readonly found: Found[] = [];

  /** Takes the size of most of the document's text. */
  constructor(private readonly bodySize: number) {}

  /** `next` is the paragraph that follows. The level holds only once `settleLevels` has run. */
  headingOf(lines: Piece[], text: string, next: Piece[] | undefined, plainSize: number): Heading | undefined {
    const { size, bold, heading: stated } = lines[0]!;
    const isStated = stated !== undefined && text.length <= maxStatedLength;
    if (!isStated && (lines.length > maxLines || text.length > maxLength)) return undefined;
    const depth = sectionNumber.exec(text)?.[1]!.split('.').length ?? 0;
    if (!isStated && !looksLikeHeading(lines, text, depth, next, plainSize)) return undefined;
    const level = stated?.level ?? levelOfSize(size / this.bodySize);
    const heading: Heading = {
      kind: 'heading',
      level,
      content: contentOf(lines, isStated ? text.replaceAll('\t', ' ') : text),
    };
    this.found.push({ heading, type: `${Math.round(2 * size)} ${bold}`, size, isStated, depth });
    return heading;
  }

  settleLevels(): void {
    const stated = this.found.filter(({ isStated }) => isStated);
    const guessed = this.found.filter(({ isStated }) => !isStated);
    if (stated.length > 0) followStated(guessed, stated);
    followNumbers(guessed, this.found);
    for (const { heading } of this.found) heading.level = Math.min(Math.max(heading.level, 1), maxLevel);
  }
}

function levelOfSize(scale: number): number {
  return 1 + scales.filter((least) => scale < least).length;
}

function looksLikeHeading(
  lines: Piece[],
  text: string,
  depth: number,
  next: Piece[] | undefined,
  plainSize: number,
): boolean {
  const { size, bold } = lines[0]!;
  const isNumbered = depth > 0 || namedSection.test(text);
  let standsOut: boolean;
  if (size >= scales.at(-1)! * plainSize) standsOut = true;
  else if (size < (isNumbered ? 0.85 : 0.95) * plainSize) standsOut = false;
  else if (!isNumbered) standsOut = bold && lines.length === 1 && !endsSentence(text);
  else if (bold) standsOut = lines.length <= 2 && !text.endsWith(':');
  else standsOut = lines.length === 1 && isPlainTitle(text, depth, next);
  return standsOut && /\p{L}{2}/u.test(text) && !hasLeader(text);
}

/** In the type of the text, a numbered line is a heading if it reads as one and a paragraph follows. Else it is a list's. */
function isPlainTitle(text: string, depth: number, next: Piece[] | undefined): boolean {
  if (
    text.length > maxPlainLength ||
    endsSentence(text) ||
    endsOpen(text) ||
    /[,;\t]|\s\d+$/.test(text.slice(10))
  )
    return false;
  if (!next || startsInLowerCase(next[0]!.text)) return false;
  const nextDepth = sectionNumber.exec(next[0]!.text)?.[1]!.split('.').length;
  const opensText =
    nextDepth === undefined ? next.length > 1 : nextDepth > depth && !/\d$/.test(next.at(-1)!.text);
  return opensText && (depth !== 1 || !/\p{Ll}/u.test(text));
}

/** A heading in the type of stated ones has their level, and any other goes under those that are no smaller. */
function followStated(guessed: Found[], stated: Found[]): void {
  const types = new Map<string, Found[]>();
  for (const found of stated) {
    if (!types.has(found.type)) types.set(found.type, []);
    types.get(found.type)!.push(found);
  }
  const levels = [...types].map(([type, members]) => ({
    type,
    size: members[0]!.size,
    level: median(members.map(({ heading }) => heading.level)),
  }));
  for (const { heading, type, size } of guessed) {
    const above = levels.reduce((most, each) => (each.size >= size ? Math.max(most, each.level) : most), 0);
    heading.level = levels.find((each) => each.type === type)?.level ?? above + 1;
  }
}

/** `2.1` is one level under `2`, whatever its type. */
function followNumbers(guessed: Found[], all: Found[]): void {
  const numbered = all.filter(({ depth }) => depth > 0);
  const topDepth = numbered.reduce((least, { depth }) => Math.min(least, depth), Infinity);
  const topLevel = numbered.reduce(
    (least, { depth, heading }) => (depth === topDepth ? Math.min(least, heading.level) : least),
    Infinity,
  );
  // Without an outline, sections stand right under the title.
  const base = Math.min(topLevel, 2);
  for (const { heading, depth } of guessed) {
    if (depth > 1 || (depth === 1 && heading.level === topLevel)) heading.level = base + depth - topDepth;
  }
}
