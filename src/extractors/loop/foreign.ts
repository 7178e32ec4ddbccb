// Names what a file is that no extractor takes.
import { corrupt, unsupportedFormat, type ConversionError } from '../../document/errors.js';
import { CompoundFile, isCompoundFile } from '../containers/compound-file.js';
import { isZip, ZipArchive } from '../containers/zip.js';
import {
  foreignKinds,
  otherCompoundFile,
  otherZip,
  unknownKind,
  wordLockFile,
  type ForeignKind,
} from './foreign-kinds.js';

/** Parts of an office file. Where no extractor took the file, what would identify it is lost. */
const documentPart =
  /^(?:(?:word|xl|ppt)\/|mimetype$|content\.xml$|styles\.xml$|\[Content_Types\]\.xml$|_rels\/\.rels$)/i;

/** The note of who has a document open, which Word keeps beside it under a name that begins with `~$`. */
const ownerFileBytes = 162;

/** Throws `corrupt` where the file is too damaged to tell. */
export function foreignFileError(bytes: Buffer, name?: string): ConversionError {
  return refusalOf(kindOf(bytes, name));
}

export function refusalOf({ noun, holdsNoText }: ForeignKind): ConversionError {
  const error = unsupportedFormat(noun);
  error.holdsNoText = holdsNoText ?? false;
  return error;
}

/** Never throws: what is too damaged to tell is of an unknown kind. */
export function foreignKindOf(bytes: Buffer, name?: string): ForeignKind {
  try {
    return kindOf(bytes, name);
  } catch {
    return kindWith('name', [name ?? '']) ?? unknownKind;
  }
}

function kindOf(bytes: Buffer, name = ''): ForeignKind {
  const byName = kindWith('name', [name]);
  if (isCompoundFile(bytes)) return kindOfCompoundFile(bytes) ?? byName ?? otherCompoundFile;
  if (isZip(bytes)) return kindOfZip(bytes) ?? otherZip;
  const kind = kindWith('start', [bytes.toString('latin1', 0, 512)]) ?? byName;
  if (kind) return kind;
  if (bytes.every((byte) => byte === 0)) throw corrupt('it holds nothing but zero bytes');
  const isLockFile = bytes.length === ownerFileBytes && (name === '' || name.includes('~$'));
  return isLockFile ? wordLockFile : unknownKind;
}

function kindWith(
  sign: 'start' | 'stream' | 'mimetype' | 'entry' | 'name',
  texts: string[],
): ForeignKind | undefined {
  return foreignKinds.find((kind) => kind[sign] && texts.some((text) => kind[sign]?.test(text)));
}

function kindOfCompoundFile(bytes: Buffer): ForeignKind | undefined {
  const file = new CompoundFile(bytes);
  const names = file.root.names();
  const kind = kindWith('stream', names);
  if (kind) return kind;
  if (file.damaged || names.length === 0) throw corrupt('its directory of streams is incomplete');
  if (names.some((name) => /^(?:[01]table|encryptioninfo)$/.test(name)))
    throw corrupt('its main stream is missing');
  return undefined;
}

function kindOfZip(bytes: Buffer): ForeignKind | undefined {
  const zip = new ZipArchive(bytes);
  const mediaType = zip.read('mimetype')?.bytes.toString('latin1', 0, 100) ?? '';
  const kind = kindWith('mimetype', [mediaType]) ?? kindWith('entry', zip.names);
  if (kind) return kind;
  if (zip.recovered) throw corrupt('its ZIP directory is missing, and no document is among what is left');
  if (zip.names.some((name) => documentPart.test(name))) throw corrupt('its main part is missing');
  return undefined;
}
