// The shapes of a slide, a master or a notes page (§2.5.13 and §2.7, and [MS-ODRAW] §2.2).
import { corrupt } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { paragraphOf, type Block, type Cell } from '../../document/model.js';
import { artRecordType, readShape, type ArtRecord, type Shape } from '../office/drawings/office-art.js';
import { groupOf, nowhere, type SlideShape } from '../office/slides/deck.js';
import type { Box } from '../office/slides/reading-order.js';
import { childrenOf, find, numberAt, recordType, taggedRecords } from './records.js';
import type { Resources } from './resources.js';
import { isTitle, readText, type TextSetting } from './text.js';

export interface PptShape extends SlideShape {
  /** A value of PlaceholderEnum (§2.13.21), or 0. */
  placeholder?: number;
}

export const marginPlaceholders = { date: 7, number: 8, footer: 9, header: 10 };

const masterUnitsPerPoint = 8;
const groupCoordinates = 0xf009;
const tertiaryPropertyTable = 0xf122;
const lineShapeType = 20;
const fDeleted = 0x8;
const fBackground = 0x400;
/** A property ([MS-ODRAW] §2.3). */
const tableProperties = 0x39f;
/** PowerPoint allows 75 rows and as many columns. */
const maxTableCells = 100_000;

export interface ShapeSource {
  resources: Resources;
  masterBullets: TextSetting['masterBullets'];
  /** The texts of placeholders, which are mostly kept apart from their slides, for the outline. */
  outlineTexts: ArtRecord[][];
  /** Of a master's shapes, the placeholders in the margins are read, or the background, or the rest that is no placeholder. */
  select?: 'margins' | 'background' | 'decoration';
}

/** `records` are those of the slide, master or notes page. */
export function readShapes(records: ArtRecord[], source: ShapeSource): PptShape[] {
  const drawing = childrenOf(find(childrenOf(find(records, recordType.drawing)), artRecordType.drawing));
  // The outermost group is the page itself.
  const members = drawing.flatMap((record) => (isGroup(record) ? childrenOf(record).slice(1) : record));
  return members.flatMap((record) => readMember(record, source, 0));
}

function isGroup({ type }: ArtRecord): boolean {
  return type === artRecordType.groupContainer;
}

function readMember(record: ArtRecord, source: ShapeSource, depth: number): PptShape[] {
  if (depth > limits.maxNesting) throw tooLarge('maxNesting');
  const [own, ...members] = isGroup(record) ? childrenOf(record) : [record];
  if (own?.type !== artRecordType.shapeContainer) return [];
  const shape = readShape(own.body);
  const flags = numberAt(find(shape.records, artRecordType.shape), 4);
  if (flags & fDeleted || (shape.isHidden && !source.resources.reading.hidden)) return [];
  if (source.select && Boolean(flags & fBackground) !== (source.select === 'background')) return [];
  if (!isGroup(record)) return readSingle(shape, source);

  const box = boxOf(shape);
  const read = (member: ArtRecord): PptShape[] => readMember(member, source, depth + 1);
  if (propertyOf(shape, tableProperties) & 1) {
    return [{ box, blocks: [tableOf(members.filter(isCell).flatMap(read))] }];
  }
  return [groupOf(members.flatMap(read), box, boxOfSides(find(shape.records, groupCoordinates)))];
}

function readSingle(shape: Shape, source: ShapeSource): PptShape[] {
  const { resources, masterBullets, select } = source;
  const data = childrenOf(find(shape.records, artRecordType.clientData));
  const textBox = childrenOf(find(shape.records, artRecordType.clientTextBox));
  const { pictureNumber } = shape;
  // An empty cell still has its place in a table.
  if (data.length + textBox.length + pictureNumber + shape.wordArt.length === 0)
    return [{ box: boxOf(shape), blocks: [] }];

  const placeholder =
    numberAt(find(data, recordType.placeholderAtom), 4, 1) ||
    numberAt(find(data, recordType.roundTripHeaderFooterAtom), 0, 1);
  const isMargin = Object.values(marginPlaceholders).includes(placeholder);
  if (select === 'margins' ? !isMargin : select && placeholder !== 0) return [];

  const reference = find(textBox, recordType.outlineTextRefAtom);
  const ownText = (reference && source.outlineTexts[numberAt(reference, 0)]) ?? textBox;
  const text = ownText.concat(taggedRecords(data));
  const objectId = numberAt(find(data, recordType.externalObjectRefAtom), 0);
  const blocks = resources
    .show(pictureNumber, objectId, shape.description)
    .concat(
      shape.wordArt === '' ? [] : shape.wordArt.split(/[\r\n]+/).map(paragraphOf),
      readText(text, { fonts: resources.fonts, linkTargets: resources.linkTargets, masterBullets }),
    );
  const role = isTitle(text) ? 'title' : undefined;
  return [{ box: boxOf(shape), blocks, placeholder, role: isMargin ? 'margin' : role }];
}

/** A simple property. Each takes six bytes: an identifier with two flags, and the value. */
function propertyOf({ records }: Shape, id: number): number {
  for (const table of records) {
    if (table.type !== artRecordType.propertyTable && table.type !== tertiaryPropertyTable) continue;
    for (let offset = 0; offset < Math.min(table.instance * 6, table.body.length); offset += 6) {
      if ((numberAt(table, offset, 2) & 0x3fff) === id) return numberAt(table, offset + 2);
    }
  }
  return 0;
}

/** A shape in a group has its place in the coordinates of that group. */
function boxOf({ records }: Shape): Box {
  const anchor = find(records, artRecordType.clientAnchor);
  if (!anchor) return boxOfSides(find(records, artRecordType.childAnchor));
  const [top = 0, left = 0, right = 0, bottom = 0] = sidesOf(anchor);
  return { left, top, width: right - left, height: bottom - top };
}

function boxOfSides(record: ArtRecord | undefined): Box {
  if (!record) return nowhere;
  const [left = 0, top = 0, right = 0, bottom = 0] = sidesOf(record);
  return { left, top, width: right - left, height: bottom - top };
}

/** Four numbers of two bytes each, or of four. */
function sidesOf({ body }: ArtRecord): number[] {
  if (body.length < 8) return [];
  const bytes = body.length < 16 ? 2 : 4;
  return [0, 1, 2, 3].map((index) => body.readIntLE(index * bytes, bytes) / masterUnitsPerPoint);
}

function isCell(member: ArtRecord): boolean {
  return find(childrenOf(member), artRecordType.shape)?.instance !== lineShapeType;
}

/** A table is a group of rectangles and lines, so its rows and columns are where rectangles begin. */
function tableOf(cells: SlideShape[]): Block {
  const indexOfEdges = (edges: number[]): Map<number, number> =>
    new Map([...new Set(edges)].sort((a, b) => a - b).map((edge, index) => [edge, index]));
  const rowIndexes = indexOfEdges(cells.map(({ box }) => box.top));
  const columnIndexes = indexOfEdges(cells.map(({ box }) => box.left));
  if (rowIndexes.size * columnIndexes.size > maxTableCells)
    throw corrupt('the cells of a table are not in line');
  const rows = Array.from(rowIndexes, () => Array.from(columnIndexes, (): Cell => ({ blocks: [] })));
  for (const { box, blocks } of cells) {
    const cell = rows[rowIndexes.get(box.top)!]![columnIndexes.get(box.left)!]!;
    cell.blocks = cell.blocks.concat(blocks);
  }
  return { kind: 'table', rows };
}
