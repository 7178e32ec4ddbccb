import { isBinary } from '../../document/encodings/binary.js';
import { limits, tooLarge } from '../../document/limits.js';
import { documentOf } from '../../document/model.js';
import type { Attachment, Extraction, Reading } from '../extractor.js';
import { decodeFile, paragraphsOf } from '../markup/plain-text.js';
import { statedCharset } from '../../document/stated.js';
import {
  isCard,
  isJson,
  unfolded,
  withoutAttachedFiles,
  withoutCardEscapes,
  withoutJsonEscapes,
} from './escapes.js';

export function readPlainText(stored: Buffer, reading: Reading): Extraction | undefined {
  if (stored.length > limits.maxTextBytes) throw tooLarge('maxTextBytes');
  const isFolded = isCard(stored);
  const bytes = isFolded ? unfolded(stored) : stored;
  const { text: decoded, charset, warnings } = decodeFile(bytes, statedCharset(reading));
  let text = decoded;
  // Only the start was looked at when the format was chosen.
  if (isBinary(text)) return undefined;
  if (isFolded) {
    const files: Attachment[] = [];
    text = withoutCardEscapes(withoutAttachedFiles(text, files));
    reading.attach(files);
  } else if (isJson(reading)) {
    text = withoutJsonEscapes(text);
  }
  const body = paragraphsOf(text, reading.budget);
  const document = documentOf({ body, metadata: { charset } });
  return { document, warnings, engine: 'native' };
}
