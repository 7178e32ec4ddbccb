// Builds Word files from [MS-DOC], for what LibreOffice does not write: fast saves, Word 6, damage.
import { bytesOf, compoundFile, u16, u32, utf16, zeros } from '../support/compound-files.js';

const storyNames = ['main', 'footnotes', 'headers', 'macros', 'comments', 'endnotes', 'textBoxes'];
const partIndexes = {
  Stshf: 1,
  PlcffndRef: 2,
  PlcffndTxt: 3,
  PlcfandRef: 4,
  PlcfandTxt: 5,
  PlcfSed: 6,
  PlcfHdd: 11,
  PlcfBteChpx: 12,
  PlcfBtePapx: 13,
  SttbfFfn: 15,
  Dop: 31,
  Clx: 33,
  GrpXstAtnOwners: 36,
  PlcfdoaMom: 38,
  PlcSpaMom: 40,
  DggInfo: 50,
  SttbfRMark: 51,
  PlcftxbxTxt: 56,
  PlfLst: 73,
  PlfLfo: 74,
};
const textOffset = 1024;
/** In a Word 6 file, `extra` is found at this offset. */
export const extraOffset = 900;

export const sprm = (code, ...operand) => bytesOf(u16(code), operand);
export const plc = (positions, records = []) => bytesOf(u32(...positions), records);
export const deleted = sprm(0x0800, 1);
export const hidden = sprm(0x083c, 1);
export const inTable = sprm(0x2416, 1);

/**
 * A story is a string, or a list of strings and `{ text, chpx, papx, istd, prm }`; each of those is one piece.
 * With `fastSaved` the pieces are stored backwards, with stale text between them.
 */
export function wordStreams(options) {
  const { word6 = false, fastSaved = false, wide = false, grpprls = [] } = options;
  const stories = storyNames.map((name) =>
    [options[name] ?? []].flat().map((piece) => (typeof piece === 'string' ? { text: piece } : { ...piece })),
  );
  const pieces = stories.flat();
  const stored = fastSaved ? pieces.toReversed() : pieces;

  let main = bytesOf(zeros(extraOffset), options.extra ?? []);
  main = Buffer.concat([main], textOffset);
  for (const piece of stored) {
    piece.isWide = word6 ? wide : /[^\0-\xff]/.test(piece.text);
    piece.fc = main.length;
    main = bytesOf(
      main,
      Buffer.from(piece.text, piece.isWide ? 'utf16le' : 'latin1'),
      fastSaved ? utf16('STALE') : [],
    );
  }
  const fcMac = main.length;
  main = Buffer.concat([main], Math.ceil(fcMac / 512) * 512);

  const bounds = [...stored.map(({ fc }) => fc), fcMac];
  const binTable = (pageOf) => {
    const numbers = stored.map((piece, index) => {
      main = bytesOf(main, pageOf(piece, bounds.slice(index, index + 2), word6));
      return (word6 ? u16 : u32)(main.length / 512 - 1);
    });
    return plc(bounds, numbers);
  };
  const parts = {
    PlcfBteChpx: binTable(characterPage),
    PlcfBtePapx: binTable(paragraphPage),
    Clx: clxOf(pieces, grpprls, word6),
    ...options.parts,
  };

  let table = word6 ? main : zeros(128);
  const places = Object.entries(parts).map(([name, part]) => {
    const place = [table.length, part.length];
    table = bytesOf(table, part);
    return [partIndexes[name], place];
  });
  if (word6) main = table;

  const flags = (fastSaved ? 0x0004 : 0) | (wide || !word6 ? 0x1000 : 0) | (word6 ? 0 : 0x0200);
  u16(word6 ? (wide ? 0xa699 : 0xa5dc) : 0xa5ec, word6 ? 104 : 193, 0, options.lid ?? 0x409, 0, flags).copy(
    main,
  );
  bytesOf(u16(options.chse ?? 0, 0), u32(textOffset, fcMac)).copy(main, 20);
  const lengths = stories.map((story) => story.reduce((sum, { text }) => sum + text.length, 0));
  u32(...lengths).copy(main, word6 ? 52 : 76);
  for (const [index, place] of places)
    u32(...place).copy(main, (word6 ? (index < 38 ? 88 : 98) : 154) + index * 8);
  return { WordDocument: main, ...(!word6 && { '1Table': table }), ...options.streams };
}

export function wordFile(options) {
  return compoundFile(wordStreams(options));
}

function clxOf(pieces, grpprls, word6) {
  const positions = [0];
  for (const { text } of pieces) positions.push(positions.at(-1) + text.length);
  const pcds = pieces.map(({ fc, isWide, prm = 0 }) => [
    u16(0),
    u32(isWide || word6 ? fc : (fc * 2) | 0x40000000),
    u16(prm),
  ]);
  const table = plc(positions, pcds);
  return bytesOf(
    grpprls.map((grpprl) => [1, u16(grpprl.length), grpprl]),
    2,
    u32(table.length),
    table,
  );
}

function page(bounds, properties) {
  const bytes = zeros(512);
  bytesOf(u32(...bounds), 16).copy(bytes);
  properties.copy(bytes, 32);
  bytes[511] = 1;
  return bytes;
}

function characterPage({ chpx = [] }, bounds) {
  return page(bounds, bytesOf(bytesOf(chpx).length, chpx));
}

function paragraphPage({ papx = [], istd = 0 }, bounds, word6) {
  const grpprl = bytesOf(u16(istd), papx);
  const words = Math.ceil(grpprl.length / 2);
  return page(bounds, bytesOf(word6 || grpprl.length % 2 ? words : [0, words], grpprl));
}

/** A style with `papx` is a paragraph style. */
export function styleSheet(styles) {
  const sized = (bytes) => bytesOf(u16(bytes.length), bytes, zeros(bytes.length % 2));
  const stds = styles.map(({ sti = 0xffe, base = 0xfff, papx, chpx = [] }, istd) => {
    const upxs = [papx ? sized(bytesOf(u16(istd), papx)) : [], sized(bytesOf(chpx))];
    return sized(bytesOf(u16(sti, (base << 4) | (papx ? 1 : 2), 0, 0, 0, 1), utf16('s\0'), upxs));
  });
  return bytesOf(sized(bytesOf(u16(styles.length, 10), zeros(14))), stds);
}

/** Each font is `[name, charset]`. */
export function fontTable(fonts, word6 = false) {
  const ffns = fonts.map(([name, charset = 0]) => {
    const ffn = bytesOf(
      0,
      u16(400),
      charset,
      0,
      word6 ? Buffer.from(`${name}\0`) : [zeros(34), utf16(`${name}\0`)],
    );
    return [ffn.length, ffn];
  });
  return bytesOf(word6 ? u16(0) : u16(fonts.length, 0), ffns);
}

/** The mark that ends a row, with the flags of each of its cells. */
export function rowEnd(cellFlags, chpx) {
  const cells = bytesOf(
    cellFlags.length,
    zeros(cellFlags.length * 2 + 2),
    cellFlags.map((flags) => [u16(flags), zeros(18)]),
  );
  return { text: '\x07', chpx, papx: [inTable, sprm(0x2417, 1), sprm(0xd608, u16(cells.length + 1), cells)] };
}

/** An OfficeArt record. */
export function artRecord(type, instance, ...body) {
  return bytesOf(u16(instance << 4, type), u32(bytesOf(body).length), body);
}
