// Title, author and dates, from the SummaryInformation property set ([MS-OLEPS], §2.21 and §2.25.1).
import type { Metadata } from '../../../document/model.js';
import { codePages, decodeCodePage } from '../../../document/encodings/code-pages.js';
import { metadataOf } from '../../../document/metadata.js';
import type { Storage } from '../../containers/compound-file.js';
import { dateOfFileTime } from './file-time.js';

const ids = {
  codePage: 1,
  title: 2,
  subject: 3,
  author: 4,
  keywords: 5,
  description: 6,
  lastAuthor: 8,
  revision: 9,
  created: 12,
  modified: 13,
  pageCount: 14,
  generator: 18,
};
const types = { integer: 0x02, longInteger: 0x03, string: 0x1e, wideString: 0x1f, fileTime: 0x40 };
const firstSetOffset = 44;

export function summaryOf(root: Storage | undefined): Metadata {
  try {
    const stream = root?.stream('\x05SummaryInformation');
    return stream ? readSummary(stream) : {};
  } catch {
    // No text depends on it.
    return {};
  }
}

function readSummary(stream: Buffer): Metadata {
  // It may be empty, damaged or encrypted, and no text depends on it.
  if (stream.length < firstSetOffset + 4 || stream.readUInt32LE(firstSetOffset) + 8 > stream.length)
    return {};
  const set = stream.subarray(stream.readUInt32LE(firstSetOffset));
  const offsets = new Map<number, number>();
  const tableEnd = Math.min(8 + set.readUInt32LE(4) * 8, set.length);
  for (let entry = 8; entry + 8 <= tableEnd; entry += 8) {
    offsets.set(set.readUInt32LE(entry), set.readUInt32LE(entry + 4));
  }
  const valueOf = (id: number, type: number): Buffer | undefined => {
    const offset = offsets.get(id) ?? set.length;
    return offset + 8 <= set.length && set.readUInt16LE(offset) === type
      ? set.subarray(offset + 4)
      : undefined;
  };

  const codePage = valueOf(ids.codePage, types.integer)?.readUInt16LE(0) ?? codePages.western;
  const textOf = (id: number): string | undefined => {
    const narrow = valueOf(id, types.string);
    const wide = valueOf(id, types.wideString);
    const text = narrow
      ? decodeCodePage(narrow.subarray(4, 4 + narrow.readUInt32LE(0)), codePage)
      : wide?.toString('utf16le', 4, 4 + wide.readUInt32LE(0) * 2);
    return text?.split('\0', 1)[0];
  };
  const dateOf = (id: number): Date | undefined => dateOfFileTime(valueOf(id, types.fileTime));

  const metadata = metadataOf({
    title: textOf(ids.title),
    author: textOf(ids.author),
    subject: textOf(ids.subject),
    keywords: textOf(ids.keywords),
    description: textOf(ids.description),
    lastAuthor: textOf(ids.lastAuthor),
    revision: textOf(ids.revision),
    generator: textOf(ids.generator),
    created: dateOf(ids.created),
    modified: dateOf(ids.modified),
  });
  const pageCount = valueOf(ids.pageCount, types.longInteger)?.readInt32LE(0) ?? 0;
  if (pageCount > 0) metadata.statedPageCount = pageCount;
  return metadata;
}
