// What a search of a scope misses: every file is either searched whole, or named here with the reason.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { leftOutGroup } from '../../document/errors.js';
import type { FormatGroup } from '../../document/formats.js';
import { groupsIn } from '../../document/options.js';
import { acceptedSourcesOf, type AcceptedSource } from '../../mirror/record/accepted.js';
import type { Outline } from '../../mirror/record/entry-table.js';
import { lossCountOf, lossesIn } from '../../mirror/record/losses.js';
import type { Mirror } from '../../mirror/mirror.js';
import { isUploadPath, parentOf } from '../../mirror/paths.js';
import type { Entry } from '../../mirror/record/lines.js';
import { leftOutGroupOf } from '../../mirror/sources/names.js';
import { lapseOf, type Survey } from '../../mirror/sources/survey.js';
import type { AcceptedGap, Coverage, Gap } from './gaps.js';
import type { ScopeQuery } from '../query.js';
import { byPath, Scope } from '../scope.js';

const maxListedGaps = 100;

type Cause = Pick<Gap, 'reason' | 'message'>;

type Loss = Omit<Gap, 'path'>;

/** A file with one cause for all of it, or a text whose warnings are the causes. */
type Finding = ({ cause: Cause; isFolder?: boolean } | { entry: Entry }) & {
  path: string;
  /** Where some of its gaps are accepted: the others. */
  open?: Loss[];
};

/** A file or folder that is not searched whole, with the first of its gaps. */
export interface Shortfall extends Gap {
  isFolder: boolean;
  hasText: boolean;
}

const remedy = 'Run "textmill convert", or a job on its folder.';
const causes = {
  unexamined: { reason: 'not_converted', message: `The file has not been converted yet. ${remedy}` },
  source: { reason: 'not_converted', message: `The file has changed since its text was made. ${remedy}` },
  text: { reason: 'not_converted', message: `Its text in the mirror is missing, or was changed. ${remedy}` },
  upload: {
    reason: 'not_converted',
    message: 'The file has not been converted. Wait for its job, or upload it again if that has ended.',
  },
  stray: {
    reason: 'unreadable',
    message:
      'The file lies in a mirror, which is never read as input. Move it out, or keep the mirror elsewhere with --out.',
  },
} satisfies Record<string, Cause>;

/**
 * Make it before the search starts: a file that a job converts meanwhile is then a gap too many, and not
 * a text that the search passed too early.
 */
export class CoverageReport {
  /** The files that hold text, or may. */
  fileCount = 0;
  picturesNotRead = 0;
  /** The files that are not searched whole, but whose gaps are all accepted. */
  acceptedFileCount = 0;
  readonly accepted: AcceptedGap[] = [];
  private findings: Finding[] = [];
  private readonly groupsByFolder = new Map<string, FormatGroup[]>();

  /** `failures` are those of the job that has just run, which a read-only mirror could not record. */
  constructor(
    private readonly mirror: Mirror,
    query: ScopeQuery,
    readonly survey: Survey,
    private readonly failures: ReadonlyMap<string, Cause> = new Map(),
  ) {
    const scope = new Scope(mirror, query);
    const { entries } = mirror.record;
    for (const { path, size } of survey.files) {
      if (size > 0 && scope.holdsPath(path)) this.addSource(path, entries.outlineOf(path));
    }
    for (const entry of entries.values((path) => isUploadPath(path) && scope.holdsPath(path))) {
      if (entry.size > 0) this.addKnown(entry.path, { ...entry, hasText: entry.text !== undefined });
    }
    for (const path of survey.strays) {
      if (scope.holdsPath(path)) this.addFile(path, causes.stray);
    }
    for (const { path, error, isFolder } of survey.unreadable) {
      const cause = { reason: error.code, message: error.message };
      if (!isFolder && scope.holdsPath(path)) this.addFile(path, cause);
      if (isFolder && scope.mayHoldFilesOf(path)) this.findings.push({ path: path || '.', cause, isFolder });
    }
    this.findings.sort(byPath);
    this.setAcceptedApart();
  }

  /** For a caller that prints paths in another way than from the root. */
  shownPath = (path: string): string => path;

  get isComplete(): boolean {
    return this.findings.length === 0;
  }

  /** The fields that every answer has. */
  summary(limit = maxListedGaps, offset = 0): Coverage {
    const gaps: Gap[] = [];
    let gapCount = 0;
    for (const finding of this.findings) {
      const count = finding.open?.length ?? ('entry' in finding ? lossCountOf(finding.entry) : 1);
      if (gapCount + count > offset && gaps.length < limit) {
        const wanted = this.lossesOf(finding)
          .slice(Math.max(offset - gapCount, 0))
          .slice(0, limit - gaps.length);
        for (const loss of wanted) gaps.push({ path: this.shownPath(finding.path), ...loss });
      }
      gapCount += count;
    }
    return {
      complete: this.isComplete,
      checkedAt: this.survey.checkedAt,
      gapCount,
      gaps,
      accepted: this.accepted.map((gap) => ({ ...gap, path: this.shownPath(gap.path) })),
      picturesNotRead: this.picturesNotRead,
    };
  }

  /** Changes when the file does. Its fingerprint is preferred, because that outlasts a copy of the folder. */
  stateOf(path: string): string {
    const { record, root } = this.mirror;
    const fingerprint = record.entries.get(path)?.fingerprint;
    if (fingerprint && lapseOf(this.survey, record, path) !== 'source') return fingerprint;
    try {
      const { size, mtimeMs } = statSync(join(root, path));
      return `${size} ${mtimeMs}`;
    } catch {
      return 'absent';
    }
  }

  *shortfalls(): Generator<Shortfall> {
    for (const finding of this.findings) {
      const [loss] = this.lossesOf(finding);
      const hasText = 'entry' in finding;
      if (loss)
        yield { path: finding.path, ...loss, hasText, isFolder: !hasText && finding.isFolder === true };
    }
  }

  private setAcceptedApart(): void {
    const sources = acceptedSourcesOf(this.mirror);
    if (sources.size === 0) return;
    for (const finding of this.findings) {
      const source = sources.get(finding.path);
      if (source && source.state === this.stateOf(finding.path)) this.accept(finding, source);
    }
    this.findings = this.findings.filter(({ open }) => open?.length !== 0);
  }

  /** A gap with another reason than the one that was checked stays open. */
  private accept(finding: Finding, { path, gaps }: AcceptedSource): void {
    const open: Loss[] = [];
    for (const loss of this.lossesOf(finding)) {
      const checked = gaps.find(({ part, reason }) => part === loss.part && reason === loss.reason);
      if (checked) this.accepted.push({ path, ...loss, note: checked.note, at: checked.at });
      else open.push(loss);
    }
    finding.open = open;
    const isFolder = 'cause' in finding && finding.isFolder;
    if (open.length === 0 && !isFolder) this.acceptedFileCount += 1;
  }

  private lossesOf(finding: Finding): Loss[] {
    if (finding.open) return finding.open;
    if ('cause' in finding) return [{ part: null, ...finding.cause }];
    const { entry } = finding;
    const warnings =
      entry.lossCount === undefined ? entry.warnings : this.mirror.details.read(entry).warnings;
    return lossesIn(warnings ?? []);
  }

  private addSource(path: string, outline: Outline | undefined): void {
    const leftOut = outline?.hasText ? undefined : leftOutGroupOf(path, this.groupsFor(path));
    if (leftOut) this.addFile(path, { reason: 'unread_format', message: leftOutGroup(leftOut).message });
    else if (outline) this.addKnown(path, outline);
    else this.addFile(path, this.failures.get(path) ?? causes.unexamined);
  }

  private addKnown(path: string, outline: Outline): void {
    const cause = this.causeIn(path, outline);
    if (cause) return this.addFile(path, cause);
    if (outline.ignored) return;
    this.fileCount += 1;
    this.picturesNotRead += outline.picturesNotRead ?? 0;
    const entry = lossCountOf(outline) > 0 ? this.mirror.record.entries.get(path) : undefined;
    if (entry) this.findings.push({ path, entry });
  }

  private causeIn(path: string, { failure, ignored, unread, hasText }: Outline): Cause | undefined {
    const lapse = lapseOf(this.survey, this.mirror.record, path);
    if (failure && lapse !== 'source') return { reason: failure.code, message: failure.message };
    if (lapse) return this.failures.get(path) ?? causes[lapse];
    if (unread) return { reason: 'unread_format', message: unread };
    // Only the files of an upload have an entry before they have an outcome.
    return hasText || ignored ? undefined : causes.upload;
  }

  private addFile(path: string, cause: Cause): void {
    this.fileCount += 1;
    this.findings.push({ path, cause });
  }

  private groupsFor(path: string): FormatGroup[] {
    const folder = parentOf(path);
    const groups =
      this.groupsByFolder.get(folder) ?? groupsIn(this.mirror.record.optionsOf(folder).formats ?? '');
    this.groupsByFolder.set(folder, groups);
    return groups;
  }
}

/** The fields of one answer about several folders or files. */
export function coverageOf(reports: CoverageReport[]): Coverage {
  const summaries = reports.map((report) => report.summary());
  return {
    complete: summaries.every(({ complete }) => complete),
    checkedAt: summaries[0]?.checkedAt ?? new Date().toISOString(),
    gapCount: summaries.reduce((sum, { gapCount }) => sum + gapCount, 0),
    gaps: summaries.flatMap(({ gaps }) => gaps).slice(0, maxListedGaps),
    accepted: summaries.flatMap(({ accepted }) => accepted),
    picturesNotRead: summaries.reduce((sum, { picturesNotRead }) => sum + picturesNotRead, 0),
  };
}
