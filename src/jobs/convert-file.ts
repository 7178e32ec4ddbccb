// The second step of a job, for one file and one pass: read it in the pool, and put the outcome in the mirror.
import { rmSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConversionError, RequestError } from '../document/errors.js';
import { readFailure } from '../document/file-errors.js';
import { isAmongDocuments } from '../mirror/sources/bounds.js';
import { placeFailure, type Mirror } from '../mirror/mirror.js';
import { locationOf, stampOf, type SourceFile } from '../mirror/sources/walk.js';
import type { Listeners } from '../workers/child-handle.js';
import type { Pool } from '../workers/pool.js';
import type { OpenedFile, Task } from '../workers/task.js';
import { recordPassingFailure } from './failures.js';
import type { FileResult } from './job.js';
import type { Log } from './log.js';
import {
  convertedResult,
  install,
  recordFailure,
  type NewText,
  type ReadItem,
  type Recording,
} from './outcomes.js';
import { sourceRootOf } from './sources.js';
import type { Twins } from './twins.js';
import { groupsOf, isChosenByBytes, type WorkItem } from './work-item.js';

/** What converts files, wherever the job came from. */
export interface Mill {
  mirror: Mirror;
  pool: Pool;
  log?: Log;
}

export interface Conversion extends Recording {
  pool: Pick<Pool, 'run'>;
  twins: Twins;
  urgent: boolean;
  signal: AbortSignal;
}

export type FileListeners = Omit<Listeners, 'onOpened'>;

interface Attempt {
  outcome: NewText | ConversionError;
  read: ReadItem;
}

const readsOfChangingFile = 3;
/** A file that is being written looks damaged. One that has rested this long really is. */
const restMs = 1000;

/**
 * Gives the file's result, or its item for the second pass where its pictures wait for that. Rejects only when
 * the signal aborts or the pool closes.
 */
export async function convertFile(
  conversion: Conversion,
  item: WorkItem,
  listeners: FileListeners,
): Promise<FileResult | WorkItem> {
  const { mirror, owner, signal } = conversion;
  let temporaryPath: string | undefined;
  try {
    temporaryPath = mirror.scratch.newPath(owner);
    const { outcome, read } =
      (await copyFromTwin(conversion, item, temporaryPath)) ??
      (await readAtRest(conversion, item, temporaryPath, listeners));
    signal.throwIfAborted();
    if (outcome instanceof ConversionError) return recordFailure(conversion, read, outcome);
    const entry = await install(conversion, read, outcome, temporaryPath);
    temporaryPath = undefined;
    if (entry.awaitsPictures) return { ...item, source: read.source, previous: entry, isSecondPass: true };
    conversion.twins.add(entry);
    return convertedResult(entry);
  } catch (error) {
    if (signal.aborted || error instanceof RequestError) throw error;
    return recordPassingFailure(mirror, item.source, item.previous, placeFailure('The text', error, '--out'));
  } finally {
    if (temporaryPath !== undefined) rmSync(temporaryPath, { force: true });
  }
}

/** Only for a file that is still the one that was listed. */
async function copyFromTwin(
  conversion: Conversion,
  item: WorkItem,
  outputPath: string,
): Promise<Attempt | undefined> {
  const location = locationOf(sourceRootOf(conversion.mirror, conversion.request), item.source);
  const copied = await conversion.twins.copyText(conversion, item, location, outputPath, conversion.signal);
  if (!copied || !isAsStamped(item.source, location)) return undefined;
  return { outcome: copied.text, read: { fingerprint: copied.fingerprint, ...item } };
}

/** Reads again when the file changes meanwhile, so that no text of half a file, or of another, is taken for current. */
async function readAtRest(
  conversion: Conversion,
  item: WorkItem,
  outputPath: string,
  listeners: FileListeners,
): Promise<Attempt> {
  const { mirror, request, signal } = conversion;
  const path = locationOf(sourceRootOf(mirror, request), item.source);
  const options = Object.assign({}, request.options, item.options);
  const task: Task = {
    source: { path },
    name: item.source.path,
    options,
    writer: mirror.form,
    outputPath,
    isForMirror: true,
    putsOffPictures: !item.isSecondPass && options.ocr !== 'off',
    ocrFolder: mirror.ocrFolder,
    groups: isChosenByBytes(item) ? groupsOf(item) : undefined,
  };

  for (let attempt = 0; attempt < readsOfChangingFile; attempt++) {
    const { outcome, opened } = await outcomeOf(conversion, item, task, listeners);
    // It could not be opened, or its child has died. Neither is a lasting failure.
    if (!opened) return { outcome, read: item };
    const { realPath, fingerprint, ...stamp } = opened;
    const source = { ...item.source, ...stamp };
    if (request.kind !== 'upload' && looksCutShort(outcome)) await rest(source, signal);
    if (!isAsStamped(source, path)) continue;
    if (!isAmongDocuments(mirror, request.kind === 'upload', path, realPath)) throw leavesDocuments();
    return { outcome, read: Object.assign({ fingerprint }, item, { source }) };
  }
  throw new ConversionError(
    'unreadable',
    'The file is still being written. Convert again when it is complete.',
  );
}

async function outcomeOf(
  { pool, signal, urgent }: Conversion,
  item: WorkItem,
  task: Task,
  listeners: FileListeners,
): Promise<Pick<Attempt, 'outcome'> & { opened?: OpenedFile }> {
  let opened: OpenedFile | undefined;
  const onOpened = (file: OpenedFile): void => void (opened = file);
  try {
    const result = await pool.run(task, {
      signal,
      urgent,
      mayWait: item.isSecondPass,
      onOpened,
      ...listeners,
    });
    const awaitsPictures = task.putsOffPictures && result.pictures.noted > 0;
    return { outcome: { awaitsPictures, ...result, ...result.asides }, opened };
  } catch (error) {
    if (error instanceof ConversionError) return { outcome: error, opened };
    throw error;
  }
}

function looksCutShort(outcome: Attempt['outcome']): boolean {
  if (outcome instanceof ConversionError) return outcome.code === 'corrupt';
  return outcome.warnings.some(({ code }) => code === 'partial');
}

async function rest(source: SourceFile, signal: AbortSignal): Promise<void> {
  const ageMs = Math.abs(Date.now() - source.modifiedMs);
  if (ageMs < restMs) await sleep(restMs - ageMs, undefined, { signal });
}

/** Renaming moves a file's change time, which tells two files of one size and date apart. */
function isAsStamped(source: SourceFile, location: string | Buffer): boolean {
  try {
    const { size, modifiedMs, changedMs } = stampOf(statSync(location));
    return size === source.size && modifiedMs === source.modifiedMs && changedMs === source.changedMs;
  } catch (error) {
    throw readFailure('The file', error);
  }
}

function leavesDocuments(): ConversionError {
  const cause = 'The file is a link that leaves the documents, so it is not followed';
  return new ConversionError('unreadable', `${cause}. Copy its target there, or remove the link.`);
}
