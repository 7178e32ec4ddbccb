// What the formats that are written in characters have in common.
import { charsetNameOf, codePageOfLabel } from '../../document/encodings/charsets.js';
import { decodeCodePage, encodingOf, withoutMark } from '../../document/encodings/code-pages.js';
import type { Warning } from '../../document/errors.js';
import { paragraphOf, type Paragraph } from '../../document/model.js';
import type { Budget } from '../extractor.js';

/** What a line costs in memory, however short it is. */
const bytesPerParagraph = 100;

/** A terminal's, as a captured log has them. */
const colourCodes = /\x1b\[[\d;]*m/g;

export interface DecodedFile {
  text: string;
  charset: string;
  warnings: Warning[];
}

/** `labels` are the charsets that are stated for it, of which the first that is known counts. */
export function decodeFile(bytes: Buffer, ...labels: (string | undefined)[]): DecodedFile {
  const { codePage, isDoubtful } = encodingOf(bytes, labels.map(codePageOfLabel).find(Boolean));
  const charset = charsetNameOf(codePage);
  const message = `The text was read as ${charset}, which may be the wrong encoding. Save it as UTF-8.`;
  const warnings: Warning[] = isDoubtful ? [{ code: 'doubtful_text', message }] : [];
  return { text: decodeCodePage(withoutMark(bytes), codePage), charset, warnings };
}

/** A paragraph for each line of a plain text. */
export function paragraphsOf(text: string, budget: Budget): Paragraph[] {
  const lineEnds = /\r{0,2}\n|[\r\v\f\x85\u2028\u2029]/g;
  // Counted before any is made, because a few packed bytes can hold millions.
  while (lineEnds.test(text)) budget.spend(bytesPerParagraph);
  const lines = text.replace(colourCodes, '').split(lineEnds);
  if (lines.at(-1) === '') lines.pop();
  return lines.map(paragraphOf);
}
