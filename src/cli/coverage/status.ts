import { RequestError } from '../../document/errors.js';
import { mirrorForStatus } from '../../library/status.js';
import type { Mirror } from '../../mirror/mirror.js';
import type { MirrorForm } from '../../mirror/forms.js';
import { surveyFolder } from '../../mirror/sources/survey.js';
import { acceptGaps, reopenGaps } from '../../search/coverage/accepting.js';
import { CoverageReport } from '../../search/coverage/report.js';
import { counted, exitCodes, printData, printNote } from '../terminal.js';
import { acceptedLine, coverageSentence, failsStrictly, gapLine, groupedGapLines } from './gap-lines.js';

export interface StatusFlags {
  out?: string;
  to?: MirrorForm;
  glob?: string[];
  json?: boolean;
  strict?: boolean;
  accept?: string;
  reopen?: string;
  part?: string;
  note?: string;
}

export async function status(folder: string, flags: StatusFlags): Promise<void> {
  const mirror = mirrorForStatus(folder, flags);
  try {
    await acceptOrReopen(mirror, flags);
    const report = new CoverageReport(mirror, { globs: flags.glob }, await surveyFolder(mirror, ''));
    const coverage = report.summary(Infinity);
    // A program that reads the list gets each gap whole, on a line of its own.
    const gapLines = process.stdout.isTTY ? groupedGapLines(coverage.gaps) : coverage.gaps.map(gapLine);
    const lines = flags.json ? [JSON.stringify(coverage)] : gapLines;
    await printData(lines.map((line) => `${line}\n`).join(''));
    if (!flags.json) for (const gap of coverage.accepted) printNote(acceptedLine(gap), 'dim');
    const verb = mirror.form === 'text' ? 'A search covers' : `The mirror in ${mirror.form} holds`;
    printNote(`${coverageSentence([report], verb)}.`, coverage.complete ? 'green' : 'yellow');
    if (flags.strict && failsStrictly([report])) process.exitCode = exitCodes.incomplete;
  } finally {
    mirror.close();
  }
}

async function acceptOrReopen(mirror: Mirror, { accept, reopen, part, note }: StatusFlags): Promise<void> {
  if (accept !== undefined) {
    if (note === undefined) throw new RequestError('bad_request', 'Say with --note what was checked.');
    const accepted = await acceptGaps(mirror, { path: accept, part }, note);
    printNote(`Accepted ${counted(accepted.length, 'gap')}, until the file changes.`);
  } else if (reopen !== undefined) {
    printNote(`Reopened ${counted(reopenGaps(mirror, { path: reopen, part }), 'gap')}.`);
  } else if (part !== undefined || note !== undefined) {
    throw new RequestError('bad_request', 'Name the file with --accept.');
  }
}
