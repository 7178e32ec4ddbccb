import { formatNames, formats } from '../../document/formats.js';
import { isStatedAs } from '../../document/stated.js';
import type { Input, Stated } from '../extractor.js';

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

export function isPlainZip(input: Input, stated: Stated): boolean {
  const zip = input.peekZip();
  if (!zip || zip.listed.length === 0 || isPackage(zip.names)) return false;
  // What is left of a document may be only its pictures.
  return (
    !zip.recovered ||
    !formatNames.some((format) => formats[format].group !== 'archives' && isStatedAs(format, stated))
  );
}

export function isPackage(names: string[]): boolean {
  const isJavaProgram =
    names.includes('META-INF/MANIFEST.MF') && names.some((name) => /\.(?:class|dex)$/.test(name));
  const isOpenDocument = names.includes('content.xml') && names.includes('styles.xml');
  return isJavaProgram || isOpenDocument || names.some((name) => packageEntry.test(name));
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
