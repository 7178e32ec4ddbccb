// What lies on top of a sheet's cells: text boxes, comments, pictures, charts and embedded objects.
import type { Block } from '../../document/model.js';
import type { Storage } from '../containers/compound-file.js';
import type { Attachment, InnerFile, Reading, Shown } from '../extractor.js';
import { bmpOfDib } from '../office/drawings/bitmaps.js';
import { artRecordType, recordsIn, shapesIn, type Shape } from '../office/drawings/office-art.js';
import { lineBlocks, type CellComment } from '../office/sheets/margins.js';
import type { Globals } from './globals.js';
import { Fields, recordType, type Records } from './records.js';
import { mailLinkIn, type Mentions } from '../office/metadata/mentions.js';

/** What the objects of all sheets draw on. */
export interface ObjectSources {
  globals: Globals;
  reading: Reading;
  mentions: Mentions;
  pictures: (InnerFile | undefined)[];
  /** The embedded objects that no sheet has shown yet, by the names of their storages. */
  embedded: Map<string, Attachment<Storage>>;
}

interface SheetObject {
  text: string;
  /** Of a chart, or of a picture of Excel 95. */
  blocks?: Block[];
  embedding?: Embedding;
}

interface Embedding {
  storageName: string;
  isIcon: boolean;
  isControl: boolean;
}

/** Kinds of object (§2.5.143). */
const objectKind = { textBox: 0x06, button: 0x07, picture: 0x08, comment: 0x19 };
/** Fields of an Obj record (§2.4.181). */
const ftPioGrbit = 0x08;
const ftPictFmla = 0x09;
const fIcon = 0x08;
const fCtl = 0x10;
const noteAuthorOffset = 8;
/** The row of a Note record that continues the one before it, up to Excel 95. */
const continuedNote = 0xffff;
/** Up to Excel 95, a picture is an ImData record: its clipboard format, its system and its length, then its bytes. */
const pictureFormat = { metafile: 2, bitmap: 9 };
const imDataHeadBytes = 8;
/** The mapping mode and size that the clipboard puts before a metafile. */
const metafileHeadBytes = 8;

export function embeddedObjectsOf(root: Storage | undefined): Map<string, Attachment<Storage>> {
  const objects = new Map<string, Attachment<Storage>>();
  for (const name of root?.names() ?? []) {
    const storage = name.startsWith('mbd') ? root?.storage(name) : undefined;
    if (storage) objects.set(name, { name: name.toUpperCase(), open: () => storage });
  }
  return objects;
}

/** A name after its length in two bytes, or as much of it as the record has: no text depends on it. */
export function nameAt(data: Buffer, offset: number): string | undefined {
  if (offset + 3 > data.length) return undefined;
  const isWide = data[offset + 2]! & 1;
  const start = offset + 3;
  return data.toString(
    isWide ? 'utf16le' : 'latin1',
    start,
    start + data.readUInt16LE(offset) * (1 + isWide),
  );
}

export class SheetObjects {
  readonly comments: CellComment[] = [];
  private readonly objects: SheetObject[] = [];
  private readonly commentsById = new Map<number, SheetObject>();
  /** One drawing container runs through many records, with the objects' own records in between. */
  private readonly drawing: Buffer[] = [];
  private readonly shownPictures = new Set<InnerFile>();

  constructor(private readonly sources: ObjectSources) {}

  /** Reads the current record, if it is one of these. */
  read(records: Records): void {
    const isOld = this.sources.globals.version < 8;
    switch (records.type) {
      case recordType.msoDrawing:
        this.drawing.push(records.data);
        return;
      case recordType.continue:
        // Excel goes on with a long drawing in these. Before the drawing, they belong to the printer's settings.
        if (this.drawing.length > 0) this.drawing.push(records.data);
        return;
      case recordType.obj:
        return isOld ? this.readOldObject(Buffer.concat(records.continued())) : this.readObject(records.data);
      case recordType.imData:
        return this.readOldPicture(Buffer.concat(records.continued()));
      case recordType.txO:
        return this.readText(new Fields(records.continued()));
      case recordType.hLink:
        return this.sources.mentions.addLink(mailLinkIn(records.data));
      case recordType.note:
        return isOld ? this.readOldNote(records.data) : this.readNote(records.data);
    }
  }

  /** A chart's records follow its object. */
  addChart(blocks: Block[]): void {
    const last = this.objects.at(-1);
    if (last && !last.blocks) last.blocks = blocks;
    else this.objects.push({ text: '', blocks });
  }

  blocks(): Block[] {
    // Each shape with client data has an Obj record, in the same order.
    const shapes = this.shapes().filter(({ records }) =>
      records.some(({ type }) => type === artRecordType.clientData),
    );
    const count = Math.max(shapes.length, this.objects.length);
    return Array.from({ length: count }, (_, index) =>
      this.blocksOf(this.objects[index], shapes[index]),
    ).flat();
  }

  private shapes(): Shape[] {
    return recordsIn(Buffer.concat(this.drawing))
      .filter(({ type }) => type === artRecordType.drawing)
      .flatMap(({ body }) => recordsIn(body).flatMap(shapesIn));
  }

  private blocksOf(object: SheetObject | undefined, shape: Shape | undefined): Block[] {
    this.sources.mentions.addLink(shape?.mailLink);
    const shown = this.shownOf(object?.embedding, shape);
    return [
      lineBlocks(object?.text ?? ''),
      lineBlocks(shape?.wordArt ?? ''),
      object?.blocks ?? [],
      shown ? this.show(shown) : [],
    ].flat();
  }

  private show(shown: Shown): Block[] {
    return [{ kind: 'paragraph', content: [this.sources.reading.show(shown)] }];
  }

  private shownOf(embedding: Embedding | undefined, shape: Shape | undefined): Shown | undefined {
    const { pictures, embedded } = this.sources;
    const picture = shape && pictures[shape.pictureNumber - 1];
    const description = shape?.description;
    const object = embedding && embedded.get(embedding.storageName);
    if (object) embedded.delete(embedding.storageName);
    if (embedding?.isIcon) return object && { icon: object };
    if (object && !embedding.isControl) return { description, object, picture };
    // A sheet may show one picture in each of its rows.
    if (!picture || this.shownPictures.has(picture)) return undefined;
    this.shownPictures.add(picture);
    return { description, picture };
  }

  private readObject(data: Buffer): void {
    const kind = data.readUInt16LE(4);
    const object: SheetObject = { text: '' };
    this.objects.push(object);
    if (kind === objectKind.comment) this.commentsById.set(data.readUInt16LE(6), object);
    if (kind === objectKind.picture) object.embedding = embeddingOf(data);
  }

  /** §2.4.329. The text begins a Continue record, and its formatting runs another. */
  private readText(fields: Fields): void {
    const length = fields.skip(10).integer(2);
    const runBytes = fields.integer(2);
    const rest = new Fields([Buffer.alloc(0), ...fields.laterPieces()]);
    const object = this.objects.at(-1);
    if (length > 0 && object) {
      object.text = rest.unicode(length);
      if (!rest.isAtEnd) rest.bytes(runBytes);
    }
    for (const piece of rest.laterPieces()) this.drawing.push(piece);
  }

  /** Makes a comment of what was read as a text box. */
  private readNote(data: Buffer): void {
    const object = this.commentsById.get(data.readUInt16LE(6));
    if (!object) return;
    this.comments.push({ row: data.readUInt16LE(0), column: data.readUInt16LE(2), text: object.text });
    object.text = '';
    this.sources.mentions.add('comment author', nameAt(data, noteAuthorOffset));
  }

  private readOldNote(data: Buffer): void {
    const row = data.readUInt16LE(0);
    const text = this.sources.globals.decode(data.subarray(6, 6 + data.readUInt16LE(4)));
    const last = this.comments.at(-1);
    if (row === continuedNote && last) last.text += text;
    else this.comments.push({ row, column: data.readUInt16LE(2), text });
  }

  private readOldPicture(data: Buffer): void {
    const format = data.readUInt16LE(0);
    const content = data.subarray(imDataHeadBytes);
    if (format !== pictureFormat.metafile && format !== pictureFormat.bitmap) return;
    const open = (): Buffer =>
      format === pictureFormat.bitmap ? bmpOfDib(content) : content.subarray(metafileHeadBytes);
    this.objects.push({ text: '', blocks: this.show({ picture: { open } }) });
  }

  /** Up to Excel 95, a text box holds its text: after its fixed fields, its name and its macro, each of even length. */
  private readOldObject(data: Buffer): void {
    const kind = data.readUInt16LE(4);
    if (kind !== objectKind.textBox && kind !== objectKind.button) return;
    const { globals } = this.sources;
    const even = (count: number): number => count + (count & 1);
    const isExcel5 = globals.version === 5;
    const length = data.readUInt16LE(isExcel5 ? 44 : 40);
    const nameBytes = isExcel5 && data.readUInt16LE(30) > 0 ? even(1 + data.readUInt8(70)) : 0;
    const start = (isExcel5 ? 70 : 62) + nameBytes + even(data.readUInt16LE(26));
    this.objects.push({
      text: globals.decode(data.subarray(start, start + length)),
    });
  }
}

/** The number of the storage follows the formula that names the object's program (§2.5.150). */
function embeddingOf(data: Buffer): Embedding | undefined {
  let flags = 0;
  for (let at = 0; at + 6 <= data.length; at += 4 + data.readUInt16LE(at + 2)) {
    const field = data.readUInt16LE(at);
    if (field === ftPioGrbit) flags = data.readUInt16LE(at + 4);
    if (field !== ftPictFmla) continue;
    const numberAt = at + 6 + data.readUInt16LE(at + 4);
    if (numberAt + 4 > data.length) break;
    const storageName = `mbd${data.readUInt32LE(numberAt).toString(16).padStart(8, '0')}`;
    return { storageName, isIcon: (flags & fIcon) !== 0, isControl: (flags & fCtl) !== 0 };
  }
  return undefined;
}
