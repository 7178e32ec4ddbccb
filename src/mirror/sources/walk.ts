// Lists a folder. The calls are synchronous, which is several times faster, with pauses for other work.
import { isUtf8 } from 'node:buffer';
import { existsSync, lstatSync, readdirSync, statSync, type Dirent, type Stats } from 'node:fs';
import { join, sep } from 'node:path';
import { ConversionError } from '../../document/errors.js';
import { readFailure } from '../../document/file-errors.js';
import { isLitterFile, isLitterFolder } from '../../document/litter.js';
import { Pacer } from './pacer.js';
import { isInsideDirectory, parentOf, privateFolder, realPathOf } from '../paths.js';
import { isNamedAsDocument } from './names.js';

export interface SourceFile {
  path: string;
  size: number;
  modifiedMs: number;
  changedMs: number;
  /** Where the name is not UTF-8, and so `path` has `%E9` for such bytes: the bytes from the root on, as Latin-1. */
  rawPath?: string;
}

export interface SourceFolder {
  path: string;
  location: string | Buffer;
  /** Changes when the folder is replaced by another of the same name. */
  identity: string;
  isMount: boolean;
  /** Hidden files do not count: a bare mount point often holds one. */
  isEmpty: boolean;
}

export interface Unreadable {
  path: string;
  error: ConversionError;
  isFolder: boolean;
}

export interface Listing {
  /** When the walk began. */
  listedAt: string;
  files: SourceFile[];
  /** Litter, and what is no file. */
  ignored: string[];
  unreadable: Unreadable[];
  folders: SourceFolder[];
  /** The folders that were passed over because they are mirrors. */
  mirrors: string[];
}

export interface WalkRequest {
  /** Absolute, without links. */
  root: string;
  /** It may also be one file. */
  folder: string;
  /** Our own folders, which are never input. Absolute. */
  out: string;
  data: string;
  signal?: AbortSignal;
}

type Kind = Pick<Stats, 'isDirectory' | 'isSymbolicLink'>;

type Place = Pick<SourceFile, 'path' | 'rawPath'>;

export function locationOf(root: string, { path, rawPath }: Place): string | Buffer {
  const prefix = root.endsWith(sep) ? root : root + sep;
  if (rawPath !== undefined) return Buffer.concat([Buffer.from(prefix), Buffer.from(rawPath, 'latin1')]);
  return prefix + (sep === '/' ? path : path.replaceAll('/', sep));
}

export function stampOf(stats: Stats): Pick<SourceFile, 'size' | 'modifiedMs' | 'changedMs'> {
  return { size: stats.size, modifiedMs: stats.mtimeMs, changedMs: stats.ctimeMs };
}

/** The folder of the root that is a mirror, and is this folder or holds it. */
export function mirrorAround(root: string, folder: string): string | undefined {
  for (let path = folder; path !== ''; path = parentOf(path)) {
    if (existsSync(join(root, path, privateFolder))) return path;
  }
  return undefined;
}

export function emptyListing(): Listing {
  return {
    listedAt: new Date().toISOString(),
    files: [],
    ignored: [],
    unreadable: [],
    folders: [],
    mirrors: [],
  };
}

export function walk(request: WalkRequest): Promise<Listing> {
  return new Walker(request).run();
}

class Walker {
  private readonly listing = emptyListing();
  private readonly pacer: Pacer;
  /** The real paths of the trees that are walked: the folder, and each link that leaves it. */
  private readonly trees: string[];

  constructor(private readonly request: WalkRequest) {
    this.pacer = new Pacer(request.signal);
    this.trees = [join(request.root, request.folder)];
  }

  async run(): Promise<Listing> {
    const { root, folder } = this.request;
    const mirror = mirrorAround(root, folder);
    if (mirror !== undefined) this.listing.mirrors.push(mirror);
    else if (isFile(join(root, folder))) this.visitFile({ path: folder }, '');
    else await this.visitFolder({ path: folder });
    return this.listing;
  }

  private async visitFolder(folder: Place, parentDevice?: number): Promise<void> {
    const location = locationOf(this.request.root, folder);
    let entries: Dirent<string | Buffer>[];
    let stats: Stats;
    try {
      entries = readEntries(location);
      stats = statSync(location);
    } catch (error) {
      this.listing.unreadable.push({
        path: folder.path,
        error: readFailure('The folder', error),
        isFolder: true,
      });
      return;
    }
    if (location === this.request.out || entries.some(({ name }) => name.toString() === privateFolder)) {
      this.listing.mirrors.push(folder.path);
      return;
    }

    const device = stats.dev;
    let isEmpty = true;
    for (const entry of entries) {
      const name = printableName(entry.name);
      const place = childOf(folder, name, entry.name);
      const kind = trueKindOf(entry, () => locationOf(this.request.root, place));
      if (kind.isDirectory() && this.isExcluded(name, place)) continue;
      const { length: mirrorCount } = this.listing.mirrors;
      if (kind.isDirectory()) await this.visitFolder(place, device);
      else if (kind.isSymbolicLink()) await this.visitLink(place, name, device);
      else this.visitFile(place, name);
      const isMirror = this.listing.mirrors[mirrorCount] === place.path;
      if (!isMirror && !name.startsWith('.')) isEmpty = false;
      if (this.pacer.isDue()) await this.pacer.pause();
    }
    const isMount = parentDevice !== undefined && device !== parentDevice;
    const identity = `${device}:${stats.ino}:${stats.birthtimeMs}`;
    this.listing.folders.push({ path: folder.path, location, identity, isMount, isEmpty });
  }

  private isExcluded(name: string, place: Place): boolean {
    return isLitterFolder(name) || locationOf(this.request.root, place).toString() === this.request.data;
  }

  private visitFile(place: Place, name: string): void {
    if (isLitterFile(name)) {
      this.listing.ignored.push(place.path);
      return;
    }
    try {
      const stats = lstatSync(locationOf(this.request.root, place), { throwIfNoEntry: false });
      if (stats) this.addFile(place, stats);
    } catch (error) {
      this.addUnreadableFile(place, error);
    }
  }

  private addUnreadableFile({ path }: Place, error: unknown): void {
    this.listing.unreadable.push({ path, error: readFailure('The file', error), isFolder: false });
  }

  private addFile({ path, rawPath }: Place, stats: Stats): void {
    // Reading a pipe or a device would never end.
    if (stats.isFile()) this.listing.files.push({ path, rawPath, ...stampOf(stats) });
    else this.listing.ignored.push(path);
  }

  private async visitLink(place: Place, name: string, device: number): Promise<void> {
    const { root, out, data } = this.request;
    const location = locationOf(root, place);
    let target: string;
    let stats: Stats;
    try {
      target = realPathOf(location);
      stats = statSync(location);
    } catch (error) {
      // Only its name can say that a document is missing.
      if (isLitterFile(name) || !isNamedAsDocument(name)) this.listing.ignored.push(place.path);
      else this.addUnreadableFile(place, error);
      return;
    }

    const isOurs = [out, data].some(
      (folder) => isInsideDirectory(folder, target) && !isInsideDirectory(folder, root),
    );
    if (isOurs || (stats.isDirectory() ? this.isWalkedAnyway(target) : isLitterFile(name))) {
      this.listing.ignored.push(place.path);
    } else if (!isInsideDirectory(root, target)) {
      this.listing.unreadable.push({
        path: place.path,
        error: leadsOutside(),
        isFolder: stats.isDirectory(),
      });
    } else if (stats.isDirectory()) {
      this.trees.push(target);
      await this.visitFolder(place, device);
    } else {
      this.addFile(place, stats);
    }
  }

  /** A link into a tree would only repeat it, and one to a folder above would loop. */
  private isWalkedAnyway(target: string): boolean {
    return this.trees.some((tree) => isInsideDirectory(tree, target) || isInsideDirectory(target, tree));
  }
}

/** On Windows a listing calls every reparse point a link, and OneDrive's files and folders are such. */
export function trueKindOf(entry: Kind, locate: () => string | Buffer): Kind {
  if (!entry.isSymbolicLink()) return entry;
  try {
    return lstatSync(locate());
  } catch {
    return entry;
  }
}

export function isFile(location: string): boolean {
  try {
    return statSync(location).isFile();
  } catch {
    return false;
  }
}

function leadsOutside(): ConversionError {
  const remedy = 'Copy or mount its target there, or convert a folder that holds both.';
  return new ConversionError(
    'unreadable',
    `The link leads out of the root, so it is not followed. ${remedy}`,
  );
}

function readEntries(location: string | Buffer): Dirent<string | Buffer>[] {
  if (typeof location === 'string') {
    const entries = readdirSync(location, { withFileTypes: true });
    if (!entries.some(({ name }) => name.includes('\ufffd'))) return entries;
  }
  return readdirSync(location, { withFileTypes: true, encoding: 'buffer' });
}

function printableName(name: string | Buffer): string {
  if (typeof name === 'string' || isUtf8(name)) return name.toString();
  const escape = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`;
  return name.toString('latin1').replace(/[\x80-\xff]/g, escape);
}

function childOf(folder: Place, name: string, rawName: string | Buffer): Place {
  const separator = folder.path === '' ? '' : '/';
  const path = folder.path + separator + name;
  if (typeof rawName === 'string' || (folder.rawPath === undefined && isUtf8(rawName))) return { path };
  const rawFolder = folder.rawPath ?? Buffer.from(folder.path).toString('latin1');
  return { path, rawPath: rawFolder + separator + rawName.toString('latin1') };
}
