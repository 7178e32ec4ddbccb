import { buffer } from 'node:stream/consumers';
import { decodeText } from '../../document/encodings/code-pages.js';
import { RequestError } from '../../document/errors.js';
import { requireNewFile, streamToNewFile } from '../../document/new-file.js';
import { newRequest } from '../../jobs/job.js';
import { bytesOfList, checkHandover, searchAndHandOver } from '../../library/names.js';
import { Mirror } from '../../mirror/mirror.js';
import type { Evidence } from '../../names/handover/evidence.js';
import { checkedAnswer, csvPieces, evidenceOf, jsonPieces, readList, streamOf } from '../../names/index.js';
import type { RoleChoices } from '../../names/list/roles.js';
import type { PackedAnswer } from '../../names/report.js';
import type { EarlierAnswer } from '../../names/since.js';
import type { CoverageReport } from '../../search/coverage/report.js';
import { jsonReaderOf } from '../../workers/json-reader.js';
import { Pool } from '../../workers/pool.js';
import {
  acceptedLine,
  coverageSentence,
  failsStrictly,
  groupedGapLines,
  printCoverage,
} from '../coverage/gap-lines.js';
import { updateForSearch } from '../coverage/search-update.js';
import { convertOptionsOf, type ReadingFlags } from '../flags.js';
import { exitCodes, interruption, printable, printData, printNote } from '../terminal.js';
import { hitLines, namesTable } from './table.js';

export interface NamesFlags extends ReadingFlags, RoleChoices {
  near?: boolean;
  hits?: boolean;
  csv?: boolean;
  json?: boolean;
  output?: string;
  report?: string;
  collect?: string;
  since?: string;
  strict?: boolean;
  glob?: string[];
  workers?: number;
  out?: string;
}

export async function names(listPath: string, folder: string, flags: NamesFlags): Promise<void> {
  const reading = convertOptionsOf(flags);
  const { near, report, collect, glob: globs } = flags;
  const bytes = await (listPath === '-' ? buffer(process.stdin) : bytesOfList(listPath));
  const since = flags.since === undefined ? undefined : await earlierAnswerIn(flags.since);
  const signal = interruption();
  const limit = flags.hits || flags.csv || flags.json || since ? undefined : 0;
  const options = { ...reading, globs, limit, near, since, report, collect, signal };
  const pool = new Pool(flags.workers);
  let mirror: Mirror | undefined;
  try {
    if (flags.output !== undefined) requireNewFile(flags.output);
    await checkHandover(options);
    const list = await readList(bytes, flags, jsonReaderOf(pool, reading, signal));

    mirror = new Mirror({ root: folder, out: flags.out });
    const coverage = await updateForSearch(
      { mirror, pool },
      newRequest('folder', '', reading),
      { globs },
      signal,
    );
    const answer = await searchAndHandOver({ mirror, pool }, list, coverage, options);

    printNote(answer.understood, 'dim');
    const output = streamOf(
      piecesOf(answer, coverage, evidenceOf(mirror, { globs }, coverage, flags), flags),
    );
    if (flags.output !== undefined) await streamToNewFile(flags.output, output);
    else for await (const chunk of output) await printData(chunk as Buffer);

    for (const note of answer.notes) printNote(note, 'yellow');
    if (report !== undefined) printNote(`Wrote the report to ${report}.`, 'dim');
    if (collect !== undefined) printNote(`Collected each person's documents in ${collect}.`, 'dim');
    printCoverage([coverage]);
    if (flags.strict && (failsStrictly([coverage]) || answer.notes.length > 0))
      process.exitCode = exitCodes.incomplete;
  } catch (error) {
    if (!signal.aborted) throw error;
    process.exitCode = exitCodes.interrupted;
  } finally {
    await pool.close();
    mirror?.close();
  }
}

async function earlierAnswerIn(path: string): Promise<EarlierAnswer> {
  // Windows PowerShell writes UTF-16.
  const json = decodeText(await bytesOfList(path, 'The earlier answer'));
  try {
    return checkedAnswer(JSON.parse(json));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new RequestError(
      'bad_request',
      `"${path}" is not JSON. Give what "textmill names --json" printed.`,
    );
  }
}

function piecesOf(
  answer: PackedAnswer,
  coverage: CoverageReport,
  evidence: Evidence,
  flags: NamesFlags,
): Iterable<string> {
  if (flags.csv) return csvPieces(answer, evidence);
  if (flags.json) return jsonPieces(answer, coverage.summary());
  return terminated(
    namesTable(answer.names),
    hitLines(answer.names, flags.hits ?? false),
    flags.output === undefined ? [] : closingLines(answer, coverage, evidence),
  );
}

function* terminated(...groups: Iterable<string>[]): Generator<string> {
  for (const lines of groups) for (const line of lines) yield `${line}\n`;
}

/** A saved table must say by itself what a terminal is told beside it. */
function closingLines(
  { understood, notes }: PackedAnswer,
  coverage: CoverageReport,
  { limitedTo, gaps, accepted }: Evidence,
): string[] {
  const sentences = [understood, ...(limitedTo ? [limitedTo] : []), ...notes].map(printable);
  return [
    '',
    ...sentences,
    ...groupedGapLines(gaps),
    ...accepted.map(acceptedLine),
    `${coverageSentence([coverage])}.`,
  ];
}
