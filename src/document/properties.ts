// What a document says of people outside its text.
import type { Block, Inline, Mention, TextDocument } from './model.js';

export interface Property {
  label: 'author' | 'last author' | 'title' | 'subject' | 'keywords' | Mention['label'];
  value: string;
}

export interface PartProperties {
  /** Null for the source itself. */
  part: string | null;
  properties: Property[];
}

/** Raise when more is gathered, or the stored form changes. Mirrors then convert again. */
export const propertiesVersion = 1;

/** A longer value is no name or title, but data that some program has parked there. */
const maxValueLength = 10_000;

/** Each once. */
export function propertiesOf(document: TextDocument): Property[] {
  const found = new Map<string, Property>();
  const add = (label: Property['label'], stated: string | undefined): void => {
    const value = stated?.slice(0, maxValueLength).trim();
    if (value) found.set(`${label} ${value}`, { label, value });
  };
  const { author, lastAuthor, title, subject, keywords } = document.metadata;
  add('author', author);
  add('last author', lastAuthor);
  add('title', title);
  add('subject', subject);
  add('keywords', keywords);
  for (const { label, value } of document.mentions ?? [])
    add(label, label === 'mailto' ? addressIn(value) : value);
  const links = new MailLinks();
  for (const story of document.headers) links.visit(story);
  links.visit(document.body);
  for (const story of document.comments) links.visit(story);
  for (const story of document.footers) links.visit(story);
  for (const target of links.targets) add('mailto', addressIn(target));
  return [...found.values()];
}

const mailScheme = /^\s*mailto:/i;

/** RFC 6068, §2. */
function addressIn(target: string): string {
  const [address = ''] = target.replace(mailScheme, '').split('?');
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

class MailLinks {
  readonly targets = new Set<string>();

  visit(blocks: Block[]): void {
    for (const block of blocks) {
      if (block.kind === 'table') {
        this.visitRows(block.rows);
      } else if (block.kind === 'page' || block.kind === 'sheet') {
        for (const story of [block.blocks, ...block.comments]) this.visit(story);
        if (block.kind === 'page' && block.notes) this.visit(block.notes);
      } else if (!isOnlyText(block.content)) {
        this.visitInlines(block.content);
      }
    }
  }

  /** A repeated row is one object many times over. */
  private visitRows(rows: { blocks: Block[] }[][]): void {
    let previous: unknown;
    for (const row of rows) {
      if (row !== previous) for (const cell of row) this.visit(cell.blocks);
      previous = row;
    }
  }

  private visitInlines(content: Inline[]): void {
    for (const inline of content) {
      if (inline.kind === 'note') this.visit(inline.blocks);
      if (inline.kind === 'link' && mailScheme.test(inline.target)) this.targets.add(inline.target);
    }
  }
}

function isOnlyText(content: Inline[]): boolean {
  return content.length === 0 || (content.length === 1 && content[0]!.kind === 'text');
}
