// What the writers of marked-up forms share: the model with the rules of docs/text.md already applied.
import { cleanCharacters } from '../characters.js';
import {
  documentOf,
  tableOfSheet,
  unfolded,
  type Block,
  type Inline,
  type Metadata,
  type Paragraph,
  type Table,
  type TextDocument,
} from '../model.js';
import { requireWritableSize } from './size.js';
import { writeText } from './text.js';

export interface Outline {
  metadata: Metadata;
  /** Each different one once. */
  headers: Unit[][];
  /** The pages, slides or sheets, or the whole body of another format. */
  sections: Section[];
  /** In the order of their numbers. */
  notes: Unit[][];
  footers: Unit[][];
}

export interface Section {
  page?: number;
  sheet?: string;
  units: Unit[];
  /** Of a slide. */
  speakerNotes: Unit[];
  comments: Unit[][];
}

/** A block as the writers see it. */
export type Unit = Passage | Grid;

/** A paragraph has level 0 and no label. */
export interface Passage {
  kind: 'paragraph' | 'heading' | 'listItem';
  level: number;
  label: string;
  spans: Span[];
  running?: Paragraph['running'];
}

export interface Grid extends Pick<Table, 'continues' | 'repeatsHead'> {
  kind: 'table';
  /** Rows of cells, a cell being its units. */
  rows: Unit[][][];
}

export type Span =
  /** With a `target`, a link whose address is safe to follow. */
  | { kind: 'text'; text: string; target?: string }
  | { kind: 'lineBreak' }
  | { kind: 'note'; number: number }
  | { kind: 'picture'; description: string };

/** Other schemes run code or open local files, and anchors and relative paths lead nowhere in the output. */
const safeScheme = /^(https?|ftp|mailto|tel):/i;
const unsafeInAddress = /[\s"<>\\^`{|}]/g;
const loneSurrogates = /\p{Surrogate}/gu;

/** `notesBefore` are those of earlier documents in the same output. */
export function outlineOf(document: TextDocument, notesBefore = 0): Outline {
  requireWritableSize(document);
  return new Outliner(notesBefore).outline(document);
}

class Outliner {
  private readonly noteBlocks: Block[][] = [];

  constructor(private readonly notesBefore: number) {}

  /** Walks in the text writer's order, so that notes get the same numbers. */
  outline(document: TextDocument): Outline {
    const headers = this.distinctStories(document.headers);
    const sections = this.sections(document);
    const footers = this.distinctStories(document.footers);
    const notes: Unit[][] = [];
    // A note inside a note joins the end of the list while it is being walked.
    for (const blocks of this.noteBlocks) notes.push(withTrimmedStart(this.units(blocks)));
    return { metadata: cleanMetadata(document.metadata), headers, sections, notes, footers };
  }

  private sections({ body, comments }: TextDocument): Section[] {
    const divisions = body.filter((block) => block.kind === 'page' || block.kind === 'sheet');
    if (divisions.length === 0) return [this.section(body, [], comments)];
    return divisions.map((each) => {
      if (each.kind === 'page')
        return { page: each.number, ...this.section(each.blocks, each.notes ?? [], each.comments) };
      const blocks = [tableOfSheet(each), each.blocks].flat();
      return { sheet: clean(each.name) || undefined, ...this.section(blocks, [], each.comments) };
    });
  }

  private section(blocks: Block[], speakerNotes: Block[], comments: Block[][]): Section {
    return {
      units: this.units(blocks),
      speakerNotes: this.stories([speakerNotes]).flat(),
      comments: this.stories(comments),
    };
  }

  private stories(stories: Block[][]): Unit[][] {
    const outlined = stories.map((blocks) => withoutBlankEnds(this.units(blocks)));
    return outlined.filter((units) => !passagesOf(units).every(isBlank));
  }

  private distinctStories(stories: Block[][]): Unit[][] {
    const keyOf = (body: Block[]): string => writeText(documentOf({ body })) || JSON.stringify(body);
    return this.stories([...new Map(stories.map((story) => [keyOf(story), story])).values()]);
  }

  private units(blocks: Block[]): Unit[] {
    return blocks.flatMap((block): Unit | Unit[] => {
      switch (block.kind) {
        case 'paragraph':
          return {
            kind: block.kind,
            level: 0,
            label: '',
            spans: this.spans(block.content),
            running: block.running,
          };
        case 'heading':
        case 'listItem': {
          const label = clean(block.label ?? '');
          return { kind: block.kind, level: block.level, label, spans: this.spans(block.content) };
        }
        case 'table': {
          const rows = block.rows.map((row) => row.map((cell) => this.units(cell.blocks)));
          return rows.some((row) => row.length > 0) ? { ...block, rows } : [];
        }
        case 'sheet':
        case 'page':
          return this.units(unfolded(block));
      }
    });
  }

  private spans(content: Inline[]): Span[] {
    const spans: Span[] = [];
    this.addSpans(content, undefined, spans);
    // Only now, because a letter and its accent may come in different runs.
    for (const span of spans) if (span.kind === 'text') span.text = clean(span.text);
    return spans.filter((span) => span.kind !== 'text' || span.text !== '');
  }

  private addSpans(content: Inline[], target: string | undefined, spans: Span[]): void {
    for (const inline of content) {
      switch (inline.kind) {
        case 'text': {
          const last = spans.at(-1);
          if (last?.kind === 'text' && last.target === target) last.text += inline.text;
          else spans.push({ kind: 'text', text: inline.text, target });
          break;
        }
        case 'lineBreak':
          spans.push(inline);
          break;
        case 'link':
          this.addSpans(inline.content, safeTarget(inline.target), spans);
          break;
        case 'note':
          spans.push({ kind: 'note', number: this.notesBefore + this.noteBlocks.push(inline.blocks) });
          break;
        case 'picture': {
          const description = clean(inline.description).trim();
          if (description !== '') spans.push({ kind: 'picture', description });
          break;
        }
      }
    }
  }
}

function clean(text: string): string {
  return cleanCharacters(text).replace(loneSurrogates, '\ufffd');
}

export function cleanMetadata(metadata: Metadata): Metadata {
  const entries = Object.entries(metadata).map(([name, value]) => {
    return [name, typeof value === 'string' ? clean(value) : value];
  });
  return Object.fromEntries(entries);
}

function safeTarget(target: string): string | undefined {
  const address = clean(target).trim();
  return safeScheme.test(address) ? address.replace(unsafeInAddress, encodeURIComponent) : undefined;
}

/** Whether a unit shows nothing at all. */
export function isBlank(unit: Unit): boolean {
  if (unit.kind === 'table' || unit.label !== '') return false;
  return unit.spans.every((span) => span.kind === 'lineBreak' || (span.kind === 'text' && !span.text.trim()));
}

function withoutBlankEnds(units: Unit[]): Unit[] {
  const shows = (unit: Unit): boolean => !isBlank(unit);
  return units.slice(Math.max(units.findIndex(shows), 0), units.findLastIndex(shows) + 1);
}

/** Word puts a space or a tab between a note's mark and its text. */
function withTrimmedStart(units: Unit[]): Unit[] {
  const first = units[0]?.kind === 'paragraph' ? units[0].spans[0] : undefined;
  if (first?.kind === 'text') first.text = first.text.trimStart();
  return units;
}

/** The passages of `units` in reading order, those in tables too, for places that can hold no table. */
export function passagesOf(units: Unit[]): Passage[] {
  return units.flatMap((unit) => (unit.kind === 'table' ? passagesOf(unit.rows.flat(2)) : unit));
}

/** A passage's spans with its label in front, for forms that cannot show the label by other means. */
export function labelledSpans({ label, spans }: Passage): Span[] {
  return label === '' ? spans : [{ kind: 'text', text: `${label} ` }, ...spans];
}

export function columnCountOf({ rows }: Grid): number {
  return rows.reduce((widest, row) => Math.max(widest, row.length), 0);
}

export function plainPassage(text: string, headingLevel = 0): Passage {
  const kind = headingLevel > 0 ? 'heading' : 'paragraph';
  return { kind, level: headingLevel, label: '', spans: [{ kind: 'text', text: clean(text) }] };
}

/** A section for forms that cannot show by other means where a sheet or a speaker's notes begin. */
export function labelledUnits({ sheet, units, speakerNotes }: Section): Unit[] {
  const name = sheet === undefined ? [] : [plainPassage(sheet, 1)];
  return [name, units, speakerNotes.length > 0 ? [plainPassage('[notes]'), ...speakerNotes] : []].flat();
}
