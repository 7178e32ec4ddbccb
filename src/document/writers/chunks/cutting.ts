// Cuts blocks of Markdown into pieces of a bounded size, at the largest joints that will do.
import type { MarkdownBlock } from '../markdown.js';
import { groupsOf } from './grouping.js';

export interface Piece {
  text: string;
  pages: number[];
}

export const blockGap = '\n\n';

/** After lines, sentences and words. Each keeps its white space, so that the bits join up again. */
const joints = [/(?<=\n)/, /(?<=[.!?]["'’”)]?\s|[。！？])/, /(?<=\s)/];
/** A table's head, and the line of dashes under it. */
const headLineCount = 2;

export function piecesOf(blocks: MarkdownBlock[], maxLength: number): Piece[] {
  const texts = blocks.map(({ text }) => text);
  return groupsOf(texts, maxLength, blockGap.length).flatMap(({ start, end }) => {
    const group = blocks.slice(start, end);
    const text = texts.slice(start, end).join(blockGap);
    const pages = group.flatMap(pagesOf);
    if (text.length <= maxLength) return { text, pages };
    const block = group[0]!;
    return block.isTable ? tablePieces(block, maxLength) : textPieces(text, pages, maxLength);
  });
}

function pagesOf({ page, rowPages }: MarkdownBlock): number[] {
  return [page, rowPages?.at(-1)].filter((each) => each !== undefined);
}

/** A head that would take more than half of each piece is not repeated. */
function tablePieces(table: MarkdownBlock, maxLength: number): Piece[] {
  const lines = table.text.split('\n');
  const head = `${lines.slice(0, headLineCount).join('\n')}\n`;
  if (head.length > maxLength / 2) return textPieces(table.text, pagesOf(table), maxLength);

  const rows = lines.slice(headLineCount);
  const room = maxLength - head.length;
  return groupsOf(rows, room, '\n'.length).flatMap(({ start, end }) => {
    const pages = table.rowPages?.slice(start + 1, end + 1) ?? pagesOf(table);
    const pieces = textPieces(rows.slice(start, end).join('\n'), pages, room);
    return pieces.map(({ text }) => ({ text: head + text, pages }));
  });
}

function textPieces(text: string, pages: number[], maxLength: number): Piece[] {
  const trimmed = cut(text, maxLength, joints).map((each) => each.trim());
  return trimmed.filter((each) => each !== '').map((each) => ({ text: each, pages }));
}

function cut(text: string, maxLength: number, [joint, ...smaller]: RegExp[]): string[] {
  if (text.trim().length <= maxLength) return [text];
  const bits = joint ? text.split(joint) : [...text];
  return groupsOf(bits, maxLength, 0).flatMap(({ start, end }) =>
    cut(bits.slice(start, end).join(''), maxLength, smaller),
  );
}
