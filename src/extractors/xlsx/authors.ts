// The authors of a workbook's comments and tracked changes.
import type { Mentions } from '../office/metadata/mentions.js';
import type { Workbook } from './dialect.js';

/** The parts that list people, by their type, and the attribute that holds the name. */
const lists = [
  { type: 'person', attribute: 'displayName', label: 'comment author' },
  { type: 'revisionHeaders', attribute: 'userName', label: 'change author' },
] as const;

export function addListedAuthors(mainPart: string, { parts, mentions }: Workbook): void {
  for (const { type, attribute, label } of lists) {
    parts.readXml(parts.partsByType(mainPart, type)[0], undefined, (xml) => {
      while (xml.nextChild(1)) mentions.add(label, xml.attribute(attribute));
    });
  }
}

/** A note that only repeats a thread has the thread's id for its author. */
export function addNoteAuthor(name: string, mentions: Mentions): void {
  if (!name.startsWith('tc={')) mentions.add('comment author', name);
}
