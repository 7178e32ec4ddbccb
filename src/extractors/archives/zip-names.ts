// The names in a ZIP file. Windows writes them in the DOS code page of its language, and does not say which.
import { isUtf8 } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { windowsCodePageOf } from '../../document/encodings/charsets.js';
import { decodeCodePage, encodingOf, isDoubleByte } from '../../document/encodings/code-pages.js';
import { extraFieldOf, normalizeName, type ZipEntry } from '../containers/zip-directory.js';

/** APPNOTE 6.3.10, §4.6.9: a version, the checksum of the name that it stands for, and the name. */
const unicodePathId = 0x7075;
const unicodePathHeaderBytes = 5;

/** It has the letters of the format's own code page, 437 (appendix D), in the same places, and more. */
const dosWestern = 850;
const dosCyrillic = 866;
/** A Russian word. A Western one hardly ever has four letters in a row that are not ASCII. */
const cyrillicWord = /[а-яё]{4}/;

export function namesOf(entries: ZipEntry[]): string[] {
  const unicodeNames = entries.map(unicodeNameOf);
  const others = entries.filter((_, index) => unicodeNames[index] === undefined);
  const codePage = others.length > 0 ? codePageOf(others) : dosWestern;
  return entries.map(({ nameBytes }, index) =>
    normalizeName(unicodeNames[index] ?? decodeCodePage(nameBytes, codePage)),
  );
}

/** Many programs write UTF-8 without its flag, and other code pages are hardly ever valid UTF-8. */
function unicodeNameOf(entry: ZipEntry): string | undefined {
  const path = extraFieldOf(entry, unicodePathId);
  if (path && path.length > unicodePathHeaderBytes && path.readUInt32LE(1) === crc32(entry.nameBytes))
    return path.toString('utf8', unicodePathHeaderBytes);
  return isUtf8(entry.nameBytes) ? entry.name : undefined;
}

function codePageOf(entries: ZipEntry[]): number {
  const sample = Buffer.concat(
    entries.slice(0, 1000).flatMap(({ nameBytes }) => [nameBytes, Buffer.from('\n')]),
  );
  // Only in East Asia does DOS share its code page with Windows, and chardet knows none of the others.
  const { codePage, isDoubtful } = encodingOf(sample);
  if (isDoubleByte(windowsCodePageOf(codePage)) && !isDoubtful) return codePage;
  return cyrillicWord.test(decodeCodePage(sample, dosCyrillic)) ? dosCyrillic : dosWestern;
}
