// Makes an input of whatever a holder gives for a file inside it.
import { isBinary } from '../../document/encodings/binary.js';
import { limits, tooLarge } from '../../document/limits.js';
import { Input } from '../containers/input.js';
import type { Built, Content, Stated } from '../extractor.js';
import type { Budget } from './budget.js';
import { holdsFiles } from './registry.js';
import type { Spool } from '../containers/spool.js';

/** What a stream is, is asked once it has given so much. */
const maxUnjudgedBytes = 32 * 1024 * 1024;

export interface Opening extends Stated {
  budget: Budget;
  onProgress(): void;
  /** Takes in the temporary files, to close them once the file and its parts have been read. */
  spools: Spool[];
}

export async function opened(content: Content, opening: Opening): Promise<Input | Built> {
  if (!Buffer.isBuffer(content) && 'format' in content) return content;
  if (Symbol.asyncIterator in content) return collected(content, opening);
  const input = new Input(content);
  opening.budget.spend(input.size);
  return input;
}

/** A large archive or mailbox goes to a temporary file, since its reader jumps about. All else is held in memory. */
async function collected(chunks: AsyncIterable<Buffer>, opening: Opening): Promise<Input> {
  const held: Buffer[] = [];
  let size = 0;
  let isJudged = false;
  let spool: Spool | undefined;
  for await (const chunk of chunks) {
    opening.budget.spend(chunk.length);
    opening.onProgress();
    held.push(chunk);
    size += chunk.length;
    if (!isJudged && size > Math.min(maxUnjudgedBytes, limits.maxDocumentBytes)) {
      isJudged = true;
      spool = await spoolFor(new Input(Buffer.concat(held)), opening);
    }
    if (spool) for (const each of held.splice(0)) spool.append(each);
    else if (size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
  }
  return new Input(spool ?? (held.length === 1 ? held[0]! : Buffer.concat(held)));
}

/** Throws for a film or a program, which is no gap however large it is, and need not be unpacked. */
async function spoolFor(start: Input, opening: Opening): Promise<Spool | undefined> {
  if (holdsFiles(start, opening)) {
    const spool = new (await import('../containers/spool.js')).Spool();
    opening.spools.push(spool);
    return spool;
  }
  const { foreignKindOf, refusalOf } = await import('./foreign.js');
  const kind = foreignKindOf(start);
  if (kind.holdsNoText && isBinary(start.head.toString('latin1', 0, 4096))) throw refusalOf(kind);
  return undefined;
}
