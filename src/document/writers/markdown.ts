// GitHub Flavored Markdown 0.29, with GitHub's footnotes and without any HTML.
import { bullet, type TextDocument } from '../model.js';
import { asLineStart, markdownLines } from './markdown-inline.js';
import { columnCountOf, labelledSpans, outlineOf, passagesOf, plainPassage } from './outline.js';
import type { Grid, Unit, Passage, Section } from './outline.js';

const deepestHeading = 6;
/** Word's limit. Parsers stop reading at a depth of their own, some not far below this. */
const deepestList = 9;
const pageRule = '---';
/** The labels that Markdown can show by itself (§5.2). */
const numberLabel = /^(0|[1-9]\d{0,8})([.)])$/;
/** An address and perhaps a title: after `[^1]:`, a parser without footnotes would hide it (§4.7). */
const likeLinkDefinition = /^\S+(\s+["'(].*["')])?$/s;

/** A block of Markdown, with what a chunk needs to know of it. A whole list is one. */
export interface MarkdownBlock {
  text: string;
  page?: number;
  sheet?: string;
  /** `title` is plain text. */
  heading?: { level: number; title?: string };
  isTable?: true;
  /** Of a table that runs over several pages: the page of each row. */
  rowPages?: number[];
  isPageRule?: true;
  /** It is a header, a footer or a note, and stands under no heading. */
  isAside?: true;
}

type Place = Pick<MarkdownBlock, 'page' | 'sheet' | 'isAside'>;

/** A unit in its place, or what is Markdown already. */
type Piece = { unit: Unit; place: Place; rowPages?: number[] } | MarkdownBlock;

/** Writes a source and then its parts, whose notes are numbered on. */
export class MarkdownWriter {
  private noteCount = 0;
  private isAtStart = true;

  constructor(private readonly pageNumbers = false) {}

  partHeading(name: string): string {
    return this.joined([partHeadingOf(name)]);
  }

  document(document: TextDocument): string {
    return this.joined(this.blocks(document).map(({ text }) => text));
  }

  blocks(document: TextDocument): MarkdownBlock[] {
    const { headers, sections, notes, footers } = outlineOf(document, this.noteCount);
    const aside = { isAside: true } as const;
    const piecesOf = (stories: Unit[][]): Piece[] => stories.flat().map((unit) => ({ unit, place: aside }));
    const body = sections.flatMap((section, index) => this.sectionPieces(section, index));
    const noteBlocks = notes.map((units) => ({ text: noteBlock(units, ++this.noteCount), ...aside }));
    // All in one go, because a list that ends one story would run on into a list that starts the next.
    return blocksOf([piecesOf(headers), withTablesJoined(body), piecesOf(footers), noteBlocks].flat());
  }

  private sectionPieces({ page, sheet, units, speakerNotes, comments }: Section, index: number): Piece[] {
    const place = { page, sheet };
    const opening: Piece[] = [];
    if (page !== undefined && index > 0) opening.push({ text: pageRule, isPageRule: true });
    if (page !== undefined && this.pageNumbers) opening.push({ text: `[page ${page}]`, page });
    if (sheet !== undefined) opening.push({ unit: plainPassage(sheet, 2), place });
    const shown = units.filter((unit) => unit.kind === 'table' || !unit.running);
    const notes = speakerNotes.length > 0 ? [`> [notes] ${oneLine(speakerNotes)}`] : [];
    const quotes = comments.map((comment) => `> [comment] ${oneLine(comment)}`);
    const closing = [...notes, ...quotes].map((text) => ({ text, ...place }));
    return [opening, shown.map((unit) => ({ unit, place })), closing].flat();
  }

  private joined(blocks: string[]): string {
    if (blocks.length === 0) return '';
    const gap = this.isAtStart ? '' : '\n';
    this.isAtStart = false;
    return `${gap}${blocks.join('\n\n')}\n`;
  }
}

export function partHeadingOf(name: string): string {
  return `# [attachment] ${oneLine([plainPassage(name)])}`;
}

/** The rows of a table that runs on go to the page on which it began. */
function withTablesJoined(pieces: Piece[]): Piece[] {
  const kept: Piece[] = [];
  let open: { unit: Grid; place: Place; rowPages?: number[] } | undefined;
  for (const piece of pieces) {
    if (!('unit' in piece) || piece.unit.kind !== 'table') {
      kept.push(piece);
    } else if (open && piece.unit.continues) {
      const { unit, place } = open;
      open.rowPages ??= unit.rows.map(() => place.page!);
      for (const row of piece.unit.rows.slice(piece.unit.repeatsHead ? 1 : 0)) {
        unit.rows.push(row);
        open.rowPages.push(piece.place.page!);
      }
    } else {
      open = { unit: piece.unit, place: piece.place };
      kept.push(open);
    }
  }
  return kept;
}

function noteBlock(units: Unit[], number: number): string {
  const text = asLineStart(oneLine(units));
  const guard = likeLinkDefinition.test(text) ? ' &#32;' : '';
  return `[^${number}]: ${text}${guard}`.trimEnd();
}

function blocksOf(pieces: Piece[]): MarkdownBlock[] {
  const blocks: MarkdownBlock[] = [];
  let list = new ListWriter();
  let listPlace: Place | undefined;
  for (const piece of pieces) {
    if ('unit' in piece && piece.unit.kind === 'listItem') {
      list.add(piece.unit);
      listPlace ??= piece.place;
      continue;
    }
    const block =
      'unit' in piece ? { ...blockOf(piece.unit), ...piece.place, rowPages: piece.rowPages } : piece;
    if (block.text === '') continue;
    blocks.push({ text: list.text, ...listPlace }, block);
    list = new ListWriter();
    listPlace = undefined;
  }
  blocks.push({ text: list.text, ...listPlace });
  return blocks.filter(({ text }) => text !== '');
}

function blockOf(unit: Unit): MarkdownBlock {
  if (unit.kind === 'table') return { text: tableOf(unit), isTable: true };
  if (unit.kind !== 'heading') return { text: withBreaks(markdownLines(unit.spans), '') };
  return { text: headingOf(unit), heading: { level: unit.level, title: titleOf(unit) } };
}

function titleOf(heading: Passage): string | undefined {
  const texts = labelledSpans(heading).map((span) => (span.kind === 'text' ? span.text : ' '));
  return texts.join('').replace(/\s+/g, ' ').trim() || undefined;
}

function headingOf(heading: Passage): string {
  const text = oneLine([heading]);
  if (text === '') return '';
  // A run of # at the end would be taken as the heading's closing mark (§4.2).
  const shown = text.replace(/(?<=\s)#(?=#*$)/, '\\#');
  return `${'#'.repeat(Math.min(heading.level, deepestHeading))} ${shown}`;
}

function tableOf(table: Grid): string {
  const [first = [], ...rest] = table.rows.map((row) => row.map(oneLine));
  // Cells beyond the width of the first row would be dropped (§4.10).
  const head = Array.from({ length: columnCountOf(table) }, (_, column) => first[column] ?? '');
  const rows = [head, head.map(() => '---'), ...rest];
  return rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** Cells, headings, notes and comments stay on one line. */
function oneLine(units: Unit[]): string {
  const lines = passagesOf(units).flatMap((passage) => markdownLines(labelledSpans(passage)));
  return lines.filter((line) => line !== '').join(' ');
}

function withBreaks(lines: string[], indent: string): string {
  return lines.map(asLineStart).join(`\\\n${indent}`);
}

interface OpenItem {
  level: number;
  marker: string;
  /** Of the item's text, and so of what is nested in it. */
  indent: string;
}

class ListWriter {
  text = '';
  private readonly open: OpenItem[] = [];

  add(item: Passage): void {
    const lines = markdownLines(item.spans);
    if (lines.length === 0 && (item.label === '' || item.label === bullet)) return;
    const level = Math.min(item.level, deepestList);
    if (item.label === '') return this.addUnlabelled(level, lines);

    const previous = this.closeFrom(level);
    const marker = lines.length > 0 && showsAsItIs(item.label, previous?.marker) ? item.label : '-';
    const shown = marker === '-' && item.label !== bullet ? markdownLines(labelledSpans(item)) : lines;
    const outerIndent = this.open.at(-1)?.indent ?? '';
    const indent = outerIndent + ' '.repeat(marker.length + 1);
    // Only a list that starts at 1 may follow a line of text directly (§5.2).
    const needsGap = parseInt(marker) !== 1 && marker !== '-' && !sameKind(marker, previous?.marker);
    this.append(needsGap, `${outerIndent}${marker} ${withBreaks(shown, indent)}`);
    this.open.push({ level, marker, indent });
  }

  /** An item without a label is a further paragraph of the item before it. */
  private addUnlabelled(level: number, lines: string[]): void {
    this.closeFrom(level + 1);
    const indent = this.open.at(-1)?.indent ?? '';
    this.append(true, indent + withBreaks(lines, indent));
  }

  /** Closes the items at `level` and below it, and returns the outermost of them. */
  private closeFrom(level: number): OpenItem | undefined {
    const index = this.open.findIndex((item) => item.level >= level);
    return index < 0 ? undefined : this.open.splice(index)[0];
  }

  private append(afterEmptyLine: boolean, text: string): void {
    if (this.text !== '') this.text += afterEmptyLine ? '\n\n' : '\n';
    this.text += text;
  }
}

/** A parser counts on from a list's first number, whatever the later ones say. */
function showsAsItIs(label: string, previousMarker: string | undefined): boolean {
  if (!numberLabel.test(label)) return false;
  return !sameKind(label, previousMarker) || parseInt(label) === parseInt(previousMarker ?? '') + 1;
}

function sameKind(marker: string, other: string | undefined): boolean {
  return marker.at(-1) === other?.at(-1);
}
