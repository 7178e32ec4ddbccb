import type { WarningCode } from '../../document/errors.js';
import { countedCodeOf, type Failure, type FileResult, type Job } from '../../jobs/job.js';
import { durationOf } from './progress-bar.js';
import { counted, printNote } from '../terminal.js';

const maxListedForOneCause = 20;

const warningHeadings: Partial<Record<WarningCode, string>> = {
  needs_ocr: 'with scans that were not read; "textmill status" says why',
  partial: 'read only in part',
  doubtful_text: 'with text that does not read as words',
  unread_format: 'with a part in a format that is not read',
  unmapped_characters: 'with characters that could not be read',
};

/** `warned` are the results that carry warnings. */
export function printSummary(job: Job, warned: FileResult[], out: string): void {
  for (const [code, failures] of byCode(job.failures)) {
    printNote(`${counted(failures.length, 'document')} failed (${code}):`, 'red');
    printList(failures.map(({ message }) => message));
  }
  for (const [code, heading] of Object.entries(warningHeadings)) {
    const paths = warned
      .filter(({ warnings }) =>
        warnings?.some((warning) => !warning.isMinor && countedCodeOf(warning) === code),
      )
      .map(({ path }) => path);
    if (paths.length === 0) continue;
    printNote(`${counted(paths.length, 'document')} ${heading} (${code}):`, 'yellow');
    printList(paths.sort());
  }

  const { total, ...counts } = job.counts;
  const parts = Object.entries(counts)
    .filter(([name, count]) => count > 0 || name === 'converted')
    .map(([name, count]) => `${count} ${name}`);
  const seconds = (Date.parse(job.finishedAt ?? '') - Date.parse(job.createdAt)) / 1000;
  const line = `${counted(total, 'document')} in ${durationOf(seconds)}: ${parts.join(', ')}. The text is in ${out}`;
  printNote(line, job.counts.failed > 0 ? 'bold' : 'green');
}

function byCode(failures: Failure[]): Map<string, Failure[]> {
  const groups = new Map<string, Failure[]>();
  for (const failure of failures) {
    const group = groups.get(failure.code) ?? [];
    group.push(failure);
    groups.set(failure.code, group);
  }
  return groups;
}

/** A log file gets every line; a screen gets what fits. */
function printList(lines: string[]): void {
  const shown = process.stderr.isTTY ? lines.slice(0, maxListedForOneCause) : lines;
  for (const line of shown) printNote(`  ${line}`);
  if (shown.length < lines.length)
    printNote(`  and ${lines.length - shown.length} more; redirect with 2> to see all`, 'dim');
}
