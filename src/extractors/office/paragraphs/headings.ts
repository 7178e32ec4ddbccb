// Which paragraphs of a word processor are headings.
import { bullet, type Block, type Inline } from '../../../document/model.js';

/** Three lines of print. Longer paragraphs in a heading's style are running text, such as the clauses of a contract. */
const maxHeadingLength = 240;

/** Word has nine levels, counted from 0, and the tenth is body text. */
export function headingLevelOf(outlineLevel: number | undefined): number | undefined {
  return outlineLevel !== undefined && outlineLevel >= 0 && outlineLevel < 9 ? outlineLevel + 1 : undefined;
}

/**
 * Built-in styles keep their English names in every language. A title is a heading of the top level. Gives 0 for
 * a subtitle, which is no heading though its style is often based on the title's.
 */
export function headingLevelOfStyle(name: string): number | undefined {
  if (name.toLowerCase() === 'subtitle') return 0;
  const [isHeading, level = '1'] = /^(?:heading ?([1-9])|title)$/i.exec(name) ?? [];
  return isHeading ? Number(level) : undefined;
}

/** People also choose a heading's style for its font or its numbers, on paragraphs that head nothing. */
export function blockInHeadingStyle(level: number, label: string | undefined, content: Inline[]): Block {
  if (label !== bullet && lengthOf(content) <= maxHeadingLength)
    return label ? { kind: 'heading', level, label, content } : { kind: 'heading', level, content };
  return label ? { kind: 'listItem', level: 1, label, content } : { kind: 'paragraph', content };
}

function lengthOf(content: Inline[]): number {
  let length = 0;
  for (const inline of content) {
    if (inline.kind === 'text') length += inline.text.length;
    else if (inline.kind === 'link') length += lengthOf(inline.content);
  }
  return length;
}
