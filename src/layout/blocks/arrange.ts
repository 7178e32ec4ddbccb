// From pieces in drawing order to regions in reading order.
import { separateColumns } from './columns.js';
import { closeGaps } from '../lines/gaps.js';
import { flat, flatMap } from '../lists.js';
import { inReadingOrder } from './order.js';
import type { Piece } from '../piece.js';
import { findRegions, Region } from './regions.js';
import { settleRows } from '../tables/rows.js';

/** Lines, columns and rows are found along the order of the pieces, so a new order needs a second look. */
export function arrange(pieces: Piece[]): Region[] {
  const drawn = regionsOf(pieces);
  const ordered = inReadingOrder(drawn);
  if (ordered.every((region, index) => region === drawn[index])) return drawn;
  return regionsOf(flatMap(ordered, (region) => flat(region.cells)));
}

/** A marked table is a region of its own. */
function regionsOf(pieces: Piece[]): Region[] {
  const regions: Region[] = [];
  for (let start = 0, end = 0; start < pieces.length; start = ++end) {
    while (end < pieces.length && !pieces[end]!.table) end++;
    const text = pieces.slice(start, end);
    for (const region of settleRows(findRegions(separateColumns(closeGaps(text))))) regions.push(region);
    const standIn = pieces[end];
    if (standIn) regions.push(Object.assign(new Region([[standIn]]), standIn.table!.box));
  }
  return regions;
}
