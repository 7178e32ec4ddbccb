// Makes an input of whatever a holder gives for a file inside it.
import { isBinary } from '../../document/encodings/binary.js';
import { limits, tooLarge } from '../../document/limits.js';
import { Input } from '../containers/input.js';
import type { Built, Content, Reading, Stated } from '../extractor.js';
import { holdsFiles } from './registry.js';
import { Spool } from '../containers/spool.js';

/** What a stream is, is asked once it has given so much. */
const maxUnjudgedBytes = 2 * 1024 * 1024;
const maxHeldArchiveBytes = 32 * 1024 * 1024;

export type Opening = Stated & Pick<Reading, 'budget' | 'onProgress' | 'atEnd'>;

export async function opened(content: Content, opening: Opening): Promise<Input | Built> {
  if (isBuilt(content)) return content;
  if (Symbol.asyncIterator in content) return collected(content, opening);
  const input = new Input(content);
  opening.budget.spend(input.size);
  return input;
}

export function isBuilt(content: Content): content is Built {
  return 'asFile' in content;
}

export async function* counted(chunks: AsyncIterable<Buffer>, opening: Opening): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    opening.budget.spend(chunk.length);
    opening.onProgress();
    yield chunk;
  }
}

/** A large archive or mailbox goes to a temporary file, since its reader jumps about. All else is held in memory. */
async function collected(chunks: AsyncIterable<Buffer>, opening: Opening): Promise<Input> {
  const held: Buffer[] = [];
  let size = 0;
  let isHolder: boolean | undefined;
  let spool: Spool | undefined;
  for await (const chunk of counted(chunks, opening)) {
    held.push(chunk);
    size += chunk.length;
    if (size > Math.min(maxUnjudgedBytes, limits.maxDocumentBytes))
      isHolder ??= await judged(new Input(Buffer.concat(held, Math.min(size, maxUnjudgedBytes))), opening);
    if (isHolder && size > maxHeldArchiveBytes) {
      spool ??= newSpool(opening);
      for (const each of held.splice(0)) spool.append(each);
    }
    if (!isHolder && size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
  }
  return new Input(spool ?? (held.length === 1 ? held[0]! : Buffer.concat(held)));
}

/** Whether it may hold files. Throws for a film or a program, which is no gap however large, and need not be unpacked. */
async function judged(start: Input, stated: Stated): Promise<boolean> {
  if (holdsFiles(start, stated)) return true;
  const { foreignKindOf, refusalOf } = await import('./foreign.js');
  const kind = foreignKindOf(start);
  if (kind.holdsNoText && isBinary(start.head.toString('latin1', 0, 4096))) throw refusalOf(kind);
  return false;
}

function newSpool({ atEnd }: Opening): Spool {
  const spool = new Spool();
  atEnd(() => spool.close());
  return spool;
}
