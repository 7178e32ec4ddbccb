// The second step of a job, for one file: read it in the pool, and put the outcome in the mirror.
import { rmSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ConversionError, RequestError } from '../document/errors.js';
import { readFailure, writeFailure } from '../document/file-errors.js';
import type { Mirror } from '../mirror/mirror.js';
import { fingerprintsIn, timeAfter, type Entry } from '../mirror/record-lines.js';
import { locationOf, type SourceFile } from '../mirror/walk.js';
import type { Pool } from '../workers/pool.js';
import type { Task, TaskResult } from '../workers/task.js';
import { failedResult, type FileResult, type JobRequest } from './job.js';
import { lastingFailures, recordPassingFailure } from './failures.js';
import type { Log } from './log.js';
import { nameClash, type WorkItem } from './plan.js';
import type { Recipes } from './recipe.js';
import { isNamedAsDocument, sourceRootOf } from './sources.js';

/** What converts files, wherever the job came from. */
export interface Mill {
  mirror: Mirror;
  pool: Pool;
  log?: Log;
}

export interface Conversion extends Mill {
  request: JobRequest;
  /** Owns the temporary files. */
  owner: string;
  recipes: Recipes;
  urgent: boolean;
  signal: AbortSignal;
}

type Outcome = TaskResult | ConversionError;

const readsOfChangingFile = 3;
/** A file that is being written looks damaged. One that has rested this long really is. */
const restMs = 1000;

/** Rejects only when the signal aborts or the pool closes. */
export async function convertFile(conversion: Conversion, item: WorkItem): Promise<FileResult> {
  const { mirror, owner, signal } = conversion;
  let temporaryPath: string | undefined;
  try {
    temporaryPath = mirror.scratch.newPath(owner);
    const { outcome, source } = await readAtRest(conversion, item, temporaryPath);
    signal.throwIfAborted();
    if (outcome instanceof ConversionError) return recordFailure(conversion, { ...item, source }, outcome);
    const result = install(conversion, { ...item, source }, outcome, temporaryPath);
    temporaryPath = undefined;
    return result;
  } catch (error) {
    if (signal.aborted || error instanceof RequestError) throw error;
    return recordPassingFailure(mirror, item.source, item.previous, writeFailure('The text', error));
  } finally {
    if (temporaryPath !== undefined) rmSync(temporaryPath, { force: true });
  }
}

/** Reads again when the file changes meanwhile, so that no text of half a file is taken for current. */
async function readAtRest(
  conversion: Conversion,
  item: WorkItem,
  outputPath: string,
): Promise<{ outcome: Outcome; source: SourceFile }> {
  const { mirror, request, signal } = conversion;
  const path = locationOf(sourceRootOf(mirror, request), item.source);
  const task: Task = {
    source: { path },
    name: item.source.path,
    options: { ...request.options, ...item.options },
    writer: 'text',
    outputPath,
    documentsOnly: !isNamedAsDocument(item.source.path),
  };

  let source = item.source;
  for (let read = 0; read < readsOfChangingFile; read++) {
    const outcome = await outcomeOf(conversion, task);
    if (request.kind !== 'upload' && looksCutShort(outcome)) await rest(source, signal);
    const current = restated(source, path);
    if (current.size === source.size && current.modifiedMs === source.modifiedMs) return { outcome, source };
    source = current;
  }
  throw new ConversionError(
    'unreadable',
    'The file is still being written. Convert again when it is complete.',
  );
}

async function outcomeOf({ pool, signal, urgent }: Conversion, task: Task): Promise<Outcome> {
  try {
    return await pool.run(task, { signal, urgent });
  } catch (error) {
    if (error instanceof ConversionError) return error;
    throw error;
  }
}

function looksCutShort(outcome: Outcome): boolean {
  if (outcome instanceof ConversionError) return outcome.code === 'corrupt';
  return outcome.warnings.some(({ code }) => code === 'partial');
}

async function rest(source: SourceFile, signal: AbortSignal): Promise<void> {
  const ageMs = Math.abs(Date.now() - source.modifiedMs);
  if (ageMs < restMs) await sleep(restMs - ageMs, undefined, { signal });
}

function restated(source: SourceFile, location: string | Buffer): SourceFile {
  try {
    const { size, mtimeMs } = statSync(location);
    return { ...source, size, modifiedMs: mtimeMs };
  } catch (error) {
    throw readFailure('The file', error);
  }
}

function entryOf({ request, recipes, owner }: Conversion, item: WorkItem, result?: TaskResult): Entry {
  const { path, size, modifiedMs } = item.source;
  const format = result?.format;
  const warnings = result?.warnings.length ? result.warnings : undefined;
  const recipe = recipes.of({ format, warnings }, item.options);
  // A run from the shell is not resumed under its id.
  const job = owner === request.id ? request.id : undefined;
  return { path, at: timeAfter(item.previous), size, modifiedMs, recipe, format, warnings, job };
}

function install(
  conversion: Conversion,
  item: WorkItem,
  result: TaskResult,
  temporaryPath: string,
): FileResult {
  if (item.rival !== undefined) throw nameClash(item);
  const entry = entryOf(conversion, item, result);
  const { size, mtimeMs } = statSync(temporaryPath);
  const path = item.textPath === `${entry.path}.txt` ? undefined : item.textPath;
  entry.text = { path, size, modifiedMs: mtimeMs, fingerprint: result.fingerprint };
  conversion.mirror.install(temporaryPath, entry, item.previous, conversion.request.options.force ?? false);
  return { path: entry.path, status: 'converted', format: entry.format, warnings: entry.warnings };
}

function recordFailure(conversion: Conversion, item: WorkItem, error: ConversionError): FileResult {
  const { mirror, request, log } = conversion;
  const { source, previous } = item;
  const { path } = source;
  const { code, message } = error;
  const isIgnored = code === 'unsupported_format' && !isNamedAsDocument(path);
  if (!isIgnored) log?.warn({ job: request.id, path, code, stack: error.cause }, 'document failed');
  if (!lastingFailures.has(code)) return recordPassingFailure(mirror, source, previous, error);
  if (code === 'encrypted' && wasReadWithPassword(mirror, item)) return failedResult(path, error);

  if (previous && fingerprintsIn(previous).length > 0) mirror.removeText(previous);
  const entry = entryOf(conversion, item);
  mirror.append(isIgnored ? { ...entry, ignored: true } : { ...entry, failure: { code, message } });
  return isIgnored ? { path, status: 'ignored' } : failedResult(path, error);
}

/** Then the text is of this very file, and better than none. */
function wasReadWithPassword(mirror: Mirror, { source, previous }: WorkItem): boolean {
  if (!previous || previous.failure) return false;
  return (
    previous.size === source.size && previous.modifiedMs === source.modifiedMs && mirror.holdsTextOf(previous)
  );
}
