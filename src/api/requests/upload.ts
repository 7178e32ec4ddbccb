// Collects the files of an upload, loose or in ZIP archives, in one folder.
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { corrupt, withFileName } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { isNamedAsDocument, namedGroupOf } from '../../mirror/sources/names.js';
import { failToWrite, saveChunks, type FormFile } from './receiving.js';
import { UploadNames } from './upload-names.js';
import type { Unpacking } from './upload-zip.js';

export const zipMediaTypes = ['application/zip', 'application/x-zip-compressed'];

interface WaitingZip {
  name: string;
  path: string;
  size: number;
}

export class Upload {
  private readonly names = new UploadNames();
  /** A ZIP file's directory is at its end, and its password may be the last field of the form. */
  private readonly zips: WaitingZip[] = [];
  private readonly waitingFolder: string;
  private bytes = 0;

  constructor(private readonly directory: string) {
    this.waitingFolder = `${directory}.zips`;
  }

  get isEmpty(): boolean {
    return this.names.count === 0;
  }

  async add({ name, mediaType, chunks }: FormFile): Promise<void> {
    const isZip = /\.zip$/i.test(name) || (zipMediaTypes.includes(mediaType) && !isNamedAsDocument(name));
    try {
      const path = isZip ? await this.waitingPath() : await this.newPath(name);
      const size = await saveChunks(chunks, path, isZip ? 'maxUploadBytes' : limitFor(name), this.bytes);
      this.bytes += size;
      if (isZip) this.zips.push({ name, path, size });
    } catch (error) {
      throw withFileName(error, name);
    }
  }

  /**
   * The members of a ZIP file become files of the upload. A ZIP file that cannot be unpacked whole stays one file, so
   * that the job reads what it can of it, and names the rest, as it does in a folder.
   */
  async unpackZips(passwords: string[], signal: AbortSignal): Promise<void> {
    const isAlone = this.names.count + this.zips.length === 1;
    for (const zip of this.zips) {
      try {
        await this.unpack(zip, isAlone, { passwords, signal });
      } catch (error) {
        throw withFileName(error, zip.name);
      }
    }
    await rm(this.waitingFolder, { recursive: true, force: true });
  }

  async moveTo(target: string): Promise<void> {
    await createParent(target);
    await rename(this.directory, target).catch(failToWrite);
  }

  async discard(): Promise<void> {
    for (const folder of [this.directory, this.waitingFolder])
      await rm(folder, { recursive: true, force: true });
  }

  private async unpack(
    zip: WaitingZip,
    isAlone: boolean,
    given: Pick<Unpacking, 'passwords' | 'signal'>,
  ): Promise<void> {
    const { unpackedFiles } = await import('./upload-zip.js');
    const bytesBefore = this.bytes - zip.size;
    const folder = `${zip.path}.files`;
    const files = await unpackedFiles(zip.path, { ...given, folder, bytesBefore });
    if (files === 'noZip' && isAlone) throw corrupt('it is not a ZIP file');
    const kept = Array.isArray(files) ? files : [{ ...zip, name: zip.name || 'upload.zip' }];
    for (const { name, path } of kept) await rename(path, await this.newPath(name)).catch(failToWrite);
    for (const path of [zip.path, folder]) await rm(path, { recursive: true, force: true });
    this.bytes = kept.reduce((sum, { size }) => sum + size, bytesBefore);
  }

  private async waitingPath(): Promise<string> {
    if (this.zips.length >= limits.maxZipEntries) throw tooLarge('maxZipEntries');
    const path = join(this.waitingFolder, `${this.zips.length}`);
    await createParent(path);
    return path;
  }

  private async newPath(name: string): Promise<string> {
    if (this.names.count >= limits.maxZipEntries) throw tooLarge('maxZipEntries');
    const path = join(this.directory, this.names.claim(name));
    await createParent(path);
    return path;
  }
}

/** Mailboxes and archives are read in pieces, so they may be larger than a document. */
function limitFor(name: string): 'maxUploadBytes' | 'maxDocumentBytes' {
  return ['mail', 'archives'].includes(namedGroupOf(name) ?? '') ? 'maxUploadBytes' : 'maxDocumentBytes';
}

async function createParent(path: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true }).catch(failToWrite);
}
