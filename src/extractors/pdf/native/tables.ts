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

const glyphList = once(() => {
  const list = definitionOf('getGlyphsUnicode', '});');
  const codePoints = new Map<string, string>();
  const entry = /t\.(\w+) = (\w+)/g;
  for (let match = entry.exec(list); match; match = entry.exec(list)) codePoints.set(match[1]!, match[2]!);
  return codePoints;
});

/** Looks in the Adobe Glyph List, extended by some names in TeX's mathematical fonts. */
export function listedCodePoint(name: string): number | undefined {
  return Number(glyphList().get(name)) || undefined;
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
