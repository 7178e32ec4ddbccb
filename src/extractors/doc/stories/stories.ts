// Reads the tables of one document, and puts its stories together.
import type { Block, TextDocument } from '../../../document/model.js';
import type { List } from '../../office/numbering/numbering.js';
import { DrawingLayer } from '../drawings/drawings.js';
import type { Range, WordFile } from '../file/fib.js';
import { Fonts } from '../formatting/fonts.js';
import { Formatting } from '../formatting/formatting.js';
import { Labeller } from './labels.js';
import type { Numbering } from './labels.js';
import { readLists } from './lists.js';
import { readNotes, withPlainNoteMarks } from './notes.js';
import { readPieces, readText } from '../file/pieces.js';
import { readHeaderRanges, readSectionMarks } from './sections.js';
import { readStory, readTextBox } from './story.js';
import type { StoryContext } from './story.js';
import { Mentions } from '../../office/metadata/mentions.js';
import { addAuthors } from './authors.js';

type Stories = Omit<TextDocument, 'metadata'>;
type Surroundings = Pick<StoryContext, 'placeObject' | 'reading' | 'damage'>;

export function readStories(file: WordFile, surroundings: Surroundings): Stories {
  const context = contextOf(file, surroundings);
  const { fonts, damage, mentions } = context;
  addAuthors(file, fonts, mentions);
  let lists: (List | undefined)[] | undefined;
  const numbering: Numbering = {
    listOf(ilfo) {
      // Read on first use, because many documents define lists and have none.
      lists ??= damage.attempt('the numbering of lists', () => readLists(file)) ?? [];
      return lists[ilfo - 1];
    },
    fonts,
    anldCharacterBytes: file.fib.isWord6 && !file.fib.fExtChar ? 1 : 2,
  };
  const read = (range: Range, drawings?: DrawingLayer): Block[] =>
    readStory(context, range, new Labeller(numbering), drawings);
  const strayBoxesOf = (drawings: DrawingLayer): Block[] =>
    drawings.leftOver().flatMap((range) => readTextBox(context, range, new Labeller(numbering)));

  const drawings = new DrawingLayer(file, 'main', damage);
  const body = read(file.stories.main, drawings);
  const strayNotes = [...context.notes.values()].map((range): Block => ({
    kind: 'paragraph',
    content: [{ kind: 'note', blocks: read(range) }],
  }));

  const headerDrawings = new DrawingLayer(file, 'headers', damage);
  const ranges = damage.attempt('the table of headers', () => readHeaderRanges(file));
  const headers = (ranges?.headers ?? [file.stories.headers]).map((range) => read(range, headerDrawings));
  const footers = (ranges?.footers ?? []).map((range) => read(range, headerDrawings));
  const strayHeaderBoxes = strayBoxesOf(headerDrawings);
  if (strayHeaderBoxes.length > 0) headers.push(strayHeaderBoxes);

  return {
    headers,
    // What has lost its anchor or its reference follows the body.
    body: body.concat(strayBoxesOf(drawings), strayNotes),
    comments: readNotes(file, 'comments', damage)
      .filter(({ reference }) => !isDeleted(context, reference))
      .map((range) => read(range)),
    footers,
    mentions: mentions.all,
  };
}

function contextOf(file: WordFile, surroundings: Surroundings): StoryContext {
  const { placeObject, reading, damage } = surroundings;
  const pieces = readPieces(file, damage);
  const text = readText(file, pieces, damage);
  const formatting = new Formatting(file, pieces, damage);
  const notes = readNotes(file, 'footnotes', damage).concat(readNotes(file, 'endnotes', damage));
  return {
    placeObject,
    shapePictures: undefined,
    reading,
    damage,
    file,
    text: withPlainNoteMarks(text, notes, formatting),
    formatting,
    mentions: new Mentions(),
    fonts: new Fonts(file, damage),
    sectionMarks: damage.attempt('the sections', () => readSectionMarks(file)) ?? new Set(),
    notes: new Map(notes.map((note) => [note.reference, note])),
  };
}

function isDeleted({ text, formatting }: StoryContext, position: number): boolean {
  return position >= 0 && position < text.length && formatting.runAt(position, 0).properties.deleted;
}
