import { ConversionError, RequestError } from '../../document/errors.js';
import type { OutputForm } from '../../document/formats.js';
import { limits, tooLarge } from '../../document/limits.js';
import { Pool } from '../../workers/pool.js';
import type { Task } from '../../workers/task.js';
import { convertOptionsOf, type ReadingFlags } from '../flags.js';
import { writeNewFile } from '../../document/new-file.js';
import { exitCodes, hasColour, printData, printNote } from '../terminal.js';
import { expandWildcards } from './wildcards.js';

export interface CatFlags extends ReadingFlags {
  to: OutputForm;
  output?: string;
}

export async function cat(names: string[], flags: CatFlags): Promise<void> {
  const files = names.flatMap(expandWildcards);
  requireSensibleOutput(files, flags);
  const isColoured = flags.to === 'text' && flags.output === undefined && hasColour(process.stdout);
  const writer = isColoured ? 'terminal' : flags.to;
  // One child reads, and borrows the other cores for the pages of a scan.
  const pool = new Pool();
  const outputs: Buffer[] = [];
  let isFirst = true;
  try {
    for (const file of files) {
      // A byte-order mark belongs at the very start.
      const options = { ...convertOptionsOf(flags), bom: flags.bom && isFirst };
      const output = await outputOf(pool, file, { writer, options });
      if (!output) continue;
      isFirst = false;
      if (flags.output === undefined) await printData(output);
      else outputs.push(output);
    }
  } finally {
    await pool.close();
  }
  if (flags.output !== undefined && outputs.length > 0) writeNewFile(flags.output, Buffer.concat(outputs));
}

function requireSensibleOutput(files: string[], { to, output }: CatFlags): void {
  if (to !== 'odt') return;
  if (files.length > 1) throw new RequestError('bad_request', '--to odt writes one document. Give one file.');
  if (output === undefined && process.stdout.isTTY) {
    throw new RequestError('bad_request', 'An ODT file is not for a terminal. Name a file with -o.');
  }
}

async function outputOf(
  pool: Pool,
  file: string,
  task: Pick<Task, 'writer' | 'options'>,
): Promise<Buffer | undefined> {
  const label = file === '-' ? 'standard input' : file;
  try {
    const input =
      file === '-' ? { source: { bytes: await standardInput() } } : { source: { path: file }, name: file };
    const { output, warnings } = await pool.run({ ...task, ...input });
    for (const { code, message, part } of warnings)
      printNote(`${part === undefined ? label : `${label}/${part}`}: ${message} (${code})`, 'yellow');
    return output;
  } catch (error) {
    if (!(error instanceof ConversionError)) throw error;
    printNote(`${label}: ${error.message} (${error.code})`, 'red');
    process.exitCode = exitCodes.someFailed;
    return undefined;
  }
}

async function standardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
