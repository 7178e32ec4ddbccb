// The first step of a job: compare the folder with the mirror, and find what there is to do.
import { systemCodeOf } from '../document/errors.js';
import type { FormatGroup } from '../document/formats.js';
import { groupsIn, rememberedOptionNames, type RememberedOptions } from '../document/options.js';
import { lostFolders } from '../mirror/sources/lost-folders.js';
import type { Mirror } from '../mirror/mirror.js';
import { Pacer } from '../mirror/sources/pacer.js';
import { isUploadPath, isWithin, parentOf, textPathOf } from '../mirror/paths.js';
import { textPathIn, type Entry } from '../mirror/record/lines.js';
import { isNamedAsDocument, leftOutGroupOf, namedGroupOf } from '../mirror/sources/names.js';
import { looksUnchanged, provesUnchanged } from '../mirror/sources/state.js';
import { walk, type Listing, type SourceFile } from '../mirror/sources/walk.js';
import { isSettled } from '../mirror/sources/watch.js';
import { recordPassingFailure } from './failures.js';
import { failedResult, type FileResult, type JobRequest } from './job.js';
import { Recipes } from './recipe.js';
import { orphansAmong, removeOrphans } from './removals.js';
import { walkRequestOf } from './sources.js';
import { takeOverTexts } from './twins.js';
import { isLeftOutByBytes, mayReadMore, ranOut, nameClash, type WorkItem } from './work-item.js';

export type { WorkItem };

export interface Plan {
  listing: Listing;
  /** Of the files that need no conversion. */
  results: FileResult[];
  /** Largest first, so that no long document is left for the end. */
  work: WorkItem[];
  /** Those that have their text, and need only the second pass. */
  waiting: WorkItem[];
}

/** What holds in one folder. */
interface Choice {
  options: RememberedOptions;
  groups: FormatGroup[];
}

const ignoresCase = process.platform === 'win32' || process.platform === 'darwin';

export function planJob(mirror: Mirror, request: JobRequest, signal: AbortSignal): Promise<Plan> {
  return new Planner(mirror.inForm(request.options.to), request, signal).plan();
}

class Planner {
  private readonly recipes: Recipes;
  private readonly pacer: Pacer;
  private readonly named: RememberedOptions;
  private readonly choiceByFolder = new Map<string, Choice>();
  private arePropertiesLost = false;

  constructor(
    private readonly mirror: Mirror,
    private readonly request: JobRequest,
    private readonly signal: AbortSignal,
  ) {
    this.recipes = new Recipes(mirror.form);
    this.pacer = new Pacer(signal);
    const named = rememberedOptionNames.filter((name) => request.options[name] !== undefined);
    this.named = Object.fromEntries(named.map((name) => [name, request.options[name]]));
  }

  async plan(): Promise<Plan> {
    const { mirror, request } = this;
    mirror.tidy();
    mirror.requireOwnForm();
    this.arePropertiesLost = mirror.properties.areLost();
    // Taken before the walk, so that a file which another job finds later is not taken for gone.
    const known = this.knownEntries();
    const listing = await walk(walkRequestOf(mirror, request, this.signal));
    listing.unreadable = listing.unreadable.concat(lostFolders(mirror, request.folder, listing, known));
    if (request.only) narrow(listing, request.only);
    this.remember(listing);

    const results: FileResult[] = listing.ignored.map((path) => ({ path, status: 'ignored' }));
    for (const { path, error } of listing.unreadable) {
      results.push(
        recordPassingFailure(
          mirror,
          { path, size: 0, modifiedMs: 0 },
          mirror.record.entries.get(path),
          error,
        ),
      );
    }

    const unclaimed = new Map<string, Entry>();
    for (const entry of known) if (request.only?.(entry.path) ?? true) unclaimed.set(entry.path, entry);
    const items = this.itemsOf(listing.files, unclaimed, results);
    const orphans = orphansAmong(unclaimed.values(), listing);
    const due = await this.workAmong(items, results);
    const work = await takeOverTexts(
      { mirror, request, recipes: this.recipes },
      due,
      orphans,
      results,
      this.signal,
    );
    const removals = await removeOrphans(mirror, orphans, this.pacer);
    work.sort((a, b) => b.source.size - a.source.size);
    return {
      listing,
      results: removals.concat(results),
      work: work.filter(({ isSecondPass }) => !isSecondPass),
      waiting: work.filter(({ isSecondPass }) => isSecondPass),
    };
  }

  /** Adds the results of the others. */
  private async workAmong(items: WorkItem[], results: FileResult[]): Promise<WorkItem[]> {
    const { mirror, request } = this;
    const work: WorkItem[] = [];
    for (const item of items) {
      if (request.kind === 'watch' && !isSettled(item.source)) continue;
      const { source, previous } = item;
      if (previous?.hasProperties && this.arePropertiesLost) item.hasLostProperties = true;
      const isUnchanged =
        previous !== undefined &&
        (looksUnchanged(source, previous) || (await provesUnchanged(mirror, source, previous, this.signal)));
      const result = this.resultWithoutWork(item, isUnchanged);
      if (result) results.push(result);
      else work.push(isUnchanged && this.keepsTextMeanwhile(item) ? { ...item, isSecondPass: true } : item);
      if (this.pacer.isDue()) await this.pacer.pause();
    }
    return work;
  }

  /** For an unchanged source: whether a first pass would only repeat its text, or take words out of it. */
  private keepsTextMeanwhile(item: WorkItem): boolean {
    const { mirror } = this;
    const { previous, options } = item;
    if (!previous?.text || previous.failure || options.ocr === 'off') return false;
    if (textPathIn(previous) !== item.textPath || !mirror.holdsTextOf(previous)) return false;
    if (previous.awaitsPictures) return previous.recipe === this.recipes.of(previous, options);
    const { landmarks } = mirror.details.read(previous);
    return previous.hadPasswords === true || landmarks.some(({ ocrLines }) => ocrLines?.length);
  }

  private knownEntries(): Entry[] {
    const { kind, folder } = this.request;
    if (kind === 'upload') return [];
    return [...this.mirror.record.entries.values((path) => isWithin(folder, path) && !isUploadPath(path))];
  }

  private remember(listing: Listing): void {
    const { mirror, request, named } = this;
    if (request.kind === 'upload') return;
    try {
      const folder = request.only ? undefined : request.folder;
      const at = mirror.record.timeForSetting(folder, named);
      if (at !== undefined && folder !== undefined) mirror.append({ folder, options: named, at });
      else if (at !== undefined)
        for (const { path } of listing.files) mirror.append({ file: path, options: named, at });
      for (const { path, isMount } of listing.folders) {
        if (isMount && !mirror.record.mounts.has(path)) mirror.append({ mount: path });
      }
    } catch (error) {
      // On a full or read-only disk each document says so for itself, and keeps its old text.
      if (!systemCodeOf(error)) throw error;
    }
  }

  private choiceFor(path: string): Choice {
    const { record } = this.mirror;
    const own = record.ownOptionsOf(path);
    if (own) return this.choiceOf(own);
    const folder = parentOf(path);
    const choice = this.choiceByFolder.get(folder) ?? this.choiceOf(record.optionsOf(folder));
    this.choiceByFolder.set(folder, choice);
    return choice;
  }

  private choiceOf(remembered: RememberedOptions): Choice {
    const options = { ...remembered, ...this.named };
    return { options, groups: groupsIn(options.formats ?? '') };
  }

  /** Takes the entry of each source out of `unclaimed`, and adds the results of the files that are none. */
  private itemsOf(files: SourceFile[], unclaimed: Map<string, Entry>, results: FileResult[]): WorkItem[] {
    // Otherwise different sources have different texts, and a large folder is spared the comparison.
    let mayClash = ignoresCase;
    const items: WorkItem[] = [];
    for (const source of files) {
      const { path } = source;
      const choice = this.choiceFor(path);
      if (!this.maybeSource(source, choice)) {
        results.push({ path, status: 'ignored' });
        continue;
      }
      const { options } = choice;
      const textPath = textPathOf(path, options.naming, this.mirror.form);
      mayClash ||= options.naming === 'replace' || source.rawPath !== undefined;
      items.push({
        source,
        textPath,
        options,
        previous: unclaimed.get(path) ?? this.mirror.record.entries.get(path),
      });
      unclaimed.delete(path);
    }
    if (mayClash) markRivals(items);
    return items;
  }

  private maybeSource({ path, size }: SourceFile, { options, groups }: Choice): boolean {
    // No word processor saves an empty file, so that is a failure. An empty list or log is just empty.
    if (size === 0 && namedGroupOf(path) !== 'documents') return false;
    // Clients often make an upload's name up. And its files go with the job, so each needs an entry.
    return options.formats === 'all' || this.request.kind === 'upload' || !leftOutGroupOf(path, groups);
  }

  private resultWithoutWork(item: WorkItem, isUnchanged: boolean): FileResult | undefined {
    const { source, previous } = item;
    const { path } = source;
    const { id, kind, options } = this.request;
    if (item.rival !== undefined && isNamedAsDocument(path)) {
      return recordPassingFailure(this.mirror, source, previous, nameClash(item));
    }
    if (!previous || !isUnchanged) return undefined;

    const { failure, format, warnings } = previous;
    // Or each change to the folder would wait for the same hopeless document.
    if (kind === 'watch' && failure && ranOut(failure)) {
      return failedResult(path, failure);
    }
    const isOwnWork = previous.job === id;
    if (options.force && !isOwnWork) return undefined;
    if (previous.recipe !== this.recipes.of(previous, item.options)) return undefined;
    if (previous.ignored) return { path, status: 'ignored' };
    if (previous.awaitsPictures || mayReadMore(this.request, previous)) return undefined;
    if (item.hasLostProperties) return undefined;
    if (failure) return failedResult(path, failure);
    if (isLeftOutByBytes(item, previous) || this.mirror.details.isLost(previous)) return undefined;
    if (textPathIn(previous) !== item.textPath) return undefined;
    if (!this.mirror.holdsTextOf(previous)) return undefined;
    return { path, status: isOwnWork ? 'converted' : 'unchanged', format, warnings };
  }
}

function narrow(listing: Listing, isChosen: (path: string) => boolean): void {
  listing.files = listing.files.filter(({ path }) => isChosen(path));
  listing.ignored = listing.ignored.filter(isChosen);
  listing.unreadable = listing.unreadable.filter(({ path, isFolder }) => isFolder || isChosen(path));
}

/** Where sources want the same text file, the one that has it keeps it; else the first by name gets it. */
function markRivals(items: WorkItem[]): void {
  const keyOf = (item: WorkItem): string => (ignoresCase ? item.textPath.toLowerCase() : item.textPath);
  const winners = new Map<string, WorkItem>();
  for (const item of items) {
    const winner = winners.get(keyOf(item));
    if (!winner || hasBetterClaim(item, winner)) winners.set(keyOf(item), item);
  }
  if (winners.size === items.length) return;
  for (const item of items) {
    const winner = winners.get(keyOf(item));
    if (winner !== item) item.rival = winner?.source.path;
  }
}

function hasBetterClaim(item: WorkItem, other: WorkItem): boolean {
  const rankOf = ({ previous, textPath, source }: WorkItem): number => {
    if (previous?.text && textPathIn(previous) === textPath) return 2;
    return namedGroupOf(source.path) === 'documents' ? 1 : 0;
  };
  return rankOf(item) === rankOf(other) ? item.source.path < other.source.path : rankOf(item) > rankOf(other);
}
