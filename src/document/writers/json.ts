import type { TextDocument } from '../model.js';
import type { ReadSource } from '../read-source.js';
import type {
  JsonBlock,
  JsonContent,
  JsonDocument,
  JsonPart,
  JsonPassage,
  JsonPlace,
  JsonStory,
} from './json-shape.js';
import {
  isBlank,
  outlineOf,
  plainPassage,
  type Section,
  type Unit,
  type Passage,
  type Span,
} from './outline.js';

const shapeVersion: JsonDocument['version'] = 1;

/** Parts are written as they are read, so `parts` comes before the warnings, to which they add. */
export async function* jsonPieces(source: ReadSource): AsyncGenerator<string> {
  const { document, format, engine } = source;
  const head = JSON.stringify({ version: shapeVersion, format, engine, ...documentFields(document) });
  yield head.slice(0, -1);
  let partCount = 0;
  for await (const { name, read } of source.parts) {
    const part: JsonPart = {
      part: name,
      format: read?.format,
      engine: read?.engine,
      ...(read && documentFields(read.document)),
    };
    yield (partCount++ === 0 ? ',"parts":[' : ',') + JSON.stringify(part);
  }
  yield `${partCount > 0 ? ']' : ''},"warnings":${JSON.stringify(source.warnings)}}\n`;
}

function documentFields(document: TextDocument): JsonContent {
  const { metadata, headers, sections, notes, footers } = outlineOf(document);
  return {
    metadata,
    headers: headers.map(storyOf),
    blocks: sections.flatMap(sectionBlocks),
    notes: notes.map((units, index) => ({ number: index + 1, ...storyOf(units) })),
    comments: sections.flatMap(({ page, sheet, comments }) =>
      comments.map((units) => ({ page, sheet, ...storyOf(units) })),
    ),
    footers: footers.map(storyOf),
  };
}

function sectionBlocks({ page, sheet, units, speakerNotes }: Section): JsonBlock[] {
  const name = sheet === undefined ? [] : [plainPassage(sheet, 1)];
  return [
    blocksOf([...name, ...units], { page, sheet }),
    blocksOf(speakerNotes, { page, role: 'notes' }),
  ].flat();
}

function storyOf(units: Unit[]): JsonStory {
  return { blocks: blocksOf(units) };
}

/** Fields that are `undefined` are left out of the JSON. */
function blocksOf(units: Unit[], place: JsonPlace = {}): JsonBlock[] {
  const shown = units.filter((unit) => !isBlank(unit));
  return shown.map((unit) => {
    if (unit.kind === 'table')
      return {
        kind: unit.kind,
        ...place,
        continues: unit.continues,
        rows: unit.rows.map((row) => row.map(storyOf)),
      };
    return { kind: unit.kind, ...place, ...passageFields(unit) };
  });
}

function passageFields({ kind, level, label, spans, running }: Passage): Omit<JsonPassage, 'kind'> {
  const texts = spans.filter((span) => span.kind === 'text');
  const links = texts.flatMap(({ text, target }) => (target === undefined ? [] : { text, target }));
  const notes = spans.filter((span) => span.kind === 'note');
  const pictures = spans.filter((span) => span.kind === 'picture');
  return {
    level: kind === 'paragraph' ? undefined : level,
    label: label || undefined,
    ...(running && { role: running }),
    text: spans.map(textOf).join(''),
    links: unlessEmpty(links),
    notes: unlessEmpty(notes.map(({ number }) => number)),
    pictures: unlessEmpty(pictures.map(({ description }) => ({ description }))),
  };
}

function textOf(span: Span): string {
  switch (span.kind) {
    case 'text':
      return span.text;
    case 'lineBreak':
      return '\n';
    case 'note':
      return `[${span.number}]`;
    case 'picture':
      return '';
  }
}

function unlessEmpty<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}
