import { buffer } from 'node:stream/consumers';
import { newRequest } from '../../jobs/job.js';
import { bytesOfList } from '../../library/names.js';
import { Mirror } from '../../mirror/mirror.js';
import { csvOf, readList, reportOnNames } from '../../names/index.js';
import type { NamesAnswer } from '../../names/report.js';
import type { CoverageReport } from '../../search/coverage.js';
import { jsonReaderOf } from '../../workers/json-reader.js';
import { Pool } from '../../workers/pool.js';
import { convertOptionsOf, type ReadingFlags } from '../flags.js';
import { failsStrictly, printCoverage } from '../coverage/gap-lines.js';
import { hitLines, namesTable } from './table.js';
import { requireNewFile, writeNewFile } from '../new-file.js';
import { exitCodes, interruption, printData, printNote } from '../terminal.js';
import { updateForSearch } from '../coverage/search-update.js';

export interface NamesFlags extends ReadingFlags {
  column?: string[];
  hits?: boolean;
  csv?: boolean;
  json?: boolean;
  output?: string;
  strict?: boolean;
  glob?: string[];
  workers?: number;
  out?: string;
}

export async function names(listPath: string, folder: string, flags: NamesFlags): Promise<void> {
  const options = convertOptionsOf(flags);
  const scope = { globs: flags.glob };
  const pool = new Pool(flags.workers);
  const bytes = await (listPath === '-' ? buffer(process.stdin) : bytesOfList(listPath));
  const signal = interruption();
  let mirror: Mirror | undefined;
  try {
    // Before the mirror, so that a slip is not told only after an hour of converting.
    if (flags.output !== undefined) requireNewFile(flags.output);
    const list = await readList(bytes, flags.column ?? [], jsonReaderOf(pool, options, signal));

    mirror = new Mirror({ root: folder, out: flags.out });
    const coverage = await updateForSearch(
      { mirror, pool },
      newRequest('folder', '', options),
      scope,
      signal,
    );

    const answer = await reportOnNames(mirror, scope, list, { signal });
    printNote(answer.understood, 'dim');
    const output = outputOf(answer, coverage, flags);
    if (flags.output === undefined) await printData(output);
    else writeNewFile(flags.output, output);

    printCoverage([coverage]);
    if (flags.strict && failsStrictly([coverage])) process.exitCode = exitCodes.incomplete;
  } catch (error) {
    if (!signal.aborted) throw error;
    process.exitCode = exitCodes.interrupted;
  } finally {
    await pool.close();
    mirror?.close();
  }
}

function outputOf(answer: NamesAnswer, coverage: CoverageReport, flags: NamesFlags): string {
  if (flags.csv) return csvOf(answer.names, coverage.summary(Infinity).gaps);
  if (flags.json) return `${JSON.stringify({ ...answer, ...coverage.summary() })}\n`;
  const lines = [...namesTable(answer.names), ...(flags.hits ? hitLines(answer.names) : [])];
  return lines.map((line) => `${line}\n`).join('');
}
