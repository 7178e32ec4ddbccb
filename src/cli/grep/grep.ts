import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { RequestError } from '../../document/errors.js';
import { readFailure } from '../../document/file-errors.js';
import { newRequest } from '../../jobs/job.js';
import type { CoverageReport } from '../../search/coverage/report.js';
import { checkListedPatterns, patternsIn, type ListedPattern } from '../../search/patterns/file.js';
import { plainTextHint } from '../../search/patterns/hint.js';
import type { Listing, SearchQuery } from '../../search/query.js';
import { checkQuery, Search } from '../../search/search.js';
import { Pool } from '../../workers/pool.js';
import { convertOptionsOf, type ReadingFlags } from '../flags.js';
import { failsStrictly, printCoverage } from '../coverage/gap-lines.js';
import { GrepOutput } from './output.js';
import { Targets, type Target } from './targets.js';
import { chooseOutputColour, exitCodes, interruption, printNote, type ColourChoice } from '../terminal.js';
import { updateForSearch } from '../coverage/search-update.js';

export interface GrepFlags extends ReadingFlags {
  regexp?: string[];
  file?: string[];
  ignoreCase?: boolean;
  wordRegexp?: boolean;
  fixedStrings?: boolean;
  exact?: boolean;
  invertMatch?: boolean;
  maxCount?: number;
  color?: ColourChoice;
  glob?: string[];
  include?: string[];
  filesWithMatches?: boolean;
  filesWithoutMatch?: boolean;
  count?: boolean;
  afterContext?: number;
  beforeContext?: number;
  context?: number;
  fullLines?: boolean;
  onlyMatching?: boolean;
  quiet?: boolean;
  strict?: boolean;
  workers?: number;
  json?: boolean;
  out?: string;
}

const nothingFound = 1;

export async function grep(operands: string[], flags: GrepFlags): Promise<void> {
  const hasPatternOperand = !flags.regexp && !flags.file;
  if (hasPatternOperand && operands.length === 0)
    throw new RequestError('bad_request', 'Give a pattern, or -e or -f.');
  chooseOutputColour(flags.color ?? 'auto');
  const listed = await listedPatternsOf(flags);
  const typed = hasPatternOperand ? operands.slice(0, 1) : (flags.regexp ?? []);
  const query = queryOf([...typed, ...listed.map(({ pattern }) => pattern)], flags);

  const targets = new Targets(operands.slice(hasPatternOperand ? 1 : 0), flags.out);
  const signal = interruption();
  try {
    targets.open();
    // Before the mirror, so that a slip in the pattern is not told only after an hour of converting.
    for (const { mirror } of targets.all.slice(0, 1)) {
      await checkListedPatterns(mirror, query, listed);
      await checkQuery(mirror, query);
    }
    const reports = await update(targets.all, query, flags, signal);
    const hasFound = await searchAll(targets.all, reports, query, flags, signal);

    const isComplete = reports.every((report) => report.isComplete);
    const fails = flags.strict && failsStrictly(reports);
    // Even -q does not let "not found" pass for more than it is.
    const mustTell = fails || (!isComplete && !hasFound);
    if (!flags.quiet || mustTell) printCoverage(reports, targets.statusOperands);
    if (fails) process.exitCode = exitCodes.incomplete;
    else if (!hasFound) process.exitCode = nothingFound;
  } catch (error) {
    if (!signal.aborted) throw error;
    process.exitCode = exitCodes.interrupted;
  } finally {
    targets.close();
  }
}

async function listedPatternsOf({ file = [] }: GrepFlags): Promise<ListedPattern[]> {
  const lists = file.map(async (name) => {
    const bytes = await (name === '-' ? buffer(process.stdin) : readFile(name)).catch((error) => {
      throw readFailure(`The pattern file "${name}"`, error);
    });
    return patternsIn(bytes, name);
  });
  return (await Promise.all(lists)).flat();
}

function queryOf(patterns: string[], flags: GrepFlags): SearchQuery {
  const { fixedStrings, ignoreCase, exact, onlyMatching } = flags;
  const fullLines = flags.fullLines || onlyMatching;
  const before = onlyMatching ? 0 : (flags.beforeContext ?? flags.context);
  const after = onlyMatching ? 0 : (flags.afterContext ?? flags.context);
  return {
    patterns,
    fixedStrings,
    ignoreCase,
    wholeWords: flags.wordRegexp,
    exact,
    invert: flags.invertMatch,
    maxCount: flags.maxCount,
    globs: [...(flags.include ?? []), ...(flags.glob ?? [])],
    before,
    after,
    fullLines,
  };
}

async function update(
  targets: Target[],
  query: SearchQuery,
  flags: GrepFlags,
  signal: AbortSignal,
): Promise<CoverageReport[]> {
  const pool = new Pool(flags.workers);
  const reports: CoverageReport[] = [];
  try {
    for (const { mirror, folder, shownPath } of targets) {
      const request = newRequest('folder', folder, convertOptionsOf(flags));
      const report = await updateForSearch({ mirror, pool }, request, query, signal);
      report.shownPath = shownPath;
      reports.push(report);
      mirror.close();
    }
    return reports;
  } finally {
    await pool.close();
  }
}

/** Returns whether anything was found. */
async function searchAll(
  targets: Target[],
  reports: CoverageReport[],
  query: SearchQuery,
  flags: GrepFlags,
  signal: AbortSignal,
): Promise<boolean> {
  const listing = listingOf(flags);
  const output = new GrepOutput({ ...flags, listing, hasContext: Boolean(query.before || query.after) });
  for (const target of targets)
    await output.print(new Search(target.mirror, { ...query, folder: target.folder }, signal), target);

  let hint: string | undefined;
  if (!output.hasFound && listing !== 'without' && !flags.quiet && !query.invert) {
    for (const { mirror, folder } of targets)
      hint ??= await plainTextHint(mirror, { ...query, folder }, signal);
  }
  await output.finish(reports, hint);
  if (hint) printNote(hint, 'yellow');
  return output.hasFound;
}

function listingOf({ filesWithoutMatch, filesWithMatches, count }: GrepFlags): Listing | undefined {
  if (filesWithoutMatch) return 'without';
  if (filesWithMatches) return 'with';
  return count ? 'count' : undefined;
}
