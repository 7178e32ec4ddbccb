// Unpacks an uploaded ZIP file with the reader that a job has for one in a folder.
import { mkdir, open } from 'node:fs/promises';
import { join } from 'node:path';
import { ConversionError } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { isPackage } from '../../extractors/archives/detect.js';
import type { Member } from '../../extractors/archives/members.js';
import { ZipMembers } from '../../extractors/archives/zip.js';
import { openFileOf, type ByteSource } from '../../extractors/containers/byte-source.js';
import { endSignature, readCentralDirectory } from '../../extractors/containers/zip-directory.js';
import { isZipFile } from '../../extractors/containers/zip.js';
import { Budget } from '../../extractors/loop/budget.js';
import { failToWrite, saveChunks } from './receiving.js';

interface UnpackedFile {
  name: string;
  path: string;
  size: number;
}

export interface Unpacking {
  /** A new folder, in which the files get numbers for names. */
  folder: string;
  passwords: string[];
  signal: AbortSignal;
  /** What the other files of the upload have used of its limit. */
  bytesBefore: number;
}

/** `whole` is for a ZIP file that is a document, or of which anything is locked or damaged. */
type Outcome = UnpackedFile[] | 'whole' | 'noZip';

/** Throws for a limit of the upload, or a full disk. */
export async function unpackedFiles(path: string, unpacking: Unpacking): Promise<Outcome> {
  const handle = await open(path);
  try {
    return await unpack(openFileOf(handle.fd, (await handle.stat()).size), unpacking);
  } finally {
    await handle.close();
  }
}

async function unpack(
  file: ByteSource,
  { folder, passwords, signal, bytesBefore }: Unpacking,
): Promise<Outcome> {
  const listed = readCentralDirectory(file);
  if (!listed && file.read(0, endSignature.length).equals(endSignature)) return [];
  if (!listed) return isZipFile(file) ? 'whole' : 'noZip';
  if (isPackage(listed.map(({ name }) => name))) return 'whole';
  // No member unpacks to more than it states.
  if (listed.reduce((sum, entry) => sum + entry.inflatedBytes, bytesBefore) > limits.maxUploadBytes)
    throw tooLarge('maxUploadBytes');

  await mkdir(folder).catch(failToWrite);
  const files: UnpackedFile[] = [];
  const reading = { passwords, budget: new Budget(file.size), onProgress: () => undefined };
  try {
    for (const member of new ZipMembers({ file, listed, recovered: false }, reading)) {
      const target = join(folder, `${files.length}`);
      const size = await saveChunks(chunksOf(member, signal), target, 'maxUploadBytes');
      if (member.isDamaged) return 'whole';
      files.push({ name: member.name, path: target, size });
    }
    return files;
  } catch (error) {
    if (error instanceof ConversionError && error.code !== 'disk_full') return 'whole';
    throw error;
  }
}

async function* chunksOf(member: Member, signal: AbortSignal): AsyncGenerator<Buffer> {
  const content = await member.open();
  for await (const chunk of Buffer.isBuffer(content) ? [content] : content) {
    signal.throwIfAborted();
    yield chunk;
  }
}
