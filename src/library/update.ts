// What a search of a folder does first: bring the mirror up to date, and learn what it still lacks.
import type { Mill } from '../jobs/convert-file.js';
import type { Failure, Job, JobRequest } from '../jobs/job.js';
import { runJobHere, type RunProgress } from '../jobs/run.js';
import type { Mirror } from '../mirror/mirror.js';
import { surveyFolder, surveyOfListing } from '../mirror/sources/survey.js';
import type { Listing } from '../mirror/sources/walk.js';
import { CoverageReport } from '../search/coverage/report.js';
import { GlobFilter } from '../search/globs.js';
import type { ScopeQuery } from '../search/query.js';

/** The scope's folder is the request's. Rejects when the signal aborts. */
export async function updateAndReport(
  mill: Mill,
  request: JobRequest,
  { globs, exact }: ScopeQuery,
  signal: AbortSignal,
  onProgress?: (job: Job, progress: RunProgress) => void,
): Promise<CoverageReport> {
  const { mirror } = mill;
  const { folder } = request;
  if (globs?.length && request.options.ocr === 'force') {
    // It is meant for those files, and would take hours on all the others.
    const filter = new GlobFilter(globs, !exact);
    await runJobHere(mill, { ...request, only: (path) => filter.passes(path) }, signal, onProgress);
    request = { ...request, options: { ...request.options, ocr: undefined } };
  }
  let listing: Listing | undefined;
  const job = await runJobHere(mill, request, signal, (current, progress) => {
    listing ??= progress.listing;
    onProgress?.(current, progress);
  });

  mirror.record.refresh();
  const unrecorded = job.failures.filter((failure) => !isRecorded(mirror, failure));
  const survey = await (listing && unrecorded.length === 0
    ? surveyOfListing(mirror, listing, signal)
    : surveyFolder(mirror, folder, signal));
  const failures = new Map(
    unrecorded.map(({ path, code, message }) => [
      path,
      { reason: code, message: message.slice(`${path || '.'}: `.length) },
    ]),
  );
  return new CoverageReport(mirror, { folder, globs, exact }, survey, failures);
}

function isRecorded(mirror: Mirror, { path, code }: Failure): boolean {
  return mirror.record.entries.get(path)?.failure?.code === code;
}
