// What the kinds of archive have in common.
import type { Warning } from '../../document/errors.js';
import { isLitter } from '../../document/litter.js';
import { documentOf } from '../../document/model.js';
import type { Attachment, Extraction, Reading } from '../extractor.js';

export type Member = Attachment<Buffer | AsyncIterable<Buffer>>;

/** What unpacking needs of a reading. */
export type Unpacking = Pick<Reading, 'passwords' | 'budget' | 'onProgress'>;

/** Bytes as they are unpacked. They return whether the data was whole, and passed its checksum. */
export type Chunks = AsyncGenerator<Buffer, boolean>;

/** A larger member comes as a stream. A smaller one is unpacked at once, which is quicker. */
export const largeMemberBytes = 32 * 1024 * 1024;

/** Marks the member as damaged if its chunks turn out to be. */
export async function* streamOf(member: Member, chunks: Chunks): AsyncGenerator<Buffer> {
  member.isDamaged = !(yield* chunks);
}

/** An archive has no text but its parts. */
export function archiveExtraction(warnings: Warning[] = []): Extraction {
  return { document: documentOf({}), warnings, engine: 'native' };
}

/** Folders, and what operating systems leave in them, are no parts. */
export function isPart(path: string): boolean {
  return !path.endsWith('/') && !isLitter(path);
}
