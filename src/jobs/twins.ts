// A twin is another source with the same bytes: a copy, or the same file before it was moved. Its text is reused.
import { constants, copyFileSync, existsSync, linkSync, rmSync } from 'node:fs';
import { posix } from 'node:path';
import { LRUCache } from 'lru-cache';
import { formats, extensionOf } from '../document/formats.js';
import { textPathIn, type Entry } from '../mirror/record/lines.js';
import { newProcessOwner } from '../mirror/scratch.js';
import { fingerprintOfFile } from '../mirror/sources/state.js';
import { locationOf } from '../mirror/sources/walk.js';
import type { FileResult } from './job.js';
import { convertedResult, install, type NewText, type Recording } from './outcomes.js';
import { isLeftOutByBytes, mayReadMore, type WorkItem } from './work-item.js';

const maxRememberedTwins = 20_000;

/** The twins of one run: those in the record, and those that the run has converted since it read the record. */
export class Twins {
  private readonly converted = new LRUCache<string, Entry>({ max: maxRememberedTwins });
  private readonly sizes = new Set<number>();

  add(entry: Entry): void {
    this.sizes.add(entry.size);
    if (entry.fingerprint !== undefined) this.converted.set(entry.fingerprint, entry);
  }

  /** Most files are alone with their size, and are not read here. */
  async copyText(
    recording: Recording,
    item: WorkItem,
    location: string | Buffer,
    temporaryPath: string,
    signal: AbortSignal,
  ): Promise<{ text: NewText; fingerprint: string } | undefined> {
    const { entries } = recording.mirror.record;
    const { size } = item.source;
    if (recording.request.options.force || !(this.sizes.has(size) || entries.hasTextOfSize(size)))
      return undefined;
    const fingerprint = await fingerprintOfFile(location, signal);
    const twin = fingerprint && (this.converted.get(fingerprint) ?? entries.withFingerprint(fingerprint));
    const text = twin && (await copiedText(recording, item, twin, temporaryPath));
    return text ? { text, fingerprint } : undefined;
  }
}

/**
 * Gives moved sources the texts that they had, before those go with their old paths. Returns the work that is
 * left, and adds the results of the rest.
 */
export async function takeOverTexts(
  context: Omit<Recording, 'owner'>,
  work: WorkItem[],
  orphans: Entry[],
  results: FileResult[],
  signal: AbortSignal,
): Promise<WorkItem[]> {
  const { mirror } = context;
  const recording = { ...context, owner: newProcessOwner() };
  const sizes = new Set(orphans.map(({ size }) => size));
  const byFingerprint = new Map(orphans.map((orphan) => [orphan.fingerprint, orphan]));
  const linked = new Set<Entry>();

  async function takeOver(item: WorkItem): Promise<Entry | undefined> {
    // What lies there may be the orphan's own text, which is about to be removed.
    if (existsSync(mirror.locate(item.textPath))) return undefined;
    const fingerprint = await fingerprintOfFile(locationOf(mirror.root, item.source), signal);
    const twin = fingerprint === undefined ? undefined : byFingerprint.get(fingerprint);
    if (!twin) return undefined;
    const temporaryPath = mirror.scratch.newPath(recording.owner);
    // Only once, or two texts would remain one file.
    const made = await copiedText(recording, item, twin, temporaryPath, linked.has(twin) ? copy : linkOrCopy);
    linked.add(twin);
    return made && install(recording, { ...item, fingerprint }, made, temporaryPath);
  }

  const left: WorkItem[] = [];
  try {
    for (const item of work) {
      // Whatever goes wrong here will be met again, and reported, when the file is converted.
      const entry = sizes.has(item.source.size) ? await takeOver(item).catch(() => undefined) : undefined;
      signal.throwIfAborted();
      if (entry) results.push(convertedResult(entry));
      else left.push(item);
    }
  } finally {
    mirror.scratch.remove(recording.owner);
  }
  return left;
}

/** Nothing unless the twin's text is just what converting the item would give. */
async function copiedText(
  recording: Recording,
  item: WorkItem,
  twin: Entry,
  temporaryPath: string,
  duplicate = copy,
): Promise<NewText | undefined> {
  const { mirror } = recording;
  const { text, format, innerFormats = [] } = twin;
  if (!text || !format || !isReusable(recording, item, twin)) return undefined;
  const details = mirror.details.readWhole(twin);
  if (!details) return undefined;
  try {
    duplicate(mirror.locate(textPathIn(twin)), temporaryPath);
  } catch {
    return undefined;
  }
  const { fingerprint } = text;
  if ((await fingerprintOfFile(temporaryPath)) !== fingerprint) {
    // The user has edited it.
    rmSync(temporaryPath, { force: true });
    return undefined;
  }
  const pictures = { noted: twin.hasPictures ? 1 : 0, notRead: twin.picturesNotRead ?? 0 };
  const ocrLines = mirror.details.readOcrLines(twin);
  return { ...details, format, formatsUsed: innerFormats, fingerprint, pictures, ocrLines, twin };
}

function copy(from: string, to: string): void {
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
}

/** For a text that is about to be removed. Writing a copy and freeing the original is most of a move's time. */
function linkOrCopy(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    copy(from, to);
  }
}

function isReusable({ mirror, request, recipes }: Recording, item: WorkItem, twin: Entry): boolean {
  const { path, size } = item.source;
  if (request.options.force || twin.hadPasswords || twin.awaitsPictures || mayReadMore(request, twin))
    return false;
  // Each chunk names its source.
  if (mirror.form === 'chunks' || item.hasLostProperties) return false;
  // The extension settles what the bytes leave open, and a compressed file's one member is named after it.
  const nameOf = twin.format && formats[twin.format].group === 'archives' ? posix.basename : extensionOf;
  return (
    twin.size === size &&
    nameOf(twin.path) === nameOf(path) &&
    twin.recipe === recipes.of(twin, item.options) &&
    !isLeftOutByBytes(item, twin)
  );
}
