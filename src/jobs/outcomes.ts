// Puts what came of reading a source into the mirror and its record.
import { statSync } from 'node:fs';
import type { ConversionError } from '../document/errors.js';
import { warningsForRecord } from '../mirror/record/losses.js';
import type { Mirror } from '../mirror/mirror.js';
import { fingerprintsIn, timeAfter, type Entry } from '../mirror/record/lines.js';
import { isNamedAsDocument } from '../mirror/sources/names.js';
import { hasSameStamp } from '../mirror/sources/state.js';
import type { Asides } from '../workers/asides.js';
import type { TaskResult } from '../workers/task.js';
import { lastingFailures, recordPassingFailure } from './failures.js';
import { failedResult, type FileResult, type JobRequest } from './job.js';
import type { Log } from './log.js';
import type { Recipes } from './recipe.js';
import { isChosenByBytes, nameClash, type WorkItem } from './work-item.js';

export interface Recording {
  mirror: Mirror;
  request: JobRequest;
  recipes: Recipes;
  /** Owns the temporary files. */
  owner: string;
  log?: Log;
}

/** An item, with its source as it was when it was read. */
export interface ReadItem extends WorkItem {
  fingerprint?: string;
}

/** A text in a temporary file, from a child or copied from that of a twin. */
export interface NewText
  extends
    Pick<TaskResult, 'format' | 'formatsUsed' | 'warnings' | 'landmarks' | 'fingerprint' | 'pictures'>,
    Partial<Asides> {
  awaitsPictures?: boolean;
  /** The entry whose text it is a copy of. */
  twin?: Entry;
}

export async function install(
  recording: Recording,
  item: ReadItem,
  read: NewText,
  temporaryPath: string,
): Promise<Entry> {
  if (item.rival !== undefined) throw nameClash(item);
  const { mirror, request } = recording;
  const unlocked = await withUnlockedParts(mirror, item, read, temporaryPath);
  const made = unlocked ?? read;
  const { format, landmarks, pictures, properties = [], ocrLines = [], twin } = made;
  const { path } = item.source;
  const { force = false, passwords = [] } = request.options;
  // A name such as `server.log` or `Minutes 12.03.2019` claims no format.
  const warnings = made.warnings.filter(({ code }) => code !== 'wrong_extension' || isNamedAsDocument(path));
  const innerFormats = made.formatsUsed.filter((used) => used !== format).sort();
  const entry = entryOf(recording, item, {
    format,
    innerFormats: innerFormats.length > 0 ? innerFormats : undefined,
    hasPictures: pictures.noted > 0 || undefined,
    hasProperties: twin ? twin.hasProperties : properties.length > 0,
    ...warningsForRecord(warnings),
  });
  if (made.awaitsPictures) entry.awaitsPictures = true;
  else if (pictures.notRead > 0) entry.picturesNotRead = pictures.notRead;
  if (landmarks.length > 0 || entry.lossCount !== undefined) entry.hasDetails = true;
  if (landmarks.some(({ runningLines }) => runningLines?.length)) entry.hasRunningLines = true;
  if (ocrLines.length > 0) entry.hasOcrLines = true;
  if (unlocked || (passwords.length > 0 && !twin)) entry.hadPasswords = true;

  const { size, mtimeMs } = statSync(temporaryPath);
  const textPath = item.textPath === `${path}.txt` ? undefined : item.textPath;
  entry.text = { path: textPath, size, modifiedMs: mtimeMs, fingerprint: made.fingerprint };
  const details = { landmarks, warnings };
  await mirror.install({ temporaryPath, details, properties, ocrLines }, entry, item.previous, force);
  return entry;
}

/** Loaded only for a source that an earlier password has opened, and that now has a locked part. */
async function withUnlockedParts(
  mirror: Mirror,
  item: ReadItem,
  made: NewText,
  temporaryPath: string,
): Promise<NewText | undefined> {
  const { previous } = item;
  if (!previous?.hadPasswords || !made.warnings.some(({ code }) => code === 'encrypted')) return undefined;
  if (previous.awaitsPictures || !wasReadWithPassword(mirror, item)) return undefined;
  return (await import('./unlocked-parts.js')).keepUnlockedParts(mirror, previous, made, temporaryPath);
}

export function convertedResult({ path, format, warnings }: Entry): FileResult {
  return { path, status: 'converted', format, warnings };
}

export function recordFailure(recording: Recording, item: ReadItem, error: ConversionError): FileResult {
  const { mirror, request, log } = recording;
  const { source, previous } = item;
  const { path } = source;
  const { code, message } = error;
  const isIgnored = isChosenByBytes(item) && code === 'unsupported_format';
  if (!isIgnored) log?.warn({ job: request.id, path, code, stack: error.cause }, 'document failed');
  if (!lastingFailures.has(code)) return recordPassingFailure(mirror, source, previous, error);
  if (code === 'encrypted' && wasReadWithPassword(mirror, item)) return failedResult(path, error);

  if (previous && fingerprintsIn(previous).length > 0) mirror.removeText(previous);
  if (previous) mirror.details.remove(previous);
  const outcome: Partial<Entry> = isIgnored
    ? { ignored: true, unread: error.holdsNoText ? undefined : message }
    : { failure: { code, message } };
  mirror.append(entryOf(recording, item, outcome));
  return isIgnored ? { path, status: 'ignored' } : failedResult(path, error);
}

/** Then the text is of this very file, and better than none. */
function wasReadWithPassword(mirror: Mirror, { source, previous, fingerprint }: ReadItem): boolean {
  if (!previous || previous.failure) return false;
  const hasSameBytes = (previous.fingerprint ?? fingerprint) === fingerprint;
  return hasSameStamp(source, previous) && hasSameBytes && mirror.holdsTextOf(previous);
}

function entryOf({ request, recipes, owner }: Recording, item: ReadItem, outcome: Partial<Entry>): Entry {
  const { source, previous, fingerprint } = item;
  const { path, size, modifiedMs, changedMs } = source;
  const recipe = recipes.of(outcome, item.options);
  // A run from the shell is not resumed under its id.
  const job = owner === request.id ? request.id : undefined;
  return { path, at: timeAfter(previous), size, modifiedMs, changedMs, fingerprint, recipe, ...outcome, job };
}
