import { readFile } from 'node:fs/promises';
import { readFailure } from '../document/file-errors.js';
import { requireNewFile, streamToNewFile } from '../document/new-file.js';
import { checkedOptions, type ConvertOptions, type FolderConvertOptions } from '../document/options.js';
import type { Mill } from '../jobs/convert-file.js';
import { newRequest } from '../jobs/job.js';
import { Mirror } from '../mirror/mirror.js';
import type { Originals } from '../names/handover/copies.js';
import type { NameList } from '../names/list/list.js';
import type { RoleChoices } from '../names/list/roles.js';
import type { NamesAnswer, PackedAnswer } from '../names/report.js';
import type { EarlierAnswer } from '../names/since.js';
import type { Person } from '../names/spelling/spellings.js';
import type { CoverageReport } from '../search/coverage/report.js';
import type { Coverage } from '../search/coverage/gaps.js';
import { jsonReaderOf } from '../workers/json-reader.js';
import { copyParts } from '../workers/part-copies.js';
import { sharedPool } from './shared-pool.js';
import { updateAndReport } from './update.js';

export type { NameHit } from '../names/hits.js';
export type { NameEntry } from '../names/tally.js';
export type { Person };

/** The roles are for a list in a file. */
export interface NamesOptions extends FolderConvertOptions, RoleChoices {
  out?: string;
  globs?: string[];
  /** Hits to list for each name. By default all, and always all with `report` or `collect`. */
  limit?: number;
  /** Also find spellings one slip away, and the name in another script. */
  near?: boolean;
  /** An earlier answer, against which each hit is marked `isNew`. */
  since?: EarlierAnswer;
  /** A new file for the report as a page. */
  report?: string;
  /** A new or empty folder for copies of each person's documents. */
  collect?: string;
  signal?: AbortSignal;
}

export type NamesReport = NamesAnswer & Coverage;

/**
 * Brings the mirror of a folder up to date and reports on a list, as `textmill names` does. The list is its
 * names, or a file that holds them.
 */
export async function findNames(
  folder: string,
  list: (string | Person)[] | { path: string } | Uint8Array,
  options: NamesOptions = {},
): Promise<NamesReport> {
  const { listOfNames, readList, unpacked } = await import('../names/index.js');
  const { out, globs, signal = new AbortController().signal } = options;
  const request = newRequest('folder', '', checkedOptions(options));
  await checkHandover(options);
  const nameList = Array.isArray(list)
    ? listOfNames(list)
    : await readList(
        'path' in list ? await bytesOfList(list.path) : Buffer.from(list),
        options,
        jsonReaderOf(sharedPool, options, signal),
      );

  const mill = { mirror: new Mirror({ root: folder, out }), pool: sharedPool };
  try {
    const coverage = await updateAndReport(mill, request, { globs }, signal);
    const answer = await searchAndHandOver(mill, nameList, coverage, { ...options, signal });
    return { ...unpacked(answer), ...coverage.summary() };
  } finally {
    mill.mirror.close();
  }
}

export async function bytesOfList(path: string, subject = 'The list'): Promise<Buffer> {
  try {
    return await readFile(path);
  } catch (error) {
    throw readFailure(`${subject} "${path}"`, error);
  }
}

/** Call it before converting, so that a slip is not told only after an hour. */
export async function checkHandover({ since, report, collect }: NamesOptions): Promise<void> {
  const { checkedAnswer, requireEmptyFolder } = await import('../names/index.js');
  if (since !== undefined) checkedAnswer(since);
  if (report !== undefined) requireNewFile(report);
  if (collect !== undefined) await requireEmptyFolder(collect);
}

/** A document that could not be collected is named in the answer's `notes`. */
export async function searchAndHandOver(
  mill: Mill,
  list: NameList,
  coverage: CoverageReport,
  options: NamesOptions & { signal: AbortSignal },
): Promise<PackedAnswer> {
  const { collectInto, evidenceOf, htmlPieces, packedReportOn, streamOf } = await import('../names/index.js');
  const { globs, near, since, report, collect, signal } = options;
  const limit = (report ?? collect) === undefined ? options.limit : undefined;
  const { files } = coverage.survey;
  const answer = await packedReportOn(mill.mirror, { globs }, list, { limit, near, since, files, signal });
  // First, so that the report may be written into the same folder.
  if (collect !== undefined)
    answer.notes.push(...(await collectInto(collect, answer, originalsOf(mill, coverage, options, signal))));
  if (report !== undefined)
    await streamToNewFile(
      report,
      streamOf(htmlPieces(answer, evidenceOf(mill.mirror, { globs }, coverage, options))),
    );
  return answer;
}

function originalsOf(
  { mirror, pool }: Mill,
  { survey }: CoverageReport,
  { passwords }: ConvertOptions,
  signal: AbortSignal,
): Originals {
  return {
    mirror,
    files: survey.files,
    copyParts: (path, name, copies) =>
      copyParts(pool, { path, name, options: { passwords }, copies }, { signal }),
    signal,
  };
}
