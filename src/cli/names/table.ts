// The report on a list of names, for a terminal.
import { placeInWords, type NameHit } from '../../names/hits.js';
import type { PackedAnswer } from '../../names/report.js';
import { counted, printable, withCommas } from '../terminal.js';

type Entry = PackedAnswer['names'][number];

const wideCharacter = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/g;

export function namesTable(entries: Entry[]): string[] {
  const header = [
    'Name',
    'Hits',
    'Possible',
    'Documents',
    ...(entries[0]?.gone ? ['New', 'Gone'] : []),
    'Where',
  ];
  const rows = [header, ...entries.map(rowOf)];
  const widthOfColumn = (column: number): number =>
    rows.reduce((widest, row) => Math.max(widest, widthOf(row[column] ?? '')), 0);
  const widths = header.slice(0, -1).map((_, column) => widthOfColumn(column));
  const lines = rows.map((row) =>
    row
      .map((cell, column) => {
        const padding = ' '.repeat(Math.max((widths[column] ?? 0) - widthOf(cell), 0));
        return column === 0 ? cell + padding : padding + cell;
      })
      .join('  '),
  );
  const found = entries.filter(({ count }) => count > 0);
  const doubtedCount = found.filter(({ count, counts }) => count === counts.possible).length;
  const doubt =
    doubtedCount > 0 ? ` For ${withCommas(doubtedCount)} of them, every hit is only possible.` : '';
  return [...lines, '', `Found ${withCommas(found.length)} of ${counted(entries.length, 'name')}.${doubt}`];
}

function rowOf({ name, count, counts, documents, files, paths, newCount = 0, gone }: Entry): string[] {
  const more = files > paths.length ? ` and ${withCommas(files - paths.length)} more` : '';
  const where = count === 0 ? 'not found' : paths.join(', ') + more;
  const numbers = [count, counts.possible, documents, ...(gone ? [newCount, gone.length] : [])];
  return [printable(name), ...numbers.map(withCommas), printable(where)];
}

function widthOf(text: string): number {
  return text.replace(/\p{M}/gu, '').replace(wideCharacter, '..').length;
}

/** All hits, or else only those that are new or gone. */
export function* hitLines(entries: Entry[], wantsAll: boolean): Generator<string> {
  for (const { name, count, newCount = 0, hits, gone = [] } of entries) {
    if ((wantsAll ? count : newCount) + gone.length === 0) continue;
    yield* ['', printable(name)];
    for (const hit of hits) if (wantsAll || hit.isNew) yield hitLine(hit, hit.isNew ? 'new: ' : '');
    for (const hit of gone) yield hitLine(hit, 'gone: ');
  }
}

function hitLine(hit: NameHit, change: string): string {
  const match = hit.why ? `${hit.match}, ${hit.why}` : hit.match;
  return printable(`  ${change}${[hit.path, ...placeInWords(hit)].join(', ')} (${match}): ${hit.text}`);
}
