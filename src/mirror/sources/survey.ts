// Compares a folder with its mirror, and converts nothing.
import { lostFolders } from './lost-folders.js';
import type { Mirror } from '../mirror.js';
import { Pacer } from './pacer.js';
import { isUploadPath, isWithin } from '../paths.js';
import type { Entry } from '../record/lines.js';
import type { MirrorRecord } from '../record/record.js';
import { looksUnchanged, provesUnchanged } from './state.js';
import { straysIn } from './strays.js';
import { emptyListing, walk, type Listing, type SourceFile, type Unreadable } from './walk.js';

/** Why an entry did not describe the disk. It holds until the source is converted again. */
export interface Lapse {
  cause: 'source' | 'text' | 'unexamined';
  entry: Entry;
}

export interface Survey {
  /** When it began. */
  checkedAt: string;
  files: SourceFile[];
  unreadable: Unreadable[];
  /** Files in a mirror that textmill did not write. */
  strays: string[];
  lapses: Map<string, Lapse>;
}

/** How many times as long as it took a survey may be used again. */
const reuseFactor = 20;
/** A smaller folder is listed in less time than ripgrep takes to start, so its answer is always fresh. */
const minFilesForReuse = 300;

interface SharedSurvey {
  survey: Promise<Survey>;
  /** It answers the requests that were made until then. */
  goodUntilMs: number;
  isRunning: boolean;
}

const sharedSurveys = new WeakMap<Mirror, Map<string, SharedSurvey>>();

/** Why the path's entry, which may be later than the survey, is known not to describe the disk. */
export function lapseOf(
  { lapses }: Survey,
  { entries }: MirrorRecord,
  path: string,
): Lapse['cause'] | undefined {
  const lapse = lapses.get(path);
  const entry = lapse && entries.get(path);
  if (!lapse || !entry) return undefined;
  // A source that proves unchanged gets a later entry too, but no new text.
  const holds =
    lapse.cause !== 'text'
      ? lapse.entry.at === entry.at
      : lapse.entry.text?.modifiedMs === entry.text?.modifiedMs;
  return holds ? lapse.cause : undefined;
}

/** For a server. Searches that come together share one listing, so it goes on if one of them is cancelled. */
export async function recentSurvey(mirror: Mirror, folder: string): Promise<Survey> {
  const askedMs = performance.now();
  const byFolder = sharedSurveys.get(mirror) ?? new Map<string, SharedSurvey>();
  sharedSurveys.set(mirror, byFolder);
  for (const [key, { isRunning, goodUntilMs }] of byFolder) {
    if (!isRunning && goodUntilMs < askedMs) byFolder.delete(key);
  }

  const earlier = byFolder.get(folder);
  if (earlier?.isRunning) await earlier.survey;
  const latest = byFolder.get(folder);
  if (latest && latest.goodUntilMs >= askedMs) return latest.survey;
  const shared = beginSharedSurvey(mirror, folder);
  byFolder.set(folder, shared);
  return shared.survey;
}

function beginSharedSurvey(mirror: Mirror, folder: string): SharedSurvey {
  const startedMs = performance.now();
  const run = async (): Promise<Survey> => {
    try {
      const survey = await surveyFolder(mirror, folder);
      if (survey.files.length >= minFilesForReuse)
        shared.goodUntilMs += reuseFactor * (performance.now() - startedMs);
      return survey;
    } finally {
      shared.isRunning = false;
    }
  };
  const shared: SharedSurvey = { survey: run(), goodUntilMs: startedMs, isRunning: true };
  return shared;
}

export async function surveyFolder(mirror: Mirror, folder: string, signal?: AbortSignal): Promise<Survey> {
  const { root, out, data, record } = mirror;
  const pacer = new Pacer(signal);
  const known = [...record.refresh().entries.values((path) => isWithin(folder, path))];
  // An upload's files are gone when its job ends, and the record has them all.
  const listing = isUploadPath(folder) ? emptyListing() : await walk({ root, folder, out, data, signal });
  const sources = known.filter(({ path }) => !isUploadPath(path));
  listing.unreadable.push(...lostFolders(mirror, folder, listing, sources));
  const survey = await surveyOfListing(mirror, listing, signal);

  const isWhole = (entry: Entry): boolean => mirror.holdsTextOf(entry) && !mirror.details.isLost(entry);
  for (const entry of known) {
    const { path } = entry;
    if (entry.text && !survey.lapses.has(path) && !isWhole(entry))
      survey.lapses.set(path, { cause: 'text', entry });
    if (pacer.isDue()) await pacer.pause();
  }
  return survey;
}

/** For a listing whose texts a job has just checked. */
export async function surveyOfListing(
  mirror: Mirror,
  listing: Listing,
  signal?: AbortSignal,
): Promise<Survey> {
  const { files, unreadable, listedAt } = listing;
  const pacer = new Pacer(signal);
  const survey: Survey = { checkedAt: listedAt, files, unreadable, strays: [], lapses: new Map() };
  const { entries } = mirror.record.refresh();
  for (const file of files) {
    const entry = entries.get(file.path);
    // Release 0.1.0 did not ask whether a file that it ignored holds text.
    if (entry?.ignored && entry.changedMs === undefined)
      survey.lapses.set(file.path, { cause: 'unexamined', entry });
    else if (entry && !looksUnchanged(file, entry) && !(await provesUnchanged(mirror, file, entry, signal)))
      survey.lapses.set(file.path, { cause: 'source', entry });
    if (pacer.isDue()) await pacer.pause();
  }
  for (const folder of listing.mirrors)
    survey.strays = survey.strays.concat(await straysIn(mirror, folder, pacer));
  return survey;
}
