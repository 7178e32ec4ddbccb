// Copies documents, and parts of them, into a staging folder.
import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ConversionError, messageOf } from '../../document/errors.js';
import { readFailure } from '../../document/file-errors.js';
import { extensionOf, formatNames, formats } from '../../document/formats.js';
import { openWithoutWaiting, realPathOfOpened } from '../../document/opened-file.js';
import { isAmongDocuments } from '../../mirror/sources/bounds.js';
import type { Mirror } from '../../mirror/mirror.js';
import { isUploadPath } from '../../mirror/paths.js';
import { locationOf, type SourceFile } from '../../mirror/sources/walk.js';

interface WantedCopy {
  part: string;
  outputPath: string;
}

type PartCopy = { part: string } & (
  { fileName: string; failure?: undefined } | { failure: { message: string } }
);

export interface Originals {
  mirror: Mirror;
  /** The folder's, for the names that are not UTF-8. */
  files: SourceFile[];
  /** The caller runs this in a child process. */
  copyParts(location: string | Buffer, path: string, copies: WantedCopy[]): Promise<PartCopy[]>;
  signal: AbortSignal;
}

/** A source, or with `part` a file inside it. */
export interface Wanted {
  path: string;
  part: string | null;
}

export type Copy =
  { from: string; extension: string; sha256: string; failure?: undefined } | { failure: string };

/** Any other might be run by a double click. */
const safeExtensions = new Set(formatNames.flatMap((format) => formats[format].extensions));

export function keyOf({ path, part }: Wanted): string {
  return part === null ? path : `${path}\0${part}`;
}

/** By `keyOf`. */
export async function copyAll(
  items: Wanted[],
  staging: string,
  originals: Originals,
): Promise<Map<string, Copy>> {
  const partsByPath = new Map<string, Set<string | null>>();
  for (const { path, part } of items)
    partsByPath.set(path, (partsByPath.get(path) ?? new Set<string | null>()).add(part));
  const rawPaths = new Map(originals.files.map(({ path, rawPath }) => [path, rawPath]));
  const copies = new Map<string, Copy>();
  for (const [path, parts] of partsByPath) {
    originals.signal.throwIfAborted();
    const wanted = Array.from(parts, (part, index) => ({
      part,
      outputPath: join(staging, String(copies.size + index)),
    }));
    const made = await copyFrom({ path, rawPath: rawPaths.get(path) }, wanted, originals).catch(
      (error: unknown) => {
        if (!(error instanceof ConversionError) || error.code === 'disk_full') throw error;
        return wanted.map((): Copy => ({ failure: messageOf(error) }));
      },
    );
    for (const [index, { part }] of wanted.entries()) copies.set(keyOf({ path, part }), made[index] as Copy);
  }
  return copies;
}

/** In the order of `wanted`. */
async function copyFrom(
  source: Pick<SourceFile, 'path' | 'rawPath'>,
  wanted: { part: string | null; outputPath: string }[],
  { mirror, copyParts }: Originals,
): Promise<Copy[]> {
  const isUpload = isUploadPath(source.path);
  const location = locationOf(isUpload ? mirror.data : mirror.root, source);
  const file = await open(location, openWithoutWaiting).catch((error: unknown) => {
    throw readFailure('The file', error);
  });
  try {
    const isServed = isAmongDocuments(mirror, isUpload, location, realPathOfOpened(file.fd, location));
    if (!isServed || !(await file.stat()).isFile())
      throw new ConversionError(
        'unreadable',
        'Something else has taken the place of the file. Convert the folder again.',
      );
    const parts = wanted.filter((each): each is WantedCopy => each.part !== null);
    const partCopies = new Map(
      (parts.length > 0 ? await copyParts(location, source.path, parts) : []).map((copy) => [
        copy.part,
        copy,
      ]),
    );
    const copies: Copy[] = [];
    for (const { part, outputPath } of wanted) {
      const copy =
        part === null ? { fileName: source.path, failure: undefined } : (partCopies.get(part) as PartCopy);
      if (part === null)
        await pipeline(file.createReadStream({ autoClose: false }), createWriteStream(outputPath));
      copies.push(
        copy.failure ? { failure: copy.failure.message } : await describe(outputPath, copy.fileName),
      );
    }
    return copies;
  } finally {
    await file.close();
  }
}

async function describe(from: string, name: string): Promise<Copy> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(from)) hash.update(chunk as Buffer);
  const extension = extensionOf(name);
  return { from, extension: safeExtensions.has(extension) ? extension : '.bin', sha256: hash.digest('hex') };
}
