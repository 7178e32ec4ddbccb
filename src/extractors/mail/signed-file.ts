// A file that is signed by itself, as `contract.pdf.p7m` is, reads as what was signed.
import { corrupt, partial } from '../../document/errors.js';
import { documentOf } from '../../document/model.js';
import type { Extraction, Reading } from '../extractor.js';
import { berOf } from './detect.js';
import { readEml } from './eml.js';
import { encryptedMail } from './message.js';
import { isMimeEntity, openPkcs7 } from './pkcs7.js';

export async function readSignedFile(bytes: Buffer, reading: Reading): Promise<Extraction> {
  const { content, isEncrypted, isDamaged } = openPkcs7(berOf(bytes));
  if (isEncrypted) throw encryptedMail('S/MIME');
  if (isDamaged && !content) throw corrupt('its signed content cannot be found');
  // A signature alone, or a list of certificates, has no words to miss.
  if (!content?.length) return { document: documentOf({}), warnings: [], engine: 'native' };
  const read = isMimeEntity(content) ? await readEml(content, reading) : await reading.unwrap(content);
  const damage = isDamaged ? [partial('the content is not what was signed')] : [];
  return { ...read, format: 'p7m', warnings: [...read.warnings, ...damage] };
}
