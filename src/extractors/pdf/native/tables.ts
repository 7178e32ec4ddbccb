// Adobe's tables of glyph names and encodings. Of our packages only pdfjs-dist has them all, and it exports
// none, so they are read out of its source text: a few milliseconds, against hundreds for running it.
// Its version is pinned, and a test looks into each table.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export type NameTable =
  | 'StandardEncoding'
  | 'WinAnsiEncoding'
  | 'MacRomanEncoding'
  | 'MacExpertEncoding'
  | 'ExpertEncoding'
  | 'SymbolSetEncoding'
  | 'ZapfDingbatsEncoding'
  | 'CFFStandardStrings'
  | 'MacStandardGlyphOrdering';

export function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => (made ??= { value: make() }).value;
}

const packageFolder = once(() => dirname(createRequire(import.meta.url).resolve('pdfjs-dist/package.json')));

export function readPdfjsFile(...path: string[]): Buffer {
  return readFileSync(join(packageFolder(), ...path));
}

const source = once(() => readPdfjsFile('legacy', 'build', 'pdf.worker.mjs'));

/** What stands between `const name = ` and `end`. */
function definitionOf(name: string, end: string): string {
  const opening = `const ${name} = `;
  const start = source().indexOf(opening);
  if (start < 0) throw new Error(`pdfjs-dist has no table ${name}`);
  return source().toString('latin1', start + opening.length, source().indexOf(end, start));
}

const nameTables = new Map<NameTable, string[]>();

/** Glyph names by code or number; a place without a glyph holds the empty string. */
export function namesOf(table: NameTable): string[] {
  let names = nameTables.get(table);
  if (!names) nameTables.set(table, (names = JSON.parse(definitionOf(table, ';')) as string[]));
  return names;
}

const glyphList = once(() => definitionOf('getGlyphsUnicode', '});'));
const listedCodePoints = new Map<string, number | undefined>();
/** A search takes a hundredth of the time that indexing the list does, and most documents need few names. */
const maxSearches = 200;

/** Looks in the Adobe Glyph List, extended by the names in TeX's mathematical fonts. */
export function listedCodePoint(name: string): number | undefined {
  if (listedCodePoints.has(name) || listedCodePoints.size > maxSearches) return listedCodePoints.get(name);
  const list = glyphList();
  if (listedCodePoints.size === maxSearches) {
    for (const [, key, value] of list.matchAll(/t\.(\w+) = (\w+)/g))
      listedCodePoints.set(key!, Number(value));
  } else {
    const opening = `t.${name} = `;
    const start = list.indexOf(opening);
    const value =
      start < 0 ? undefined : Number(list.slice(start + opening.length, list.indexOf(';', start)));
    listedCodePoints.set(name, value);
  }
  return listedCodePoints.get(name);
}

/** The code points of PDFDocEncoding by code; 0 or absent where it agrees with Latin-1. */
export const pdfDocDifferences = once(() =>
  definitionOf('PDFStringTranslateTable', ']').slice(1).split(',').map(Number),
);

/** Code points by glyph number in Arial, Times New Roman and Courier New, which share one order. */
export const coreFontCodePoints = once(() => {
  const entries = definitionOf('getGlyphMapForStandardFonts', '});').matchAll(/t\[(\d+)\] = (\d+)/g);
  return new Map(Array.from(entries, ([, glyph, codePoint]) => [Number(glyph), Number(codePoint)]));
});
