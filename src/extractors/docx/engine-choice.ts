import { ConversionError, partial } from '../../document/errors.js';
import type { Extraction, Input, Reading } from '../extractor.js';
import { isEncryptedPackage, unwrapEncryptedPackage } from '../office/encrypted-package.js';
import { extractNatively, textLengthOf } from './native.js';

export async function extractDocx(input: Input, reading: Reading): Promise<Extraction> {
  if (isEncryptedPackage(input)) return unwrapEncryptedPackage(input, reading);
  if (reading.engine === 'mammoth')
    return (await import('./mammoth/reader.js')).extractWithMammoth(input.bytes(), reading);
  const mayFallBack = reading.engine !== 'native';

  try {
    const archive = input.zip();
    const extraction = await extractNatively(archive, reading);
    if (!extraction.stoppedEarly || !mayFallBack || archive.recovered) return extraction;
    return (await longerByMammoth(input, reading, textLengthOf(extraction.document))) ?? extraction;
  } catch (error) {
    const isFinal = error instanceof ConversionError && error.code !== 'corrupt';
    const extraction = mayFallBack && !isFinal ? await longerByMammoth(input, reading, 0) : undefined;
    if (!extraction) throw error;
    return extraction;
  }
}

/** Mammoth's reading of a file that the native reader could not finish, if it has more text. */
async function longerByMammoth(
  input: Input,
  reading: Reading,
  lengthToBeat: number,
): Promise<Extraction | undefined> {
  const { extractWithMammoth } = await import('./mammoth/reader.js');
  const extraction = await extractWithMammoth(input.bytes(), reading).catch(() => undefined);
  if (!extraction || textLengthOf(extraction.document) <= lengthToBeat) return undefined;
  const warning = partial('the file is irregular, and was read without its headers, footers and equations');
  return { ...extraction, warnings: [warning] };
}
