// Footnotes, endnotes (§17.11) and comments (§17.13.4).
import { partial } from '../../../document/errors.js';
import type { Block } from '../../../document/model.js';
import { ListCounters } from '../../office/numbering/numbering.js';
import type { XmlReader } from '../../markup/xml.js';
import type { WordDocument } from '../document.js';
import { attributeOf, integerOf } from '../formatting/properties.js';
import { Story } from '../content/story.js';

export type NoteKind = 'footnote' | 'endnote';
type Kind = NoteKind | 'comment';

export interface Annotation {
  /** Handed out at the reference, and filled when the part is read. */
  blocks: Block[];
  /** The author's own mark, which the note's text begins with again. */
  customMark?: string;
  isReferenced?: boolean;
  isRead?: boolean;
}

/** Parts are read after the body, and only if it refers to them: most hold nothing but separator lines. */
export class Annotations {
  /** In the order of their references. */
  readonly comments: Block[][] = [];
  private readonly byKind = new Map<Kind, Map<number | string, Annotation>>();
  private isPastBody = false;

  referToNote(kind: NoteKind, id: string | undefined): Annotation | undefined {
    const note = this.entry(kind, id);
    // A note that a note refers to again could contain itself.
    if (note.isReferenced && this.isPastBody) return undefined;
    note.isReferenced = true;
    return note;
  }

  addComment(id: string | undefined): void {
    const comment = this.entry('comment', id);
    if (!comment.isReferenced) this.comments.push(comment.blocks);
    comment.isReferenced = true;
  }

  readParts(document: WordDocument): void {
    this.isPastBody = true;
    // A kind that is first referred to from one of these parts joins the map while it is being walked.
    for (const kind of this.byKind.keys()) {
      const partName = document.partByType(`${kind}s`);
      document.parts.readXml(partName, `the ${kind}s`, (xml) =>
        this.readPart(document, kind, partName!, xml),
      );
    }
    for (const [kind, entries] of this.byKind) {
      const isComplete = [...entries.values()].every((entry) => entry.isRead);
      if (!isComplete) document.parts.warn(partial(`the ${kind}s cannot be read in full`));
    }
  }

  private readPart(document: WordDocument, kind: Kind, partName: string, xml: XmlReader): void {
    document.addMentions(partName, xml);
    const counters = new ListCounters();
    const { depth } = xml;
    while (xml.nextDescendant(depth)) {
      if (xml.name !== `w:${kind}`) continue;
      const entry = this.entry(kind, attributeOf(xml, 'w:id'));
      const story = new Story(document, partName, xml, counters);
      const mark = entry.customMark;
      if (mark) story.replaceNextText = (text) => withoutMark(text, mark);
      for (const block of story.read()) entry.blocks.push(block);
      entry.isRead = true;
    }
  }

  private entry(kind: Kind, id = ''): Annotation {
    const entries = this.byKind.get(kind) ?? new Map<number | string, Annotation>();
    this.byKind.set(kind, entries);
    const key = integerOf(id) ?? id;
    const entry = entries.get(key) ?? { blocks: [] };
    entries.set(key, entry);
    return entry;
  }
}

function withoutMark(text: string, mark: string): string {
  const start = text.trimStart();
  return start.split(/\s/, 1)[0] === mark ? start.slice(mark.length) : text;
}
