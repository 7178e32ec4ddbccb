// Tells in which part, on which sheet and on which page a line of a text is.
import { formats } from '../document/formats.js';
import type { Landmark, LineRange } from '../document/read-source.js';
import type { Mirror } from '../mirror/mirror.js';
import { textPathIn, type Entry } from '../mirror/record/lines.js';
import type { Place } from './query.js';
import { countWhile, TextFile } from './text-file.js';

interface Stretch extends Landmark {
  /** The line that names its part; 0 in the source itself. */
  partLine: number;
  /** For each of `rowRanges`, the line of its first row. */
  rowLines: number[];
}

export class Places {
  readonly file: TextFile;
  private readonly stretches: Stretch[];

  constructor(
    mirror: Mirror,
    readonly entry: Entry,
    landmarks = mirror.details.read(entry).landmarks,
  ) {
    this.file = new TextFile(mirror.locate(textPathIn(entry)));
    const hasPages = entry.format !== undefined && formats[entry.format]?.hasPages === true;
    const start: Landmark = { line: 1, offset: 0, part: null, sheet: null, hasPages };
    let partLine = 0;
    this.stretches = [start, ...landmarks].map((landmark) => {
      if (landmark.part !== null && landmark.sheet === null) partLine = landmark.line;
      return { ...landmark, partLine, rowLines: rowLinesOf(landmark) };
    });
  }

  /** `offset` is ripgrep's, of any byte of the line after the form feeds with which it starts. */
  at(line: number, offset: number): Place {
    const stretch = this.stretchAt(line);
    return {
      part: stretch.part,
      page: this.pageAt(stretch, offset),
      sheet: stretch.sheet,
      row: rowAt(stretch, line),
      lineInPart: line - stretch.partLine,
      isFromOcr: isAmong(stretch.ocrLines ?? [], line),
    };
  }

  private stretchAt(line: number): Stretch {
    return this.stretches[countWhile(this.stretches, (each) => each.line <= line) - 1] as Stretch;
  }

  private pageAt(landmark: Landmark, offset: number): number | null {
    const { file } = this;
    if (!landmark.hasPages) return null;
    const earlierBreaks =
      landmark.offset === 0 ? 0 : file.pageBreaksBefore(landmark.offset - file.markLength);
    return 1 + file.pageBreaksBefore(offset) - earlierBreaks;
  }
}

function rowLinesOf({ line, rowRanges = [] }: Landmark): number[] {
  const lines = [line + 1];
  for (const [first, last] of rowRanges) lines.push((lines.at(-1) ?? 0) + last - first + 1);
  return lines;
}

function rowAt({ rowRanges = [], rowLines }: Stretch, line: number): number | null {
  const index = countWhile(rowLines, (first) => first <= line) - 1;
  const range = rowRanges[index];
  return range ? range[0] + line - (rowLines[index] ?? 0) : null;
}

function isAmong(ranges: LineRange[], line: number): boolean {
  return line <= (ranges[countWhile(ranges, ([first]) => first <= line) - 1]?.[1] ?? 0);
}
