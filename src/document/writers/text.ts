import { cleanCharacters } from '../characters.js';
import { limits, tooLarge } from '../limits.js';
import { unfolded } from '../model.js';
import type {
  Block,
  Cell,
  Heading,
  Inline,
  ListItem,
  Page,
  Paragraph,
  Sheet,
  TextDocument,
} from '../model.js';
import type { LineRange } from '../read-source.js';

/** Writes a document by the rules of docs/text.md. */
export function writeText(document: TextDocument): string {
  return Array.from(textPieces(document), ({ text }) => text).join('');
}

/** Counted from 0 within a piece. */
export interface SpecialLines {
  running: LineRange[];
  ocr: LineRange[];
}

/** A stretch of a text. The first of each sheet has the sheet's name. */
export interface TextPiece {
  text: string;
  sheet?: string;
  rowRanges?: LineRange[];
  lines?: SpecialLines;
}

/** The same in pieces, so that the text of a large workbook is never in memory twice. */
export function textPieces(
  document: TextDocument,
  styleHeading?: (line: string) => string,
): Iterable<TextPiece> {
  return new TextWriter(styleHeading).pieces(document);
}

/** A part's or a sheet's name, as it stands in a line of the text. */
export function nameInLine(name: string): string {
  return cleanCharacters(name).replaceAll('\t', ' ');
}

/** Lines that stand together, such as the footers. */
interface Section {
  lines: string[];
  hasOcr: boolean;
}

const rowsPerPiece = 10_000;

class TextWriter {
  private readonly notes: Block[][] = [];
  private writtenNoteCount = 0;
  private special: SpecialLines = { running: [], ocr: [] };
  private characterCount = 0;
  private ocrBlockCount = 0;

  constructor(private readonly styleHeading?: (line: string) => string) {}

  *pieces(document: TextDocument): Generator<TextPiece> {
    const { body } = document;
    if (body[0]?.kind === 'sheet') for (const sheet of body as Sheet[]) yield* this.sheetPieces(sheet);
    else if (body[0]?.kind === 'page') yield { text: this.pagesText(body as Page[]), lines: this.special };
    else yield { text: this.flowingText(document), lines: this.special };
  }

  private flowingText(document: TextDocument): string {
    const headers = this.sectionOf(() => this.distinctLines(document.headers));
    const bodyLines = this.notedLinesOf(document.body, headers.lines.length);
    const body = { lines: withoutEmptyEnds(bodyLines), hasOcr: false };
    if (this.special.ocr.length > 0)
      this.special.ocr = shifted(this.special.ocr, -Math.max(bodyLines.findIndex(hasText), 0));
    const comments = this.sectionOf(() => this.commentLines(document.comments));
    const footers = this.sectionOf(() => this.distinctLines(document.footers));
    // Last, because any other part may refer to a note.
    const notes = this.sectionOf(() => this.noteLines());
    return terminated(this.joined([headers, body, notes, comments, footers], 0));
  }

  private sectionOf(write: () => string[]): Section {
    const { ocrBlockCount } = this;
    const lines = write();
    return { lines, hasOcr: this.ocrBlockCount > ocrBlockCount };
  }

  /** Also notes the sections that hold text from OCR. */
  private joined(sections: Section[], linesBefore: number): string[] {
    const all: string[] = [];
    for (const { lines, hasOcr } of sections) {
      if (lines.length === 0) continue;
      const first = linesBefore + all.length;
      if (hasOcr) this.special.ocr.push([first, first + lines.length - 1]);
      for (const line of lines) all.push(line);
    }
    return all;
  }

  private pagesText(pages: Page[]): string {
    let lineCount = 0;
    const texts = pages.map((page) => {
      const lines = this.linesOfPage(page, lineCount);
      lineCount += lines.length;
      return terminated(lines);
    });
    return texts.join('\f');
  }

  /** Also notes which of the lines are special. `linesBefore` are those of the piece. */
  private notedLinesOf(blocks: Block[], linesBefore: number): string[] {
    const lines: string[] = [];
    for (const block of blocks) {
      const first = linesBefore + lines.length;
      const { ocrBlockCount } = this;
      this.addBlock(block, lines);
      const last = linesBefore + lines.length - 1;
      if (block.kind === 'paragraph' && block.running) addRange(this.special.running, first, last);
      if (this.ocrBlockCount > ocrBlockCount) addRange(this.special.ocr, first, last);
    }
    return lines;
  }

  /** A document that is shown on a slide or a sheet may bring footnotes, which stay with it. */
  private linesOfPage(page: Pick<Page, 'blocks' | 'notes' | 'comments'>, linesBefore: number): string[] {
    const lines = this.notedLinesOf(page.blocks.filter(takesLine), linesBefore);
    const below = this.sectionOf(() => {
      const speakerNotes = this.oneLine(page.notes ?? []);
      const comments = this.commentLines(page.comments);
      return this.noteLines().concat(speakerNotes === '' ? [] : `[notes] ${speakerNotes}`, comments);
    });
    return lines.concat(this.joined([below], linesBefore + lines.length));
  }

  private *sheetPieces({ name, rows, rowRanges, blocks, comments }: Sheet): Generator<TextPiece> {
    if (name !== '') yield { text: `[sheet] ${nameInLine(name)}\n`, sheet: nameInLine(name), rowRanges };
    for (let start = 0; start < rows.length; start += rowsPerPiece) {
      yield { text: terminated(rows.slice(start, start + rowsPerPiece).map((row) => this.counted(row))) };
    }
    this.special = { running: [], ocr: [] };
    yield { text: terminated(this.linesOfPage({ blocks, comments }, 0)), lines: this.special };
  }

  private distinctLines(stories: Block[][]): string[] {
    if (stories.length === 0) return [];
    const linesByText = new Map<string, string[]>();
    for (const story of stories) {
      const lines = withoutEmptyEnds(this.linesOf(story));
      linesByText.set(lines.join('\n'), lines);
    }
    const distinct: string[] = [];
    for (const lines of linesByText.values()) for (const line of lines) distinct.push(line);
    return distinct;
  }

  private commentLines(comments: Block[][]): string[] {
    const lines: string[] = [];
    for (const blocks of comments) {
      const text = this.oneLine(blocks);
      if (text !== '') lines.push(`[comment] ${text}`);
    }
    return lines;
  }

  /** Of the notes that are not written yet. */
  private noteLines(): string[] {
    const lines: string[] = [];
    // A note inside a note joins the end of the list while it is being walked.
    while (this.writtenNoteCount < this.notes.length) {
      const blocks = this.notes[this.writtenNoteCount++]!;
      lines.push(`[${this.writtenNoteCount}] ${this.oneLine(blocks)}`.trimEnd());
    }
    return lines;
  }

  private linesOf(blocks: Block[], lines: string[] = []): string[] {
    for (const block of blocks) this.addBlock(block, lines);
    return lines;
  }

  private addBlock(block: Block, lines: string[]): void {
    if (block.isFromOcr) this.ocrBlockCount += 1;
    switch (block.kind) {
      case 'paragraph':
      case 'heading':
      case 'listItem':
        this.addParagraph(block, lines);
        break;
      case 'table':
        for (const row of block.rows) lines.push(this.rowLine(row));
        break;
      case 'page':
      case 'sheet':
        this.linesOf(unfolded(block), lines);
        break;
    }
  }

  private addParagraph(block: Paragraph | Heading | ListItem, lines: string[]): void {
    const start = lines.length;
    lines.push(this.counted(this.addInlines(block.content, prefixOf(block), lines)));
    if (block.kind !== 'heading' || !this.styleHeading) return;
    for (const line of lines.splice(start)) lines.push(line.trim() === '' ? line : this.styleHeading(line));
  }

  /** Adds the lines that end within `content`, and returns the one that is still open. */
  private addInlines(content: Inline[], openLine: string, lines: string[]): string {
    const only = content.length === 1 ? content[0] : undefined;
    if (only?.kind === 'text') return openLine + only.text;
    let line = openLine;
    for (const inline of content) {
      switch (inline.kind) {
        case 'text':
          line += inline.text;
          break;
        case 'lineBreak':
          lines.push(this.counted(line));
          line = '';
          break;
        case 'link':
          line = this.addInlines(inline.content, line, lines);
          break;
        case 'note':
          line += `[${this.notes.push(inline.blocks)}]`;
          break;
        case 'picture':
          break;
      }
    }
    return line;
  }

  /** Blocks may be shared, as in a repeated row, so a small model can stand for a huge text. */
  private counted(line: string): string {
    this.count(line.length + 1);
    return cleanCharacters(line);
  }

  private count(characters: number): void {
    this.characterCount += characters;
    if (this.characterCount > limits.maxTextBytes) throw tooLarge('maxTextBytes');
  }

  private rowLine(row: Cell[]): string {
    this.count(row.length);
    return row.map((cell) => this.oneLine(cell.blocks)).join('\t');
  }

  /** Cells, notes and comments stay on one line: their paragraphs, breaks and tabs become one space. */
  private oneLine(blocks: Block[]): string {
    let text = '';
    for (const line of this.linesOf(blocks)) {
      const words = line.includes('\t') ? withoutTabs(line) : line.trim();
      if (words !== '') text = text === '' ? words : `${text} ${words}`;
    }
    return text;
  }
}

function withoutTabs(line: string): string {
  const pieces = line.split('\t').map((piece) => piece.trim());
  return pieces.filter((piece) => piece !== '').join(' ');
}

function prefixOf(block: Paragraph | Heading | ListItem): string {
  if (block.kind === 'paragraph') return '';
  const indent = block.kind === 'listItem' ? '  '.repeat(block.level - 1) : '';
  return block.label ? `${indent}${block.label} ` : indent;
}

function withoutEmptyEnds(lines: string[]): string[] {
  return lines.slice(Math.max(lines.findIndex(hasText), 0), lines.findLastIndex(hasText) + 1);
}

/** Uses `lines` up. A line end that was added to the joined text would have all of it copied once more. */
function terminated(lines: string[]): string {
  lines.push('');
  return lines.join('\n');
}

function hasText(line: string): boolean {
  return line.trim() !== '';
}

function addRange(ranges: LineRange[], first: number, last: number): void {
  const previous = ranges.at(-1);
  if (previous?.[1] === first - 1) previous[1] = last;
  else ranges.push([first, last]);
}

export function shifted(ranges: LineRange[], lines: number): LineRange[] {
  return ranges.map(([first, last]) => [first + lines, last + lines]);
}

/** On a slide or a sheet a picture floats, and leaves no empty line. */
function takesLine(block: Block): boolean {
  return (
    block.kind !== 'paragraph' ||
    block.content.length === 0 ||
    block.content.some(({ kind }) => kind !== 'picture')
  );
}
