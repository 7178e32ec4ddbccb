// Decides by its bytes whether a file is a source, where its name leaves that open.
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { leftOutGroup } from '../document/errors.js';
import { readFailure } from '../document/file-errors.js';
import { formats, type FormatGroup } from '../document/formats.js';
import { limits } from '../document/limits.js';
import { rawPhotograph } from '../extractors/loop/foreign-kinds.js';
import { foreignKindOf, refusalOf } from '../extractors/loop/foreign.js';
import { detect } from '../extractors/loop/registry.js';
import type { Task } from './task.js';

const headBytes = 64 * 1024;
/** ZIP and OLE files say what they hold anywhere in the file, so their start decides nothing. */
const containerSignatures = ['PK\x03\x04', '\xd0\xcf\x11\xe0'];

/** Throws `unsupported_format` unless the file has a format of one of these groups. */
export function requireGroup({ source, name = '' }: Task, groups: FormatGroup[]): void {
  const bytes = 'bytes' in source ? Buffer.from(source.bytes) : tellingBytesOf(source.path);
  const format = detect(bytes, { name })?.format;
  if (!format) throw refusalOf(foreignKindOf(bytes, name));
  // A format without a group wraps other files, as an archive does.
  const group = formats[format].group ?? 'archives';
  if (group === 'pictures' && rawPhotograph.name?.test(name)) throw refusalOf(rawPhotograph);
  if (!groups.includes(group)) throw leftOutGroup(group);
}

/** Spares reading all of a film or a disk image. */
function tellingBytesOf(path: string | Buffer): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const buffer = Buffer.allocUnsafe(headBytes);
    const head = buffer.subarray(0, readSync(descriptor, buffer, 0, headBytes, 0));
    const isContainer = containerSignatures.includes(head.toString('latin1', 0, 4));
    return isContainer && fstatSync(descriptor).size <= limits.maxDocumentBytes
      ? readFileSync(descriptor)
      : head;
  } catch (error) {
    throw readFailure('The file', error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
