// Bytes become text here: in the code page that is stated for them, or else in the one that chardet finds.
import { isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { charsetNameOf, codePageOfLabel, codePages } from './charsets.js';

export { codePages };

export interface Encoding {
  codePage: number;
  /** The file is not what it states, or states nothing and is too short to tell. Letters may be wrong. */
  isDoubtful: boolean;
}

/** Byte-order marks, and two ASCII characters in UTF-16 (as in XML 1.0, appendix F). */
const signatures: [start: RegExp, codePage: number, markBytes: number][] = [
  [/^\xef\xbb\xbf/, codePages.utf8, 3],
  [/^\xff\xfe\0\0/, codePages.utf32le, 4],
  [/^\0\0\xfe\xff/, codePages.utf32be, 4],
  [/^\xff\xfe/, codePages.utf16le, 2],
  [/^\xfe\xff/, codePages.utf16be, 2],
  [/^(?:[\t-~]\0){2}/, codePages.utf16le, 0],
  [/^(?:\0[\t-~]){2}/, codePages.utf16be, 0],
];

/** chardet takes about a second for a megabyte. */
const sampleBytes = 16 * 1024;
/** What chardet answers, out of 100, for an encoding that the bytes merely do not rule out. */
const noEvidence = 10;

/** Decodes a whole text, without its byte-order mark. */
export function decodeText(bytes: Buffer, statedCodePage?: number): string {
  return decodeCodePage(withoutMark(bytes), encodingOf(bytes, statedCodePage).codePage);
}

/** Unicode shows in the bytes. It outranks a statement, which a file keeps when it is saved in another encoding. */
export function encodingOf(bytes: Buffer, stated?: number): Encoding {
  const isSevenBit = isAscii(bytes);
  const shown = sniffUnicode(bytes)?.codePage ?? (!isSevenBit && isUtf8(bytes) ? codePages.utf8 : undefined);
  const codePage = shown ?? (stated !== undefined && canBeIn(bytes, stated) ? stated : undefined);
  if (codePage !== undefined) return { codePage, isDoubtful: false };
  // Japanese mail is 7-bit too, and switches with this escape.
  if (isSevenBit && !bytes.includes('\x1b$')) return { codePage: codePages.utf8, isDoubtful: false };
  const detected = detectEncoding(bytes);
  return stated === codePages.utf8 && !isSevenBit ? { ...detected, isDoubtful: true } : detected;
}

function canBeIn(bytes: Buffer, codePage: number): boolean {
  if (codePage === codePages.utf8) return isUtf8(bytes);
  return isWideUnicode(codePage) ? bytes.subarray(0, 256).includes(0) : isKnownCodePage(codePage);
}

function detectEncoding(bytes: Buffer): Encoding {
  const chardet = createRequire(import.meta.url)('chardet') as typeof import('chardet');
  // The sample is where the text first leaves ASCII, with some words before it.
  const start = Math.max(bytes.findIndex((byte) => byte >= 0x80 || byte === 0x1b) - 256, 0);
  const [best] = chardet.analyse(bytes.subarray(start, start + sampleBytes));
  const codePage = codePageOfLabel(best?.name) ?? codePages.western;
  const isWeak = codePage !== codePages.western && best!.confidence <= noEvidence;
  return { codePage, isDoubtful: isWeak || codePage === codePages.utf8 };
}

export function sniffUnicode(bytes: Buffer): { codePage: number; markBytes: number } | undefined {
  // Each signature has a byte that is no ASCII character among its first two.
  if (isAsciiCharacter(bytes[0]) && isAsciiCharacter(bytes[1])) return undefined;
  const start = bytes.toString('latin1', 0, 4);
  const found = signatures.find(([signature]) => signature.test(start));
  return found && { codePage: found[1], markBytes: found[2] };
}

function isAsciiCharacter(byte = 0): boolean {
  return byte > 0 && byte < 0x80;
}

export function withoutMark(bytes: Buffer): Buffer {
  const markBytes = sniffUnicode(bytes)?.markBytes;
  return markBytes ? bytes.subarray(markBytes) : bytes;
}

/** Enough of the start of a text file to look for a signature. */
export function startOfText(bytes: Buffer): string {
  const start = bytes.subarray(0, 4096);
  return sniffUnicode(start) ? decodeText(start) : start.toString('latin1');
}

/** For formats that are parsed as bytes, when an editor has saved the file as Unicode: UTF-8 without a mark. */
export function asciiCompatible(bytes: Buffer): Buffer {
  return isWideUnicode(sniffUnicode(bytes)?.codePage) ? Buffer.from(decodeText(bytes)) : withoutMark(bytes);
}

type Decoder = (bytes: Buffer) => string;

const maxLookedUpBytes = 128;

/** The double-byte Mac code pages agree with those of Windows in all but a few symbols. */
const equivalents = new Map([
  [708, 28596],
  [10001, 932],
  [10002, 950],
  [10003, 949],
  [10008, 936],
  [50221, 50220],
  [50222, 50220],
  [51949, 949],
]);

const decoders = new Map<number, Decoder>([
  [codePages.utf8, (bytes) => bytes.toString('utf8')],
  [codePages.utf16le, (bytes) => bytes.toString('utf16le')],
]);

/** For a format that knows its code page. One that is not known is read as Western, so that its ASCII is right. */
export function decodeCodePage(bytes: Uint8Array, codePage: number): string {
  const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (extendsAscii(codePage) && isAscii(buffer)) return buffer.toString('latin1');
  return decoderFor(codePage)?.(buffer) ?? decodeCodePage(buffer, codePages.western);
}

export function isKnownCodePage(codePage: number): boolean {
  return decoderFor(codePage) !== undefined;
}

/** Whether a character may take two bytes, so that a run of bytes must be decoded as a whole. */
export function isDoubleByte(codePage: number): boolean {
  return [932, 936, 949, 950].includes(equivalents.get(codePage) ?? codePage);
}

/** UTF-16 or UTF-32. */
export function isWideUnicode(codePage: number | undefined): boolean {
  const { utf16le, utf16be, utf32le, utf32be } = codePages;
  return codePage === utf16le || codePage === utf16be || codePage === utf32le || codePage === utf32be;
}

function extendsAscii(codePage: number): boolean {
  const isShifting = codePage === codePages.utf7 || (equivalents.get(codePage) ?? codePage) === 50220;
  return !isShifting && !isWideUnicode(codePage);
}

function decoderFor(stated: number): Decoder | undefined {
  const codePage = equivalents.get(stated) ?? stated;
  const decoder = decoders.get(codePage) ?? builtInDecoder(codePage) ?? iconvDecoder(codePage);
  if (decoder) decoders.set(codePage, decoder);
  return decoder;
}

function builtInDecoder(codePage: number): Decoder | undefined {
  // Node's EUC-KR lacks the syllables that Windows added.
  if (codePage === codePages.korean) return undefined;
  try {
    const decoder = new TextDecoder(charsetNameOf(codePage), { ignoreBOM: true });
    // Without `stream`, some releases of Node read 1252 as Latin-1.
    const decode: Decoder = (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode();
    return isSingleByte(codePage) ? byTable(decode) : decode;
  } catch {
    return undefined;
  }
}

function isSingleByte(codePage: number): boolean {
  return codePage >= 1250 && codePage <= 1258;
}

/** Word processors' files are decoded run by run, and to call ICU takes as long as this does for a whole line. */
function byTable(decode: Decoder): Decoder {
  const characters = decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
  return (bytes) => {
    if (bytes.length > maxLookedUpBytes) return decode(bytes);
    const codes = new Array<number>(bytes.length);
    for (let at = 0; at < bytes.length; at++) codes[at] = characters.charCodeAt(bytes[at]!);
    return String.fromCharCode.apply(null, codes);
  };
}

function iconvDecoder(codePage: number): Decoder | undefined {
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof import('iconv-lite');
  const name = [`cp${codePage}`, `${codePage}`, charsetNameOf(codePage)].find(iconv.encodingExists);
  return name === undefined ? undefined : (bytes) => iconv.decode(bytes, name);
}

let westernExtras: string | undefined;

/** The characters that code page 1252 has at 0x80 to 0x9F, where Latin-1 has controls. */
export function westernExtraCharacters(): string {
  return (westernExtras ??= decodeCodePage(
    Uint8Array.from({ length: 32 }, (_, index) => 0x80 + index),
    codePages.western,
  ));
}

/** A font's character set: RTF 1.9.1, `\fcharset`; the same numbers serve Word's font table. */
const charsetCodePages = new Map([
  [0, 1252],
  [77, 10000],
  [78, 10001],
  [79, 10003],
  [80, 10008],
  [81, 10002],
  [83, 10005],
  [84, 10004],
  [85, 10006],
  [86, 10081],
  [87, 10021],
  [88, 10029],
  [89, 10007],
  [128, 932],
  [129, 949],
  [130, 1361],
  [134, 936],
  [136, 950],
  [161, 1253],
  [162, 1254],
  [163, 1258],
  [177, 1255],
  [178, 1256],
  [179, 1256],
  [180, 1256],
  [181, 1255],
  [186, 1257],
  [204, 1251],
  [222, 874],
  [238, 1250],
  [254, 437],
  [255, 850],
]);

/** Undefined for the character sets that name no code page: 1 (the default) and 2 (symbols). */
export function codePageOfCharset(charset: number): number | undefined {
  return charsetCodePages.get(charset);
}

/** Windows 3.1 and 95 named a font for its script, as in `Arial Cyr`. */
const suffixCodePages = new Map([
  ['ce', 1250],
  ['cyr', 1251],
  ['greek', 1253],
  ['tur', 1254],
  ['(hebrew)', 1255],
  ['(arabic)', 1256],
  ['baltic', 1257],
  ['(vietnamese)', 1258],
]);

export function codePageOfFontName(name: string): number | undefined {
  return suffixCodePages.get(name.slice(name.lastIndexOf(' ') + 1).toLowerCase());
}
