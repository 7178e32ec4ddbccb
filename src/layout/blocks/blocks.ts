// Turns drafts into the blocks of the document model.
import { mapped } from '../lists.js';
import { bullet, type Block } from '../../document/model.js';
import type { Piece } from '../piece.js';
import { contentOf } from '../structure/links.js';
import { tableOf } from '../tables/tables.js';
import { isBullet, labelOf } from '../wording.js';
import type { Draft } from './drafts.js';
import { joinLines } from './joints.js';

const maxListLevel = 6;
/** In em. Labels that are set flush right start a little apart, and one a long way off is in another column. */
const minListIndent = 0.9;
const maxListIndent = 8;

/** One block for each draft. `known` has those that an earlier pass has made, such as headings. */
export function blocksOf(drafts: Draft[], known?: Map<Draft, Block>): Block[] {
  /** Where the labels of the open lists stand, from the outermost. */
  const listIndents: number[] = [];
  return mapped(drafts, (draft) => {
    const block =
      known?.get(draft) ?? (draft.rows ? tableOf(draft.rows) : textBlockOf(draft.lines, listIndents));
    if (block.kind !== 'listItem' && block.kind !== 'table' && listIndents.length > 0) listIndents.length = 0;
    return block;
  });
}

function textBlockOf(lines: Piece[], listIndents: number[]): Block {
  const text = joinLines(lines);
  const label = labelOf(lines[0]!.text);
  if (label === undefined || text.length === label.length)
    return { kind: 'paragraph', content: contentOf(lines, text) };
  return {
    kind: 'listItem',
    level: listLevelOf(lines[0]!, listIndents),
    label: isBullet(label) ? bullet : label,
    content: contentOf(lines, text, text.length - text.slice(label.length).trimStart().length),
  };
}

function listLevelOf({ left, size }: Piece, indents: number[]): number {
  if (left > (indents.at(-1) ?? left) + maxListIndent * size) indents.length = 0;
  while (indents.length > 0 && indents.at(-1)! > left - minListIndent * size) indents.pop();
  return Math.min(indents.push(left), maxListLevel);
}
