// What a document says of people outside its text.
import type { Block, Inline, Mention, TextDocument } from './model.js';

export interface Property {
  label: (typeof labels)[keyof typeof labels] | Mention['label'];
  value: string;
}

export interface PartProperties {
  /** Null for the source itself. */
  part: string | null;
  properties: Property[];
}

/** Raise when more is gathered, or the stored form changes. Mirrors then convert again. */
export const propertiesVersion = 1;

const labels = {
  author: 'author',
  lastAuthor: 'last author',
  title: 'title',
  subject: 'subject',
  keywords: 'keywords',
} as const;

/** A longer value is no name or title, but data that some program has parked there. */
const maxValueLength = 10_000;

/** Each once. */
export function propertiesOf(document: TextDocument): Property[] {
  const found = new Map<string, Property>();
  const add = (label: Property['label'], stated: string | undefined): void => {
    const value = stated?.slice(0, maxValueLength).trim();
    if (value) found.set(`${label} ${value}`, { label, value });
  };
  for (const field of Object.keys(labels) as (keyof typeof labels)[])
    add(labels[field], document.metadata[field]);
  for (const { label, value } of document.mentions ?? [])
    add(label, label === 'mailto' ? addressIn(value) : value);
  const links = new MailLinks();
  for (const story of [...document.headers, document.body, ...document.comments, ...document.footers])
    links.visit(story);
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
      if ('content' in block) this.visitInlines(block.content);
      else if (block.kind === 'table') this.visitRows(block.rows);
      else for (const story of [block.blocks, ...block.comments]) this.visit(story);
      if (block.kind === 'page' && block.notes) this.visit(block.notes);
    }
  }

  /** A repeated row is one object many times over. */
  private visitRows(rows: { blocks: Block[] }[][]): void {
    for (const [index, row] of rows.entries())
      if (row !== rows[index - 1]) for (const cell of row) this.visit(cell.blocks);
  }

  private visitInlines(content: Inline[]): void {
    for (const inline of content) {
      if (inline.kind === 'note') this.visit(inline.blocks);
      if (inline.kind === 'link' && mailScheme.test(inline.target)) this.targets.add(inline.target);
    }
  }
}
