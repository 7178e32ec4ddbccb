// Collects the files of an upload, loose or in ZIP archives, in one folder.
import { isUtf8 } from 'node:buffer';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import yauzl from 'yauzl';
import {
  ConversionError,
  corrupt,
  messageOf,
  RequestError,
  unsupportedEncryption,
  withFileName,
} from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { isNamedAsDocument } from '../../mirror/source-names.js';
import { failToWrite, saveChunks, type FormFile } from './receiving.js';
import { UploadNames } from './upload-names.js';

export const zipMediaTypes = ['application/zip', 'application/x-zip-compressed'];

/** An archive with one of these at its top is an ODT or a DOCX. */
const packageMarks = ['mimetype', '[Content_Types].xml'];
const utf8NameFlag = 0x800;

export class Upload {
  private readonly names = new UploadNames();
  private bytes = 0;

  constructor(private readonly directory: string) {}

  get isEmpty(): boolean {
    return this.names.count === 0;
  }

  async add({ name, mediaType, chunks }: FormFile): Promise<void> {
    const isZip = /\.zip$/i.test(name) || (zipMediaTypes.includes(mediaType) && !isNamedAsDocument(name));
    try {
      await (isZip ? this.addArchive(name, chunks) : this.addFile(name, chunks));
    } catch (error) {
      throw withFileName(error, name);
    }
  }

  async moveTo(target: string): Promise<void> {
    await createParent(target);
    await rename(this.directory, target).catch(failToWrite);
  }

  async discard(): Promise<void> {
    await rm(this.directory, { recursive: true, force: true });
  }

  private async addFile(name: string, chunks: FormFile['chunks']): Promise<void> {
    this.bytes += await saveChunks(chunks, await this.newPath(name), 'maxDocumentBytes', this.bytes);
  }

  private async newPath(name: string): Promise<string> {
    if (this.names.count >= limits.maxZipEntries) throw tooLarge('maxZipEntries');
    const path = join(this.directory, this.names.claim(name));
    await createParent(path);
    return path;
  }

  /** An archive's directory is at its end, so it is saved whole before it is read. */
  private async addArchive(name: string, chunks: FormFile['chunks']): Promise<void> {
    const path = `${this.directory}.zip`;
    try {
      const size = await saveChunks(chunks, path, 'maxUploadBytes', this.bytes);
      if (await this.unpack(path)) return;
      this.bytes += size;
      await rename(path, await this.newPath(name));
    } finally {
      await rm(path, { force: true });
    }
  }

  /** Returns false for an archive that is itself a document. */
  private async unpack(path: string): Promise<boolean> {
    let archive: yauzl.ZipFile | undefined;
    try {
      archive = await yauzl.openPromise(path, { autoClose: false, decodeStrings: false });
      const entries = await this.checkedEntries(archive);
      if (entries.some((entry) => packageMarks.includes(nameOf(entry)))) return false;
      for (const entry of entries)
        await this.addFile(nameOf(entry), await archive.openReadStreamPromise(entry));
      return true;
    } catch (error) {
      if (error instanceof ConversionError) throw error;
      throw corrupt(
        `it cannot be unpacked (${messageOf(error instanceof RequestError ? error.cause : error)})`,
        error,
      );
    } finally {
      archive?.close();
    }
  }

  /** The stated sizes give a quick refusal. An entry that inflates past its own is an error in yauzl. */
  private async checkedEntries(archive: yauzl.ZipFile): Promise<yauzl.Entry[]> {
    if (archive.entryCount > limits.maxZipEntries) throw tooLarge('maxZipEntries');
    const entries: yauzl.Entry[] = [];
    let bytes = this.bytes;
    for await (const entry of archive.eachEntry()) {
      if (entry.isEncrypted()) throw unsupportedEncryption('a ZIP password');
      if (entry.uncompressedSize > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
      bytes += entry.uncompressedSize;
      if (bytes > limits.maxUploadBytes) throw tooLarge('maxUploadBytes');
      if (!nameOf(entry).endsWith('/')) entries.push(entry);
    }
    return entries;
  }
}

/** macOS and Linux write UTF-8 names without saying so. */
function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  const flags = isUtf8(fileNameRaw) ? generalPurposeBitFlag | utf8NameFlag : generalPurposeBitFlag;
  return yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

async function createParent(path: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true }).catch(failToWrite);
}
