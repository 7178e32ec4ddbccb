// Accepts gaps that someone has checked, and opens them again.
import { RequestError } from '../../document/errors.js';
import { acceptedSourcesOf, storeAccepted } from '../../mirror/record/accepted.js';
import type { Mirror } from '../../mirror/mirror.js';
import { mirrorPathOf, parentOf } from '../../mirror/paths.js';
import { surveyFolder } from '../../mirror/sources/survey.js';
import { CoverageReport } from './report.js';
import type { AcceptedGap, Gap } from './gaps.js';

export interface GapChoice {
  path: string;
  /** Null is the file itself. Without it, all gaps of the file are meant, those of its parts too. */
  part?: string | null;
}

const howToName = 'Give the path and the part as "textmill status" lists them.';

/** The gaps stay accepted until their file changes. One that is accepted already gets the new note. */
export async function acceptGaps(mirror: Mirror, choice: GapChoice, note: string): Promise<AcceptedGap[]> {
  if (note.trim() === '') throw new RequestError('bad_request', 'Say in the note what was checked.');
  const path = mirrorPathOf(mirror.root, choice.path);
  const folder = parentOf(path);
  const report = new CoverageReport(mirror, { folder }, await surveyFolder(mirror, folder));
  const { gaps, accepted } = report.summary(Infinity);

  const chosen = [...gaps, ...accepted].filter((gap) => gap.path === path && isChosen(gap, choice));
  if (chosen.length === 0) throw new RequestError('not_found', `${nameOf(choice)} is no gap. ${howToName}`);
  if (chosen.some(({ reason }) => reason === 'not_converted'))
    throw new RequestError('bad_request', `${nameOf(choice)} has not been converted. Convert it first.`);

  const at = new Date().toISOString();
  const added = chosen.map((gap) => ({ ...gap, note, at }));
  const kept = accepted.filter((gap) => gap.path === path && !isChosen(gap, choice));
  const all = [...kept, ...added].map(({ part, reason, note, at }) => ({ part, reason, note, at }));
  storeAccepted(mirror, { path, state: report.stateOf(path), gaps: all });
  return added;
}

/** Gives the number of gaps that are no longer accepted. */
export function reopenGaps(mirror: Mirror, choice: GapChoice): number {
  const source = acceptedSourcesOf(mirror).get(mirrorPathOf(mirror.root, choice.path));
  const kept = source?.gaps.filter((gap) => !isChosen(gap, choice)) ?? [];
  if (!source || kept.length === source.gaps.length)
    throw new RequestError('not_found', `${nameOf(choice)} has no accepted gap. ${howToName}`);
  storeAccepted(mirror, { ...source, gaps: kept });
  return source.gaps.length - kept.length;
}

function isChosen(gap: Pick<Gap, 'part'>, { part }: GapChoice): boolean {
  return part === undefined || gap.part === part;
}

function nameOf({ path, part }: GapChoice): string {
  return part ? `The part "${part}" of "${path}"` : `"${path}"`;
}
