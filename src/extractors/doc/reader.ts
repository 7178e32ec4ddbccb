// Reads each part of a Word binary file, and puts the stories together.
import type { Block, Metadata, TextDocument } from '../../document/model.js';
import type { Extraction, ExtractOptions } from '../extractor.js';
import { CompoundFile } from '../shared/compound-file.js';
import type { Storage } from '../shared/compound-file.js';
import { DamageLog } from './damage.js';
import { DrawingLayer } from './drawings.js';
import type { Range } from './fib.js';
import { Fonts } from './fonts.js';
import { Formatting } from './formatting.js';
import { Labeller } from './labels.js';
import type { Numbering } from './labels.js';
import { readLists } from './lists.js';
import { readNotes, withPlainNoteMarks } from './notes.js';
import type { Note } from './notes.js';
import { readPieces, readText } from './pieces.js';
import { readHeaderRanges, readSectionMarks } from './sections.js';
import { readStory } from './story.js';
import type { StoryContext } from './story.js';
import { openWordFile } from './streams.js';
import { readSummary } from './summary.js';

export async function readDoc(bytes: Buffer, options: ExtractOptions): Promise<Extraction> {
  const container = new CompoundFile(bytes);
  const file = await openWordFile(container.root, options.passwords);
  const damage = new DamageLog();
  if (container.damaged) damage.note('a stream is cut short');

  const pieces = readPieces(file, damage);
  const text = readText(file, pieces, damage);
  const formatting = new Formatting(file, pieces, damage);
  const notes = (['footnotes', 'endnotes'] as const).flatMap(
    (name) =>
      damage.attempt(`the table of ${name}`, () => readNotes(file, name)) ?? [unplaced(file.stories[name])],
  );
  const context: StoryContext = {
    file,
    text: withPlainNoteMarks(text, notes, formatting),
    formatting,
    fonts: new Fonts(file, damage),
    sectionMarks: damage.attempt('the sections', () => readSectionMarks(file)) ?? new Set(),
    notes: new Map(notes.map((note, index) => [note.reference < 0 ? -1 - index : note.reference, note])),
    equationOf: () => undefined,
    showHidden: options.hidden,
    damage,
  };
  const document = { metadata: readMetadata(container.root), ...readStories(context) };
  return { document, warnings: damage.warnings, engine: 'native' };
}

/** Text whose table is lost is still text: the whole story becomes one note. */
function unplaced(story: Range): Note {
  return { ...story, reference: -1 };
}

function readStories(context: StoryContext): Omit<TextDocument, 'metadata'> {
  const { file, fonts, damage } = context;
  const numbering: Numbering = {
    lists: damage.attempt('the numbering of lists', () => readLists(file)) ?? [],
    fonts,
    anldCharacterBytes: file.fib.isWord6 && !file.fib.fExtChar ? 1 : 2,
  };
  const read = (range: Range, drawings?: DrawingLayer): Block[] =>
    readStory(context, range, new Labeller(numbering), drawings);

  const drawings = new DrawingLayer(file, 'main', damage);
  const body = read(file.stories.main, drawings);
  // What has lost its anchor or its reference follows the body.
  const strayBoxes = drawings.leftOver().flatMap((range) => read(range));
  const strayNotes = [...context.notes.values()].map((range): Block => ({
    kind: 'paragraph',
    content: [{ kind: 'note', blocks: read(range) }],
  }));

  const headerDrawings = new DrawingLayer(file, 'headers', damage);
  const ranges = damage.attempt('the table of headers', () => readHeaderRanges(file));
  const headers = (ranges?.headers ?? [file.stories.headers]).map((range) => read(range, headerDrawings));
  const footers = (ranges?.footers ?? []).map((range) => read(range, headerDrawings));
  const strayHeaderBoxes = headerDrawings.leftOver().map((range) => read(range));

  const comments = damage.attempt('the table of comments', () => readNotes(file, 'comments'));
  return {
    headers: headers.concat(strayHeaderBoxes),
    body: body.concat(strayBoxes, strayNotes),
    comments: (comments ?? [unplaced(file.stories.comments)])
      .filter(({ reference }) => !isDeleted(context, reference))
      .map((range) => read(range)),
    footers,
  };
}

function isDeleted({ text, formatting }: StoryContext, position: number): boolean {
  return position >= 0 && position < text.length && formatting.runAt(position, 0).properties.deleted;
}

function readMetadata(root: Storage): Metadata {
  try {
    const stream = root.stream('\x05SummaryInformation');
    return stream ? readSummary(stream) : {};
  } catch {
    // No text depends on it.
    return {};
  }
}
