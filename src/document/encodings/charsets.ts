// The numbers and the names of encodings.

/** Code pages go by their Windows numbers throughout. */
export const codePages = {
  western: 1252,
  macRoman: 10000,
  utf16le: 1200,
  utf16be: 1201,
  utf32le: 12000,
  utf32be: 12001,
  utf7: 65000,
  utf8: 65001,
  iso2022jp: 50220,
  korean: 949,
} as const;

/** Those that do not hold the number. */
const names = new Map<number, string>([
  [codePages.utf7, 'UTF-7'],
  [codePages.utf8, 'UTF-8'],
  [codePages.utf16le, 'UTF-16LE'],
  [codePages.utf16be, 'UTF-16BE'],
  [codePages.utf32le, 'UTF-32LE'],
  [codePages.utf32be, 'UTF-32BE'],
  [codePages.macRoman, 'macintosh'],
  [codePages.iso2022jp, 'ISO-2022-JP'],
  [codePages.korean, 'EUC-KR'],
  [932, 'Shift_JIS'],
  [936, 'GBK'],
  [950, 'Big5'],
  [10007, 'x-mac-cyrillic'],
  [10010, 'MacRomania'],
  [10017, 'MacUkraine'],
  [10021, 'MacThai'],
  [10082, 'MacCroatian'],
  [20866, 'KOI8-R'],
  [21866, 'KOI8-U'],
  [38598, 'ISO-8859-8-I'],
  [51932, 'EUC-JP'],
  [54936, 'GB18030'],
]);
const byName = new Map([...names].map(([codePage, name]) => [name.toLowerCase(), codePage]));
const isoParts = 28590;

/** As IANA has it. */
export function charsetNameOf(codePage: number): string {
  const name = names.get(codePage);
  if (name) return name;
  if (codePage > isoParts && codePage <= isoParts + 16) return `ISO-8859-${codePage - isoParts}`;
  return codePage < 874 ? `IBM${codePage}` : `windows-${codePage}`;
}

/** The code page of a label as HTML, XML and MIME write it, such as `ISO-8859-2` or `Shift_JIS`. */
export function codePageOfLabel(label = ''): number | undefined {
  // Word and Outlook call a text US-ASCII whatever it holds.
  if (label === '' || /ascii/i.test(label)) return undefined;
  const name = standardNameOf(label.trim().toLowerCase());
  const [, number] = /^(?:windows|x-cp|cp|ibm|ms|dos)-?(\d{3,5})$/.exec(name) ?? [];
  const [, isoPart] = /^iso-8859-(\d\d?)$/.exec(name) ?? [];
  if (isoPart) return isoParts + Number(isoPart);
  return number ? Number(number) : byName.get(name);
}

function standardNameOf(label: string): string {
  try {
    return new TextDecoder(label === 'unicode' ? 'utf-16le' : label).encoding;
  } catch {
    // Not a label of the WHATWG Encoding Standard, as `cp850` and `unicode-1-1-utf-7` are not.
    return label.replace('unicode-1-1-', '');
  }
}

const windowsCodePages = new Map([
  ...[50220, 50221, 50222, 51932].map((page) => [page, 932] as const),
  ...[20866, 21866, 28595].map((page) => [page, 1251] as const),
  ...[52936, 54936].map((page) => [page, 936] as const),
  ...[50225, 51949].map((page) => [page, 949] as const),
  [28592, 1250],
  [28594, 1257],
  [28596, 1256],
  [28597, 1253],
  [28598, 1255],
  [38598, 1255],
  [28599, 1254],
]);

/** The code page that Windows itself uses for the same script. */
export function windowsCodePageOf(codePage: number): number {
  return windowsCodePages.get(codePage) ?? codePage;
}
