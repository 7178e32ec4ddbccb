// Sorts the text within a grid of rules into cells.
import {
  anchorOf,
  isWithin,
  isWrapped,
  lineStartsOf,
  placeAmong,
  splitAtChannels,
  type Row,
} from './cells.js';
import { mapped } from '../lists.js';
import { ascending } from '../sorting.js';
import { Box, boxOf, middleHeight, type Piece } from '../piece.js';
import { covers, reach, type Rule, type Rules } from './rules.js';

/** In points. */
const roundingError = 0.01;

/** What lies between two level rules. */
export interface Band {
  top: number;
  bottom: number;
  pieces: Piece[];
  /** The indexes of the grid's inner edges along which a rule runs through this band. */
  dividers: number[];
  /** Upright rules close it on both sides. */
  isFramed: boolean;
}

export class Grid extends Box {
  /** Where columns start, and the last one ends. */
  readonly edges: number[];
  private readonly tops: number[];

  constructor(private readonly rules: Rules) {
    super();
    const { level, upright } = rules;
    this.left = Math.min(...mapped(level, ({ from }) => from));
    this.right = Math.max(...mapped(level, ({ to }) => to));
    this.top = Math.min(level[0]!.at, ...mapped(upright, ({ from }) => from));
    this.bottom = Math.max(level.at(-1)!.at, ...mapped(upright, ({ to }) => to));
    this.edges = distinct([this.left, ...mapped(upright, ({ at }) => at), this.right]);
    // An underline may touch one side of its cell, but not both.
    const borders = level.filter((rule) => this.edges.filter((edge) => covers(rule, edge)).length > 1);
    this.tops = distinct([this.top, ...mapped(borders, ({ at }) => at), this.bottom]);
  }

  get bandCount(): number {
    return this.tops.length - 1;
  }

  /** Tables of one width fall into one grid, but each has its own columns. */
  partBetween(top: number, bottom: number): Grid {
    const frame = mapped([top, bottom], (at) => ({ at, from: this.left, to: this.right }));
    const inner = this.rules.level.filter(({ at }) => at > top + reach && at < bottom - reach);
    const upright = mapped(
      this.rules.upright.filter(({ from, to }) => to > top + reach && from < bottom - reach),
      ({ at, from, to }) => ({ at, from: Math.max(from, top), to: Math.min(to, bottom) }),
    );
    return new Grid({ level: [frame[0]!, ...inner, frame[1]!], upright });
  }

  bandsOf(pieces: Piece[]): Band[] {
    const inner = this.tops.slice(1, -1);
    const bands = mapped(this.tops.slice(1), (bottom, index) => this.bandBetween(this.tops[index]!, bottom));
    for (const piece of pieces) {
      if (!piece.table && isWithin(piece, this))
        bands[placeAmong(inner, piece.baseline - middleHeight * piece.size)]?.pieces.push(piece);
    }
    return bands;
  }

  private bandBetween(top: number, bottom: number): Band {
    const through = this.rules.upright.filter((rule) => covers(rule, top + 1) && covers(rule, bottom - 1));
    const ruled = [
      ...new Set(mapped(through, ({ at }) => placeAmong(this.edges, at - reach - roundingError))),
    ];
    const dividers = ruled.filter((edge) => edge > 0 && edge < this.edges.length - 1);
    return { top, bottom, pieces: [], dividers, isFramed: ruled.length - dividers.length === 2 };
  }

  /** A row for each band. A cell that spans several places stands in the first. */
  rowsOf(bands: Band[]): Row[] {
    const rows = mapped(bands, (band) => this.rowOf(band));
    for (let column = 0; column < this.edges.length - 1; column++) {
      for (let start = 0, end = 1; start < bands.length; start = end++) {
        while (end < bands.length && !this.isRuledAbove(bands[end]!, column)) end++;
        if (end > start + 1) this.uniteSpan(rows.slice(start, end), column);
      }
    }
    return rows;
  }

  widthOf(column: number): number {
    return this.edges[column + 1]! - this.edges[column]!;
  }

  private columnAt(x: number): number {
    return Math.min(Math.max(placeAmong(this.edges, x) - 1, 0), this.edges.length - 2);
  }

  private rowOf({ pieces, dividers }: Band): Row {
    const row: Row = mapped(this.edges.slice(1), () => []);
    const starts = [0, ...dividers];
    const spans = mapped(starts, (): Piece[] => []);
    for (const piece of pieces) spans[placeAmong(dividers, this.columnAt(anchorOf(piece)) + 1)]!.push(piece);
    spans.forEach((span, index) => {
      const first = starts[index]!;
      const isOneColumn = (starts[index + 1] ?? row.length) === first + 1;
      const stacks = isOneColumn ? [span] : splitAtChannels(span);
      if (stacks.length === 1 && dividers.length > 0) row[first] = span;
      // Only the head of the table may have upright rules, and the other rows follow them.
      else {
        for (const stack of stacks) {
          const column = this.columnAt(boxOf(stack).left + reach);
          row[column] = row[column]!.concat(stack);
        }
      }
    });
    return row;
  }

  private isRuledAbove({ top }: Band, column: number): boolean {
    const middle = (this.edges[column]! + this.edges[column + 1]!) / 2;
    const isAbove = (rule: Rule): boolean => Math.abs(rule.at - top) <= reach && covers(rule, middle);
    return this.rules.level.some(isAbove);
  }

  /** No rule divides `rows` in this column: it is one cell, or else its entries simply have no rules between them. */
  private uniteSpan(rows: Row[], column: number): void {
    const filled = rows.filter((row) => row[column]!.length > 0);
    const entries = filled.slice(0, 1);
    for (const row of filled.slice(1)) {
      const above = entries.at(-1)![column]!;
      const cell = row[column]!;
      if (!isWrapped(lineStartsOf(above).at(-1)!, lineStartsOf(cell)[0]!, this.widthOf(column)))
        entries.push(row);
      else for (const piece of cell.splice(0)) above.push(piece);
    }
    if (entries.length === 1) rows[0]![column] = entries[0]![column]!.splice(0);
  }
}

function distinct(places: number[]): number[] {
  const kept: number[] = [];
  for (const place of ascending(places)) {
    if (kept.length === 0 || place - kept.at(-1)! > reach) kept.push(place);
  }
  return kept;
}
