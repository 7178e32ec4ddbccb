// What stands beside a sheet's cells in all of Excel's formats: headers, footers, comments and text boxes.
import { paragraphOf, type Block } from '../../../document/model.js';

/** A font, a size, a colour, a page number with an offset, or one letter (ECMA-376 5th edition, part 1, §18.3.1.46). */
const headerCode = /&(?:"[^"]*"|\d{1,3}|K[\da-fA-F+-]{6}|P[+-]\d+|\[\w+\]|.)|[^&]+/gs;
const sectionCodes = ['&L', '&C', '&R'];
const centre = 1;

/** A line for each distinct header or footer, with a tab between its left, centre and right sections. */
export function headerBlocks(headers: string[]): Block[] {
  const lines = new Set(headers.map(headerLine));
  lines.delete('');
  return [...lines].map(paragraphOf);
}

/** Page numbers, dates and file names are filled in when the sheet is printed, so they give nothing. */
function headerLine(header: string): string {
  const sections = ['', '', ''];
  let section = centre;
  for (const [piece] of header.matchAll(headerCode)) {
    if (sectionCodes.includes(piece)) section = sectionCodes.indexOf(piece);
    else if (piece === '&&') sections[section] += '&';
    else if (!piece.startsWith('&')) sections[section] += piece;
  }
  return sections
    .map((text) => text.replace(/\s+/g, ' ').trim())
    .filter((text) => text !== '')
    .join('\t');
}

export interface CellComment {
  row: number;
  column: number;
  text: string;
}

/** In the order of their cells. Replies keep their order. */
export function commentBlocks(comments: CellComment[]): Block[][] {
  const sorted = comments.toSorted((a, b) => a.row - b.row || a.column - b.column);
  return sorted.map(({ text }) => lineBlocks(text));
}

/** A paragraph for each line that is not empty. */
export function lineBlocks(text: string): Block[] {
  return text
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '')
    .map(paragraphOf);
}
