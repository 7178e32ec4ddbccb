// What the kinds of archive have in common.
import { isBinary } from '../../document/encodings/binary.js';
import type { Warning } from '../../document/errors.js';
import { isLitter } from '../../document/litter.js';
import { documentOf } from '../../document/model.js';
import type { Extraction } from '../extractor.js';
import { foreignKindOf, refusalOf } from '../loop/foreign.js';

/** The start of a larger member is looked at before all of it is unpacked. */
export const largeMemberBytes = 16 * 1024 * 1024;
export const startBytes = 4096;

/** Spares unpacking a film or a program, which is no gap however large it is. */
export function refuseIfWordless(start: Buffer): void {
  const kind = foreignKindOf(start);
  if (kind.holdsNoText && isBinary(start.toString('latin1'))) throw refusalOf(kind);
}

/** An archive has no text but its parts. */
export function archiveExtraction(warnings: Warning[] = []): Extraction {
  return { document: documentOf({}), warnings, engine: 'native' };
}

/** Folders, and what operating systems leave in them, are no parts. */
export function isPart(path: string): boolean {
  return !path.endsWith('/') && !isLitter(path);
}
