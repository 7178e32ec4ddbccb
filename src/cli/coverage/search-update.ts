import type { Mill } from '../../jobs/convert-file.js';
import type { JobRequest } from '../../jobs/job.js';
import { updateAndReport } from '../../library/update.js';
import type { CoverageReport } from '../../search/coverage/report.js';
import type { ScopeQuery } from '../../search/query.js';
import { ProgressBar } from '../converting/progress-bar.js';

/** Brings the mirror up to date, with a progress bar on a terminal, and tells what it still lacks. */
export async function updateForSearch(
  mill: Mill,
  request: JobRequest,
  scope: ScopeQuery,
  signal: AbortSignal,
): Promise<CoverageReport> {
  const bar = new ProgressBar();
  try {
    return await updateAndReport(mill, request, scope, signal, (job, { share }) => bar.update(job, share));
  } finally {
    bar.close();
  }
}
