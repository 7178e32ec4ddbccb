// What the formats that are written in characters have in common.
import { isAscii, isUtf8 } from 'node:buffer';
import { guessCodePage } from '../../document/encodings/code-page-guess.js';
import {
  codePageOfLabel,
  codePages,
  isWideUnicode,
  sniffUnicode,
} from '../../document/encodings/code-pages.js';
import { paragraphOf, type Paragraph } from '../../document/model.js';
import type { Budget } from '../extractor.js';

/** What a line costs in memory, however short it is. */
const bytesPerParagraph = 100;

const charsetNames = new Map([
  [codePages.utf8, 'UTF-8'],
  [codePages.utf16le, 'UTF-16LE'],
  [codePages.utf16be, 'UTF-16BE'],
  [codePages.utf32le, 'UTF-32LE'],
  [codePages.utf32be, 'UTF-32BE'],
  [codePages.macRoman, 'macintosh'],
  [932, 'Shift_JIS'],
  [936, 'GBK'],
  [949, 'EUC-KR'],
  [950, 'Big5'],
  [20866, 'KOI8-R'],
  [21866, 'KOI8-U'],
  [50220, 'ISO-2022-JP'],
  [51932, 'EUC-JP'],
  [54936, 'GB18030'],
]);

/** The first label that is known counts, but whether the bytes are Unicode they show better than any label. */
export function codePageOfText(bytes: Buffer, labels: (string | undefined)[]): number | undefined {
  if (sniffUnicode(bytes) || (!isAscii(bytes) && isUtf8(bytes))) return guessCodePage(bytes);
  // Word and Outlook call a text US-ASCII whatever it holds.
  const stated = labels
    .map((label) => (!label || /ascii/i.test(label) ? undefined : codePageOfLabel(label)))
    .find((codePage) => codePage !== undefined);
  const isLegacy = stated !== undefined && stated !== codePages.utf8 && !isWideUnicode(stated);
  return isLegacy ? stated : guessCodePage(bytes);
}

/** As IANA has it. */
export function charsetNameOf(codePage: number = codePages.western): string {
  const name = charsetNames.get(codePage);
  if (name) return name;
  if (codePage > 28590 && codePage <= 28606) return `ISO-8859-${codePage - 28590}`;
  return codePage < 874 ? `IBM${codePage}` : `windows-${codePage}`;
}

/** A paragraph for each line of a plain text. */
export function paragraphsOf(text: string, budget: Budget): Paragraph[] {
  const lineEnds = /\r{0,2}\n|[\r\v\f\x85\u2028\u2029]/g;
  // Counted before any is made, because a few packed bytes can hold millions.
  while (lineEnds.test(text)) budget.spend(bytesPerParagraph);
  const lines = text.split(lineEnds);
  if (lines.at(-1) === '') lines.pop();
  return lines.map(paragraphOf);
}
