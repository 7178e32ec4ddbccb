// The folder that an assistant asks about. Its mirror is brought up to date before each answer.
import { setTimeout as sleep } from 'node:timers/promises';
import type { FolderConvertOptions } from '../document/options.js';
import type { Mill } from '../jobs/convert-file.js';
import { newRequest } from '../jobs/job.js';
import { runJobHere } from '../jobs/run.js';
import { surveyFolder } from '../mirror/sources/survey.js';
import { CoverageReport } from '../search/coverage/report.js';
import type { ScopeQuery } from '../search/query.js';

/** Clients give a tool up after a minute. What is not converted by then is named as a gap, and the work goes on. */
const patienceMs = 20_000;

export class Folder {
  private updating: Promise<unknown> | undefined;

  constructor(
    readonly mill: Mill,
    private readonly options: FolderConvertOptions,
    private readonly signal: AbortSignal,
  ) {}

  get isConverting(): boolean {
    return this.updating !== undefined;
  }

  async reportOn(scope: ScopeQuery): Promise<CoverageReport> {
    const { mill, signal } = this;
    this.updating ??= runJobHere(mill, newRequest('folder', '', this.options), signal).finally(() => {
      this.updating = undefined;
    });
    await Promise.race([this.updating, sleep(patienceMs, undefined, { ref: false })]);
    return new CoverageReport(mill.mirror, scope, await surveyFolder(mill.mirror, '', signal));
  }

  /** Once the signal has aborted. */
  async stopped(): Promise<void> {
    await this.updating?.catch(() => undefined);
  }
}
