import { limits } from '../../document/limits.js';
import type { ByteSource } from '../containers/byte-source.js';
import { readCentralDirectory, scanLocalHeaders, type ZipEntry } from '../containers/zip-directory.js';
import { isZipFile } from '../containers/zip.js';
import type { Stated } from '../extractor.js';
import { isStatedAs } from '../../document/stated.js';

/**
 * Entries that only the package of one document has. Such a package is read by its own extractor, or else
 * is damaged or of a kind that none reads; as a heap of XML parts it would seem to have been searched.
 */
const packageEntry = new RegExp(
  [
    /^(?:\[Content_Types\]\.xml|_rels\/\.rels|docProps\/(?:app|core)\.xml)$/,
    /^(?:word|xl|ppt|visio)\/(?:document|styles|workbook|presentation|_rels\/[^/]+)\.(?:xml|bin|rels)$/,
    /^(?:mimetype|META-INF\/(?:manifest|container)\.xml|[^/]+\.fdseq)$/,
    /^(?:Index\/.+\.iwa|index\.apxl|buildVersionHistory\.plist)$/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);

const packageFormats = ['docx', 'xlsx', 'pptx', 'odt', 'ods', 'odp', 'epub'] as const;

export function isPlainZip(file: ByteSource, stated: Stated): boolean {
  try {
    if (!isZipFile(file)) return false;
    const { entries, isRecovered } = listZip(file);
    const names = entries.map(({ name }) => name);
    if (names.length === 0 || isPackage(names)) return false;
    // What is left of a document may be only its pictures.
    return !isRecovered || !packageFormats.some((format) => isStatedAs(format, stated));
  } catch {
    // It is past a limit, which whoever names the file reports.
    return false;
  }
}

function isPackage(names: string[]): boolean {
  const isJavaProgram =
    names.includes('META-INF/MANIFEST.MF') && names.some((name) => /\.(?:class|dex)$/.test(name));
  const isOpenDocument = names.includes('content.xml') && names.includes('styles.xml');
  return isJavaProgram || isOpenDocument || names.some((name) => packageEntry.test(name));
}

/** Without its directory the whole file must be searched for entries, so it is held to the limit of size. */
export function listZip(file: ByteSource): { entries: ZipEntry[]; isRecovered: boolean } {
  const listed = readCentralDirectory(file);
  if (listed) return { entries: listed, isRecovered: false };
  const entries = file.size > limits.maxDocumentBytes ? [] : scanLocalHeaders(file.read(0, file.size));
  return { entries, isRecovered: true };
}

export const tarBlockBytes = 512;
const checksumField = { start: 148, end: 156 };

/** The oldest tar files have no signature, but every header has a checksum (POSIX.1-2017, pax). */
export function isTarHeader(block: Buffer): boolean {
  if (block.length < tarBlockBytes) return false;
  const stated = /^ *([0-7]+)[ \0]/.exec(
    block.toString('latin1', checksumField.start, checksumField.end),
  )?.[1];
  if (stated === undefined) return false;
  let sum = 0;
  let highBytes = 0;
  for (let at = 0; at < tarBlockBytes; at++) {
    const byte = at >= checksumField.start && at < checksumField.end ? 0x20 : block[at]!;
    sum += byte;
    highBytes += byte >> 7;
  }
  // Some old programs add the bytes as signed.
  return [sum, sum - 256 * highBytes].includes(parseInt(stated, 8));
}
