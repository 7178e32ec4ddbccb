// The report on a list of names, for a terminal.
import type { NameEntry } from '../../names/report.js';
import type { NameHit } from '../../names/text-search.js';
import { labelsOf } from '../grep/lines.js';
import { counted, printable, withCommas } from '../terminal.js';

const maxNamedDocuments = 3;
const wideCharacter = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/g;

export function namesTable(entries: NameEntry[]): string[] {
  const rows = [['Name', 'Hits', 'Possible', 'Documents', 'Where'], ...entries.map(rowOf)];
  const widthOfColumn = (column: number): number =>
    rows.reduce((widest, row) => Math.max(widest, widthOf(row[column] ?? '')), 0);
  const widths = [0, 1, 2, 3].map(widthOfColumn);
  const lines = rows.map((row) =>
    row
      .map((cell, column) => {
        const padding = ' '.repeat(Math.max((widths[column] ?? 0) - widthOf(cell), 0));
        return column === 0 ? cell + padding : padding + cell;
      })
      .join('  '),
  );
  const foundCount = entries.filter(({ count }) => count > 0).length;
  return [...lines, '', `Found ${withCommas(foundCount)} of ${counted(entries.length, 'name')}.`];
}

function rowOf({ name, count, counts, documents, hits }: NameEntry): string[] {
  const paths = [...new Set(hits.map(({ path }) => path))];
  const more =
    paths.length > maxNamedDocuments ? ` and ${withCommas(paths.length - maxNamedDocuments)} more` : '';
  const where = count === 0 ? 'not found' : paths.slice(0, maxNamedDocuments).join(', ') + more;
  return [
    printable(name),
    withCommas(count),
    withCommas(counts.possible),
    withCommas(documents),
    printable(where),
  ];
}

function widthOf(text: string): number {
  return text.replace(/\p{M}/gu, '').replace(wideCharacter, '..').length;
}

export function hitLines(entries: NameEntry[]): string[] {
  const found = entries.filter(({ count }) => count > 0);
  return found.flatMap(({ name, hits }) => ['', name, ...hits.map(hitLine)].map(printable));
}

function hitLine(hit: NameHit): string {
  const place = [hit.path, ...labelsOf(hit), `line ${hit.line}`];
  return `  ${place.join(', ')} (${hit.match}): ${hit.text}`;
}
