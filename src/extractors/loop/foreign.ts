// Names what a file is that no extractor takes.
import { corrupt, unsupportedFormat, type ConversionError } from '../../document/errors.js';
import { isCompoundFile, type Storage } from '../containers/compound-file.js';
import type { Input } from '../containers/input.js';
import { isLastVolume, readCentralDirectory } from '../containers/zip-directory.js';
import { isZipFile, type ZipArchive } from '../containers/zip.js';
import {
  archiveVolume,
  foreignKinds,
  otherCompoundFile,
  otherZip,
  selfExtracting,
  unknownKind,
  wordLockFile,
  type ForeignKind,
} from './foreign-kinds.js';
import { hasArchiveAttached } from './self-extracting.js';

/** Parts of an office file. Where no extractor took the file, what would identify it is lost. */
const documentPart =
  /^(?:(?:word|xl|ppt)\/|mimetype$|content\.xml$|styles\.xml$|\[Content_Types\]\.xml$|_rels\/\.rels$)/i;

/** The note of who has a document open, which Word keeps beside it under a name that begins with `~$`. */
const ownerFileBytes = 162;

/** Throws `corrupt` where the file is too damaged to tell. */
export function foreignFileError(input: Input, name?: string): ConversionError {
  return refusalOf(kindOf(input, name));
}

export function refusalOf({ noun, advice, holdsNoText }: ForeignKind): ConversionError {
  const error = unsupportedFormat(noun, advice);
  error.holdsNoText = holdsNoText ?? false;
  return error;
}

/** Never throws: what is too damaged to tell is of an unknown kind. */
export function foreignKindOf(input: Input, name?: string): ForeignKind {
  try {
    return kindOf(input, name);
  } catch {
    return kindWith('name', [name ?? '']) ?? unknownKind;
  }
}

function kindOf(input: Input, name = ''): ForeignKind {
  const byName = kindWith('name', [name]);
  // A volume begins wherever the one before it ended, and so may begin like anything.
  if (byName === archiveVolume || isLastVolume(input)) return archiveVolume;
  if (input.head.toString('latin1', 0, 2) === 'MZ' && isSelfExtracting(input)) return selfExtracting;
  if (isCompoundFile(input.head)) return kindOfCompoundFile(input.storage()) ?? byName ?? otherCompoundFile;
  if (isZipFile(input)) return kindOfZip(input.zip()) ?? otherZip;
  const kind = kindWith('start', [input.head.toString('latin1', 0, 512)]) ?? byName;
  if (kind) return kind;
  if (isBlank(input.head) && isBlank(input.bytes())) throw corrupt('it holds nothing but zero bytes');
  const isLockFile = input.size === ownerFileBytes && (name === '' || name.includes('~$'));
  return isLockFile ? wordLockFile : unknownKind;
}

/** Programs in Java and Python carry their code in a ZIP file too. */
function isSelfExtracting(input: Input): boolean {
  const entries = readCentralDirectory(input);
  if (!entries) return hasArchiveAttached(input);
  return !entries.some(({ name }) => /\.(?:class|pyc)$|^__main__\.py$/.test(name));
}

function isBlank(bytes: Buffer): boolean {
  return bytes.every((byte) => byte === 0);
}

function kindWith(
  sign: 'start' | 'stream' | 'mimetype' | 'entry' | 'name',
  texts: string[],
): ForeignKind | undefined {
  return foreignKinds.find((kind) => kind[sign] && texts.some((text) => kind[sign]?.test(text)));
}

function kindOfCompoundFile(root: Storage): ForeignKind | undefined {
  const names = root.names();
  const kind = kindWith('stream', names);
  if (kind) return kind;
  if (root.damaged || names.length === 0) throw corrupt('its directory of streams is incomplete');
  if (names.some((name) => /^(?:[01]table|encryptioninfo)$/.test(name)))
    throw corrupt('its main stream is missing');
  return undefined;
}

function kindOfZip(zip: ZipArchive): ForeignKind | undefined {
  const mediaType = zip.read('mimetype')?.bytes.toString('latin1', 0, 100) ?? '';
  const kind = kindWith('mimetype', [mediaType]) ?? kindWith('entry', zip.names);
  if (kind) return kind;
  if (zip.recovered) throw corrupt('its ZIP directory is missing, and no document is among what is left');
  if (zip.names.some((name) => documentPart.test(name))) throw corrupt('its main part is missing');
  return undefined;
}
