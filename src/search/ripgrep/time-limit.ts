import { RequestError } from '../../document/errors.js';
import { limits, variableOf, maxTimerMs } from '../../document/limits.js';

/** Counts only the time of searching, and not the time that a reader, such as a pager, takes over the hits. */
export class TimeLimit {
  readonly signal: AbortSignal;
  private readonly controller = new AbortController();
  private remainingMs: number;

  /** A list that is searched in batches has the time for each. */
  constructor(outer?: AbortSignal, batchCount = 1) {
    this.remainingMs = limits.searchTimeoutSeconds * 1000 * batchCount;
    this.signal = outer ? AbortSignal.any([outer, this.controller.signal]) : this.controller.signal;
  }

  async count<Result>(work: () => Promise<Result>): Promise<Result> {
    const startMs = performance.now();
    const timer = setTimeout(
      () => this.controller.abort(timedOut()),
      Math.min(Math.max(this.remainingMs, 0), maxTimerMs),
    );
    try {
      return await work();
    } finally {
      clearTimeout(timer);
      this.remainingMs -= performance.now() - startMs;
    }
  }
}

function timedOut(): RequestError {
  const cause = `The search took longer than the limit of ${limits.searchTimeoutSeconds} s`;
  const remedy = `Narrow the pattern or the folder, or raise ${variableOf('searchTimeoutSeconds')}.`;
  return new RequestError('search_timeout', `${cause}. ${remedy}`);
}
