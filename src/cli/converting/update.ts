import type { Mill } from '../../jobs/convert-file.js';
import type { FileResult, Job, JobRequest } from '../../jobs/job.js';
import { runJobHere } from '../../jobs/run.js';
import { ProgressBar } from './progress-bar.js';

/** Brings the mirror up to date, with a progress bar on a terminal. Rejects when the signal aborts. */
export async function updateMirror(
  mill: Mill,
  request: JobRequest,
  signal: AbortSignal,
  onResults?: (results: FileResult[]) => void,
): Promise<{ job: Job; warned: FileResult[] }> {
  const bar = new ProgressBar();
  const warned: FileResult[] = [];
  try {
    const job = await runJobHere(mill, request, signal, (current, { results, share }) => {
      for (const result of results) {
        if (result.warnings) warned.push(result);
      }
      if (results.length > 0) onResults?.(results);
      bar.update(current, share);
    });
    return { job, warned };
  } finally {
    bar.close();
  }
}
