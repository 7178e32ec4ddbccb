import { corrupt } from '../../../document/errors.js';
import type { LargePart } from '../../containers/inflate-chunks.js';
import type { ZipArchive, ZipPart } from '../../containers/zip.js';
import { toUtf8 } from '../../markup/xml-characters.js';

/** The parts of a package, decrypted if they were encrypted. */
export interface OdfPackage {
  /** The ZIP directory was unusable, so parts may be missing. */
  readonly recovered: boolean;
  has(name: string): boolean;
  /** For the parts that hold XML. */
  readLarge(name: string): LargePart | undefined;
  /** For pictures and objects. */
  open(name: string): Buffer | Promise<Buffer>;
}

export async function openPackage(zip: ZipArchive, passwords: readonly string[]): Promise<OdfPackage> {
  // Content that can be read spares a look at the manifest.
  const content = zip.readLarge('content.xml');
  if (content && (!Buffer.isBuffer(content.content) || content.content.toString('latin1', 0, 5) === '<?xml'))
    return plainPackage(zip, content);
  const manifest = zip.read('META-INF/manifest.xml')?.bytes;
  if (!manifest || !toUtf8(manifest).includes('encryption-data')) return plainPackage(zip);
  return (await import('./encrypted-package.js')).decryptPackage(zip, manifest, passwords);
}

/** `content` is content.xml, where that has been unpacked already. */
export function plainPackage(zip: ZipArchive, content?: LargePart): OdfPackage {
  return {
    recovered: zip.recovered,
    has: (name) => zip.has(name),
    readLarge: (name) => (content && name === 'content.xml' ? content : zip.readLarge(name)),
    open: (name) => intact(zip.read(name)),
  };
}

export function intact(part: ZipPart | undefined): Buffer {
  if (!part || part.damaged) throw corrupt('it cannot be unpacked');
  return part.bytes;
}
