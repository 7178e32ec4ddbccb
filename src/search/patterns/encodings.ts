// A list of names is too short for its code page to be told surely, so every likely reading is kept.
import { isUtf8 } from 'node:buffer';
import { decodeCodePage, decodeText, encodingOf, sniffUnicode } from '../../document/encodings/code-pages.js';

/** What Notepad and Excel write in Europe and the Americas, what a Windows console does, and then Asia's. */
const usualCodePages = [
  1252, 1250, 1251, 1254, 1257, 1253, 850, 852, 866, 437, 1255, 1256, 932, 936, 949, 950,
];

/** The likeliest first. All have the same lines, and a file in Unicode has only one. */
export function readingsOf(file: Buffer): string[] {
  if (sniffUnicode(file)) return [decodeText(file).replace(/^\ufeff/, '')];
  // PowerShell's `>` writes UTF-16, and a very short list shows that by nothing but its zero bytes.
  const bytes = file.includes(0) ? Buffer.from(file.filter((byte) => byte !== 0)) : file;
  if (bytes.length < file.length && isWide(file)) return [decodeCodePage(file, file[0] === 0 ? 1201 : 1200)];
  if (isUtf8(bytes)) return [bytes.toString()];
  const codePages = [encodingOf(bytes).codePage, ...usualCodePages];
  const texts = new Set(codePages.map((codePage) => decodeCodePage(bytes, codePage)));
  // A code page that has no letter for some byte does not fit.
  return [...texts].filter((text) => !text.includes('\ufffd'));
}

/** An export with fields of fixed width has zero bytes too, but its line ends have none beside them. */
function isWide(bytes: Buffer): boolean {
  const text = bytes.toString('latin1');
  return bytes.length % 2 === 0 && /\r\0\n|\n\0|\0\n(?:\0|$)|^\0?(?:[^\0]\0)+[^\0]?$/.test(text);
}
