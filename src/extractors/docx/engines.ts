import { ConversionError, partial, unsupportedFormat } from '../../document/errors.js';
import type { Extraction, ExtractOptions } from '../extractor.js';
import { describeForeignFile } from '../foreign.js';
import { isZip, ZipArchive } from '../common/zip.js';
import { isWordPackage } from './detect.js';
import { extractNatively, textLengthOf } from './native.js';

export async function extractDocx(file: Buffer, options: ExtractOptions): Promise<Extraction> {
  const bytes = isZip(file) ? file : await decrypted(file, options.passwords);
  if (options.engine === 'mammoth') return (await import('./mammoth.js')).extractWithMammoth(bytes);
  const mayFallBack = options.engine !== 'native';

  try {
    const archive = new ZipArchive(bytes);
    const { stoppedEarly, ...extraction } = await extractNatively(archive, options);
    if (!stoppedEarly || !mayFallBack || archive.recovered) return extraction;
    return (await longerByMammoth(bytes, textLengthOf(extraction.document))) ?? extraction;
  } catch (error) {
    const isFinal = error instanceof ConversionError && error.code !== 'corrupt';
    const extraction = mayFallBack && !isFinal ? await longerByMammoth(bytes, 0) : undefined;
    if (!extraction) throw error;
    return extraction;
  }
}

async function decrypted(file: Buffer, passwords: string[]): Promise<Buffer> {
  const { decryptPackage } = await import('../common/office-crypto.js');
  const bytes = decryptPackage(file, passwords);
  if (!isWordPackage(bytes)) throw unsupportedFormat(describeForeignFile(bytes));
  return bytes;
}

/** Mammoth's reading of a file that the native reader could not finish, if it has more text. */
async function longerByMammoth(bytes: Buffer, lengthToBeat: number): Promise<Extraction | undefined> {
  const { extractWithMammoth } = await import('./mammoth.js');
  const extraction = await extractWithMammoth(bytes).catch(() => undefined);
  if (!extraction || textLengthOf(extraction.document) <= lengthToBeat) return undefined;
  const warning = partial('the file is irregular, and was read without its headers, footers and equations');
  return { ...extraction, warnings: [warning] };
}
