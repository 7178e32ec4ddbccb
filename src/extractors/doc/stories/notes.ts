// Footnotes, endnotes and comments: where each is referred to, and where its text is (§2.3.2, §2.3.4, §2.3.5).
import type { DamageLog } from '../file/damage.js';
import type { PartName, Range, WordFile } from '../file/fib.js';
import type { Formatting } from '../formatting/formatting.js';
import { Plc } from '../file/plc.js';

export interface Note extends Range {
  /** The position of its mark in the main story. */
  reference: number;
}

type NoteStory = 'footnotes' | 'endnotes' | 'comments';

const parts: Record<NoteStory, { references: PartName; texts: PartName }> = {
  footnotes: { references: 'PlcffndRef', texts: 'PlcffndTxt' },
  endnotes: { references: 'PlcfendRef', texts: 'PlcfendTxt' },
  comments: { references: 'PlcfandRef', texts: 'PlcfandTxt' },
};

/** The most that Word takes for a mark of the author's own. */
const maxMarkLength = 10;
const frdBytes = 2;
const atrdBytes = { word6: 20, word97: 30 };

/** Where the tables are lost, the whole story is one note, with a reference that is in no story. */
export function readNotes(file: WordFile, name: NoteStory, damage: DamageLog): Note[] {
  const story = file.stories[name];
  if (story.end === story.start) return [];
  const notes = damage.attempt(`the table of ${name}`, () => divideIntoNotes(file, name));
  return notes ?? [{ ...story, reference: -1 - story.start }];
}

function divideIntoNotes(file: WordFile, name: NoteStory): Note[] {
  const story = file.stories[name];
  const commentBytes = file.fib.isWord6 ? atrdBytes.word6 : atrdBytes.word97;
  const references = new Plc(
    file.part(parts[name].references),
    name === 'comments' ? commentBytes : frdBytes,
  );
  const texts = new Plc(file.part(parts[name].texts), 0).divide(story);
  // A story without notes is at most the paragraph mark that closes it.
  if (story.end - story.start > 2 && (references.count === 0 || texts.length < references.count)) {
    throw new RangeError('The notes do not match their references');
  }
  return texts
    .slice(0, references.count)
    .map(({ start, end }, index) => ({ start, end, reference: references.position(index) }));
}

export const noteMark = '\x02';

/**
 * Gives every note the automatic mark. One that the author chose, such as `*`, is ordinary text at the
 * reference and again at the start of the note. Zeros take the place of what is left over.
 */
export function withPlainNoteMarks(text: string, notes: Note[], formatting: Formatting): string {
  const custom = notes.filter(({ reference }) => text.charAt(reference) >= ' ');
  if (custom.length === 0) return text;
  const units = Buffer.from(text, 'utf16le');
  for (const { reference, start, end } of custom) {
    const maxLength = Math.min(formatting.runAt(reference, 0).end - reference, end - start, maxMarkLength);
    let length = 0;
    while (
      length < maxLength &&
      text[reference + length] === text[start + length] &&
      text[start + length]! > ' '
    ) {
      units.writeUInt16LE(0, (reference + length) * 2);
      units.writeUInt16LE(0, (start + length++) * 2);
    }
    units.write(noteMark, reference * 2, 'utf16le');
  }
  return units.toString('utf16le');
}
