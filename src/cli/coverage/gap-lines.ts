// What a search did not search, in words.
import type { CoverageReport, Shortfall } from '../../search/coverage/report.js';
import type { AcceptedGap, Gap } from '../../search/coverage/gaps.js';
import { counted, printable, printNote, withCommas } from '../terminal.js';

const maxKindsInSentence = 6;
/** Under an answer, which a longer list would bury. */
const maxFilesPerAdvice = 5;

/** `#` is the count, and `(s)` the plural's ending. */
const phrases: Record<Gap['reason'], string> = {
  encrypted: '# with a password',
  corrupt: '# damaged',
  too_large: '# too large',
  timeout: '# that took too long',
  out_of_memory: '# that took too much memory',
  disk_full: '# for lack of disk space',
  unreadable: '# that could not be opened or converted',
  output_exists: '# whose text has no place',
  unsupported_format: '# in a format that is not read',
  unread_format: '# in a format that is not read',
  not_converted: '# not yet converted',
  needs_ocr: '# scan(s)',
  partial: 'parts of # file(s)',
  unmapped_characters: '# with garbled text',
  doubtful_text: '# with garbled text',
};

export function gapLine({ path, part, reason, message }: Gap): string {
  return printable(`${path}${part === null ? '' : `, part ${part}`}: ${reason}: ${message}`);
}

export function acceptedLine(gap: AcceptedGap): string {
  return gapLine({ ...gap, message: `accepted on ${gap.at.slice(0, 'yyyy-mm-dd'.length)}: ${gap.note}` });
}

/** A message's first sentence is the cause, which stays with its file. The rest is advice, and is given once. */
export function groupedGapLines(gaps: Gap[], maxFiles = Infinity): string[] {
  const groups = new Map<string, { advice: string; lines: string[] }>();
  for (const gap of gaps.toSorted((a, b) => a.reason.localeCompare(b.reason))) {
    const [cause = '', ...sentences] = gap.message.split(/(?<=\.) (?=[A-Z])/);
    const advice = sentences.join(' ');
    const key = `${gap.reason} ${advice}`;
    const group = groups.get(key) ?? { advice, lines: [] };
    group.lines.push(gapLine({ ...gap, message: cause }));
    groups.set(key, group);
  }
  return [...groups.values()].flatMap(({ advice, lines }) => {
    const shown = lines.slice(0, maxFiles);
    const restCount = lines.length - shown.length;
    if (restCount > 0) shown.push(`and ${withCommas(restCount)} more, which \`textmill status\` lists.`);
    return advice === '' ? shown : [...shown, `  ${printable(advice)}`];
  });
}

/** Under `--strict`. A search of no file at all is most likely one of the wrong folder. */
export function failsStrictly(reports: CoverageReport[]): boolean {
  return reports.some((report) => !report.isComplete) || reports.every((report) => report.fileCount === 0);
}

/** Such as "Searched 212 of 219 files. Not searched: 4 Outlook archives, 2 with a password, 1 scan". */
export function coverageSentence(reports: CoverageReport[], verb = 'Searched'): string {
  const counts = new Map<string, number>();
  let [fileCount, missedCount, acceptedCount, pictureCount] = [0, 0, 0, 0];
  for (const report of reports) {
    fileCount += report.fileCount;
    missedCount += report.acceptedFileCount;
    acceptedCount += report.accepted.length;
    pictureCount += report.picturesNotRead;
    for (const shortfall of report.shortfalls()) {
      const phrase = phraseOf(shortfall);
      counts.set(phrase, (counts.get(phrase) ?? 0) + 1);
      if (!shortfall.isFolder) missedCount += 1;
    }
  }
  const sentences = [`${verb} ${withCommas(fileCount - missedCount)} of ${counted(fileCount, 'file')}`];
  if (pictureCount > 0) sentences.push(`${counted(pictureCount, 'picture')} not read`);
  if (acceptedCount > 0) sentences.push(`${counted(acceptedCount, 'gap')} accepted`);
  if (counts.size > 0) sentences.push(`Not searched: ${listOf(counts)}`);
  return sentences.join('. ');
}

/** The last line of a search. `statusOperands` make `textmill status` look at the same mirror. */
export function printCoverage(reports: CoverageReport[], statusOperands?: string[]): void {
  const sentence = coverageSentence(reports);
  if (reports.every((report) => report.isComplete)) return printNote(`${sentence}.`, 'dim');
  if (statusOperands) {
    const command = ['textmill status', ...statusOperands.map(quoted)].join(' ');
    return printNote(`${sentence}; \`${command}\` lists them.`, 'yellow');
  }
  const gaps = reports.flatMap((report) => report.summary(Infinity).gaps);
  for (const line of groupedGapLines(gaps, maxFilesPerAdvice)) printNote(line);
  printNote(`${sentence}.`, 'yellow');
}

function quoted(operand: string): string {
  return /^[\w./:-]+$/.test(operand) ? operand : `"${operand}"`;
}

function phraseOf({ reason, part, message, isFolder, hasText }: Shortfall): string {
  if (isFolder) return '# folder(s) that could not be read';
  if (part !== null || (hasText && reason !== 'needs_ocr' && !phrases[reason].includes('garbled')))
    return phrases.partial;
  if (message.includes('--formats')) return '# left out (--formats all takes them in)';
  if (message.includes('lies in a mirror')) return '# kept inside the mirror';
  // Only the message names the kind: "The file is an Outlook archive, which textmill cannot read."
  const kind = /^The file is an? ((?:(?! of ).)+?), which textmill/.exec(message)?.[1];
  return kind ? `# ${kind}${kind.endsWith('x') ? '(es)' : '(s)'}` : phrases[reason];
}

function listOf(counts: Map<string, number>): string {
  const sorted = [...counts].sort(([, a], [, b]) => b - a);
  // The flag is the remedy for all of them at once, so it is never among the "others".
  const isNamed = ([phrase]: [string, number], index: number): boolean =>
    index < maxKindsInSentence || phrase.includes('--formats');
  const otherCount = sorted.reduce((sum, item, index) => sum + (isNamed(item, index) ? 0 : item[1]), 0);
  const named = sorted.filter(isNamed);
  if (otherCount > 0) named.push(['# other(s)', otherCount]);
  return named
    .map(([phrase, count]) =>
      phrase.replace('#', withCommas(count)).replace(/\((e?s)\)/, count === 1 ? '' : '$1'),
    )
    .join(', ');
}
