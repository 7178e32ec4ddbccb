// How Word and LibreOffice mark the notes, comments, headers and footers of a document that they save as HTML.
import type { XmlElement } from '../shared/xml-tree.js';
import type { Style } from './styles.js';

export type StoryKind = 'header' | 'footer' | 'comment' | 'note' | 'separator';

const noteId = /^(?:ftn|edn|sdfootnote|sdendnote)\d+$/;
const noteLink = /#(?:_((?:ftn|edn)\d+)|(sd(?:foot|end)note\d+)sym)$/;
/** The link from a note back to its reference, and both ends of the link to a comment. */
const markLink = /#(?:_(?:ftn|edn)ref\d+|sd(?:foot|end)note\d+anc|_mso(?:com|anchor)_\d+)$/;

/** Undefined for an element that is part of the text around it. */
export function storyKindOf(element: XmlElement, style: Style): StoryKind | undefined {
  if (element.name === 'comment') return 'comment';
  if (element.name !== 'div') return undefined;
  const { attributes } = element;
  const role = style.get('mso-element') ?? (attributes.get('title') ?? attributes.get('type'))?.toLowerCase();
  if (role === 'header' || role === 'footer') return role;
  if (/note-(?:separator|continuation)/.test(role ?? '')) return 'separator';
  if (attributes.get('class') === 'msocomtxt') return 'comment';
  return noteId.test(attributes.get('id') ?? '') ? 'note' : undefined;
}

/** The `id` of the note that a link refers to. */
export function noteIdOf(link: XmlElement): string | undefined {
  const [, ofWord, ofLibreOffice] = noteLink.exec(link.attributes.get('href') ?? '') ?? [];
  return ofWord ?? ofLibreOffice;
}

export function isMark(link: XmlElement): boolean {
  return markLink.test(link.attributes.get('href') ?? '');
}
