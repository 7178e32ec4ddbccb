import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { RequestError } from '../document/errors.js';
import { readFailure } from '../document/file-errors.js';
import { newRequest } from '../jobs/job.js';
import { Mirror } from '../mirror/mirror.js';
import { patternsIn } from '../search/pattern-file.js';
import type { Coverage, Listing, SearchQuery } from '../search/query.js';
import { checkQuery, Search } from '../search/search.js';
import { Pool } from '../workers/pool.js';
import { convertOptionsOf, type ReadingFlags } from './flags.js';
import { HitPrinter, paintPath } from './grep-lines.js';
import { counted, exitCodes, interruption, printData, printNote } from './terminal.js';
import { updateMirror } from './update.js';

export interface GrepFlags extends ReadingFlags {
  regexp?: string[];
  file?: string[];
  ignoreCase?: boolean;
  wordRegexp?: boolean;
  fixedStrings?: boolean;
  exact?: boolean;
  glob?: string[];
  filesWithMatches?: boolean;
  filesWithoutMatch?: boolean;
  count?: boolean;
  afterContext?: number;
  beforeContext?: number;
  context?: number;
  fullLines?: boolean;
  json?: boolean;
  out?: string;
}

const nothingFound = 1;

export async function grep(operands: string[], flags: GrepFlags): Promise<void> {
  const hasPatternOperand = !flags.regexp && !flags.file;
  const [folder = '.', surplus] = operands.slice(hasPatternOperand ? 1 : 0);
  if (hasPatternOperand && operands.length === 0) throw badUse('Give a pattern, or -e or -f.');
  if (surplus !== undefined)
    throw badUse('With -e or -f, give only the folder. Repeat -e for more patterns.');
  const query = queryOf(hasPatternOperand ? operands.slice(0, 1) : await patternsOf(flags), flags);

  const mirror = new Mirror({ root: folder, out: flags.out });
  const signal = interruption();
  try {
    // Before the mirror, so that a slip in the pattern is not told only after an hour of converting.
    await checkQuery(mirror, query);
    await update(mirror, flags, signal);

    const search = new Search(mirror, query, signal);
    const listing = listingOf(flags);
    const hasFound = await (listing ? printFiles(search, listing, flags) : printHits(search, query, flags));
    printCoverage(search.coverage());
    if (!hasFound) process.exitCode = nothingFound;
  } catch (error) {
    if (!signal.aborted) throw error;
    process.exitCode = exitCodes.interrupted;
  } finally {
    mirror.close();
  }
}

function badUse(message: string): RequestError {
  return new RequestError('bad_request', message);
}

async function patternsOf({ regexp = [], file = [] }: GrepFlags): Promise<string[]> {
  let patterns = regexp;
  for (const name of file) {
    const bytes = await (name === '-' ? buffer(process.stdin) : readFile(name)).catch((error) => {
      throw readFailure(`The pattern file "${name}"`, error);
    });
    patterns = patterns.concat(await patternsIn(bytes));
  }
  return patterns;
}

function queryOf(patterns: string[], flags: GrepFlags): SearchQuery {
  const { fixedStrings, ignoreCase, exact, fullLines } = flags;
  const before = flags.beforeContext ?? flags.context;
  const after = flags.afterContext ?? flags.context;
  return {
    patterns,
    fixedStrings,
    ignoreCase,
    wholeWords: flags.wordRegexp,
    exact,
    globs: flags.glob,
    before,
    after,
    fullLines,
  };
}

async function update(mirror: Mirror, flags: GrepFlags, signal: AbortSignal): Promise<void> {
  const pool = new Pool();
  try {
    await updateMirror({ mirror, pool }, newRequest('folder', '', convertOptionsOf(flags)), signal);
  } finally {
    await pool.close();
  }
}

async function printHits(search: Search, query: SearchQuery, { json }: GrepFlags): Promise<boolean> {
  const printer = new HitPrinter(Boolean(query.before || query.after));
  let hasFound = false;
  for await (const hits of search.hits()) {
    const opening = hasFound ? ',' : '{"hits":[';
    await printData(json ? opening + JSON.stringify(hits).slice(1, -1) : printer.format(hits));
    hasFound = true;
  }
  const closing = `${hasFound ? '' : '{"hits":['}],"truncated":false,"documents":${JSON.stringify(search.coverage())}}\n`;
  await printData(json ? closing : printer.finish());
  return hasFound;
}

async function printFiles(search: Search, listing: Listing, flags: GrepFlags): Promise<boolean> {
  const files = await search.files(listing);
  const lines = files.map(
    ({ path, count }) => `${paintPath(path)}${count === undefined ? '' : `:${count}`}\n`,
  );
  await printData(
    flags.json ? `${JSON.stringify({ files, documents: search.coverage() })}\n` : lines.join(''),
  );
  return files.length > 0;
}

function listingOf({ filesWithoutMatch, filesWithMatches, count }: GrepFlags): Listing | undefined {
  if (filesWithoutMatch) return 'without';
  if (filesWithMatches) return 'with';
  return count ? 'count' : undefined;
}

function printCoverage({ searched, failed, needsOcr, partial }: Coverage): void {
  const gaps = [`${failed} failed`, `${needsOcr} ${needsOcr === 1 ? 'needs' : 'need'} OCR`];
  if (partial > 0) gaps.push(`${partial} read only in part`);
  const line = `Searched ${counted(searched, 'document')}; ${gaps.join(', ')}.`;
  if (failed + needsOcr + partial === 0) printNote(line, 'dim');
  else printNote(`${line} "textmill convert" lists them.`, 'yellow');
}
