import { Mirror } from '../../mirror/mirror.js';
import { surveyFolder } from '../../mirror/survey.js';
import { CoverageReport } from '../../search/coverage.js';
import { coverageSentence, gapLine } from './gap-lines.js';
import { exitCodes, printData, printNote } from '../terminal.js';

export interface StatusFlags {
  out?: string;
  glob?: string[];
  json?: boolean;
  strict?: boolean;
}

export async function status(folder: string, flags: StatusFlags): Promise<void> {
  const mirror = new Mirror({ root: folder, out: flags.out, isLookedAtOnly: true });
  try {
    const report = new CoverageReport(mirror, { globs: flags.glob }, await surveyFolder(mirror, ''));
    const coverage = report.summary(Infinity);
    const lines = flags.json ? [JSON.stringify(coverage)] : coverage.gaps.map(gapLine);
    await printData(lines.map((line) => `${line}\n`).join(''));
    printNote(`${coverageSentence([report], 'A search covers')}.`, coverage.complete ? 'green' : 'yellow');
    if (flags.strict && !coverage.complete) process.exitCode = exitCodes.incomplete;
  } finally {
    mirror.close();
  }
}
