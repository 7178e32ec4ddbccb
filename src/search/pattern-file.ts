import { isUtf8 } from 'node:buffer';

/** The patterns of a file with one on each line. Blank lines, which would match everything, are left out. */
export async function patternsIn(bytes: Buffer): Promise<string[]> {
  const text = await decode(bytes);
  return text
    .replace(/^\ufeff/, '')
    .split(/\r\n?|\n/)
    .filter((line) => line.trim() !== '');
}

/** PowerShell's `>` writes UTF-16; Notepad and Excel write UTF-8 with a byte-order mark, or Windows-1252. */
async function decode(bytes: Buffer): Promise<string> {
  const hasMark = ['fffe', 'feff'].includes(bytes.toString('hex', 0, 2));
  const isWide = hasMark || bytes.includes(0);
  if (!isWide && isUtf8(bytes)) return bytes.toString();
  const { default: iconv } = await import('iconv-lite');
  return iconv.decode(bytes, isWide ? 'utf-16' : 'windows-1252');
}
