// A workbook stream: the globals, then a substream for each sheet (§2.1.7.20).
import { corrupt, partial, unsupportedFormat, type Warning } from '../../document/errors.js';
import { documentOf, type Sheet } from '../../document/model.js';
import type { Extraction, InnerFile, Input, Reading } from '../extractor.js';
import { readBlipStore } from '../office/drawings/office-art-pictures.js';
import { recordsIn } from '../office/drawings/office-art.js';
import { SheetRows } from '../office/sheets/rows.js';
import { summaryOf } from '../office/metadata/summary-information.js';
import { Globals } from './globals.js';
import { workbookStreams } from './index.js';
import { embeddedObjectsOf, nameAt } from './objects.js';
import { Records, recordType } from './records.js';
import { readSubstream, SheetReader, substreamKind, substreamKindOf, type Workbook } from './sheet.js';
import { Mentions } from '../office/metadata/mentions.js';

/** Before Excel 5 a file is one sheet, which has no name. */
const onlySheetName = 'Sheet1';
const headUserOffset = 32;

export async function readXls(input: Input, reading: Reading): Promise<Extraction> {
  const root = input.peekStorage();
  const stream = root
    ? workbookStreams.map((name) => root.stream(name)).find((each) => each?.length)
    : input.bytes();
  const records = new Records(await decrypted(stream ?? Buffer.alloc(0), reading));
  const isEncrypted = records.stream !== stream;
  if (!records.next() || !records.isBof) throw corrupt('the start of its workbook is missing');
  const kind = substreamKindOf(records);
  if (kind === substreamKind.excel4Workbook) throw unsupportedFormat('a workbook of Excel 4');

  const warnings: Warning[] = [];
  const globals = new Globals(versionOf(records));
  const hasGlobals = kind === substreamKind.globals;
  if (!hasGlobals) records.seek(0);
  else if (!readSubstream(records, () => globals.read(records))) {
    warnings.push(partial('what the sheets share cannot be read in full'));
  }
  const embedded = embeddedObjectsOf(root);
  const workbook = {
    records,
    globals,
    reading,
    embedded,
    pictures: picturesOf(globals),
    rows: new SheetRows(),
    mentions: new Mentions(),
  };
  const body = readSheets(workbook, warnings);
  if (body.length === 0) throw corrupt('none of its sheets can be read');
  reading.attach(embedded.values());
  const revisions = root?.alone().stream('Revision Log');
  if (revisions && !isEncrypted) addChangeAuthors(new Records(revisions), workbook.mentions);
  // A cut may have taken a whole embedded object, of which nothing else then tells.
  if (root?.damaged && warnings.length === 0) warnings.push(partial('a part of the file is missing'));
  const document = documentOf({ metadata: summaryOf(root), body, mentions: workbook.mentions.all });
  return { document, warnings, engine: 'native' };
}

/** Each user's changes to a shared workbook begin with a head (§2.4.226). */
function addChangeAuthors(records: Records, mentions: Mentions): void {
  while (records.next())
    if (records.type === recordType.rrdHead)
      mentions.add('change author', nameAt(records.data, headUserOffset));
}

async function decrypted(stream: Buffer, { passwords }: Reading): Promise<Buffer> {
  const records = new Records(stream);
  while (records.next() && records.type !== recordType.eof && records.type !== recordType.font) {
    if (records.type === recordType.filePass)
      return (await import('./encryption.js')).decryptStream(records, passwords);
  }
  return stream;
}

/** The BIFF version. From Excel 5 on, the BOF states it. */
function versionOf(bof: Records): number {
  if (bof.type === recordType.bof) return bof.data.readUInt16LE(0) >= 0x0600 ? 8 : 5;
  if (bof.type === recordType.bof2) return 2;
  return bof.type === recordType.bof3 ? 3 : 4;
}

function picturesOf({ drawingGroup }: Globals): (InnerFile | undefined)[] {
  const [container] = recordsIn(Buffer.concat(drawingGroup));
  return container ? readBlipStore(container.body) : [];
}

function readSheets(workbook: Workbook, warnings: Warning[]): Sheet[] {
  const { records, globals } = workbook;
  const entries = globals.sheets.length > 0 ? globals.sheets : [{ name: onlySheetName, offset: records.end }];
  const firstOffset = records.end;
  const seen = new Set<number>();
  const isAtNewSheet = (offset: number): boolean => {
    records.seek(offset);
    if (offset < firstOffset || seen.has(offset) || !records.next() || !records.isBof) return false;
    seen.add(offset);
    return true;
  };

  const sheets: Sheet[] = [];
  for (const { name, offset } of entries) {
    // Where a sheet's stated place is wrong, it most likely follows the one before it.
    const followingOffset = records.end;
    const reader =
      isAtNewSheet(offset) || isAtNewSheet(followingOffset) ? new SheetReader(workbook) : undefined;
    if (reader) sheets.push(reader.readSheet(name));
    if (!reader?.isWhole) warnings.push(partial(`the sheet "${name}" cannot be read in full`));
  }
  return sheets;
}
