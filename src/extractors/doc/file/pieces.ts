// The piece table (§2.4.1), which strings the text together from wherever it lies in the stream.
import { corrupt } from '../../../document/errors.js';
import { limits, tooLarge } from '../../../document/limits.js';
import { codePages, decodeCodePage } from '../../../document/encodings/code-pages.js';
import type { DamageLog } from './damage.js';
import type { Range, WordFile } from './fib.js';
import { Plc } from './plc.js';
import { grpprlAt, grpprlOfPrm0, noGrpprl } from '../formatting/sprms.js';
import type { Grpprl } from '../formatting/sprms.js';

export interface Piece extends Range {
  /** The offset of the first character in the WordDocument stream. */
  fc: number;
  bytesPerCharacter: 1 | 2;
  /** Formatting that a fast save laid over the whole piece. */
  grpprl: Grpprl;
}

const clxtPrc = 1;
const clxtPcdt = 2;
const pcdBytes = 8;
/** The stories may be followed by paragraph marks that belong to none. */
const closingMarks = 2;
/** Marks a piece of 8-bit text, whose offset is then stored doubled (§2.9.73). */
const fCompressed = 0x40000000;

/** The pieces follow each other without a gap, from position 0. */
export function readPieces(file: WordFile, damage: DamageLog): Piece[] {
  const { fib, characterCount } = file;
  if (fib.isWord6 && !fib.fComplex) return [singlePiece(file, fib.fExtChar ? 2 : 1)];
  const pieces = damage.attempt('the piece table', () => readClx(file, damage));
  if (pieces) return pieces;

  // The text of a file that was saved in full is in one place, and its length gives its width away.
  const bytesPerCharacter = Math.floor((fib.fcMac - fib.fcMin) / characterCount);
  const isPlausible = bytesPerCharacter === 2 || (bytesPerCharacter === 1 && !holdsWideText(file));
  if (fib.fComplex || !isPlausible) throw corrupt('its piece table is missing');
  return [singlePiece(file, bytesPerCharacter)];
}

function holdsWideText({ fib, streams }: WordFile): boolean {
  return streams.main.subarray(fib.fcMin, fib.fcMac).includes(0);
}

function singlePiece(file: WordFile, bytesPerCharacter: 1 | 2): Piece {
  return { start: 0, end: file.characterCount, fc: file.fib.fcMin, bytesPerCharacter, grpprl: noGrpprl };
}

/** §2.9.38 */
function readClx(file: WordFile, damage: DamageLog): Piece[] {
  const { fib } = file;
  const clx = file.part('Clx');
  const grpprls: Grpprl[] = [];
  let offset = 0;
  while (clx[offset] === clxtPrc) {
    const length = clx.readUInt16LE(offset + 1);
    grpprls.push(grpprlAt(clx, offset + 3, length));
    offset += 3 + length;
  }
  if (clx[offset] !== clxtPcdt) throw new RangeError('The Clx has no Pcdt');
  const plc = new Plc(clx.subarray(offset + 5, offset + 5 + clx.readUInt32LE(offset + 1)), pcdBytes);
  if (plc.position(0) !== 0) throw new RangeError('The first piece does not begin the text');
  if (plc.position(plc.count) > file.characterCount + closingMarks)
    damage.note('the header counts fewer characters than there are');

  return plc.divide({ start: 0, end: file.characterCount }).map(({ start, end }, index) => {
    const pcd = plc.record(index);
    const fc = pcd.readUInt32LE(2);
    const prm = pcd.readUInt16LE(6);
    const isCompressed = !fib.isWord6 && (fc & fCompressed) !== 0;
    let grpprl = noGrpprl;
    if (prm & 1) grpprl = grpprls[prm >> 1] ?? noGrpprl;
    else if (prm !== 0) grpprl = grpprlOfPrm0((prm & 0xff) >> 1, prm >> 8, fib);
    return {
      start,
      end,
      fc: isCompressed ? (fc & (fCompressed - 1)) >>> 1 : fc,
      bytesPerCharacter: isCompressed || (fib.isWord6 && !fib.fExtChar) ? 1 : 2,
      grpprl,
    };
  });
}

/**
 * All stories as one string, whose indexes are character positions. Word 6 text is left undecoded, because
 * its code page changes with the font.
 */
export function readText(file: WordFile, pieces: Piece[], damage: DamageLog): string {
  const { main } = file.streams;
  // The stream begins with its header, so a piece at 0 is one that has been overwritten.
  const isPresent = ({ start, end, fc }: Piece): boolean => end > start && fc > 0 && fc < main.length;
  const present = pieces.filter(isPresent);
  if (present.length === 0 && file.characterCount > 0) throw corrupt('its text is missing');

  let text = '';
  for (const { start, end, fc, bytesPerCharacter } of present) {
    const bytes = main.subarray(fc, fc + (end - start) * bytesPerCharacter);
    // Pieces may share bytes, so a small file can state a huge text.
    if (start + bytes.length / bytesPerCharacter > limits.maxTextBytes) throw tooLarge('maxTextBytes');
    if (text.length < start) {
      damage.note(textMissing);
      text = text.padEnd(start, '\0');
    }
    if (bytesPerCharacter === 2) text += bytes.toString('utf16le');
    else text += file.fib.isWord6 ? bytes.toString('latin1') : decodeCodePage(bytes, codePages.western);
  }
  if (text.length < file.characterCount) damage.note(textMissing);
  else if (text.includes(lostSector)) damage.note('a part of the text is overwritten with zeros');
  return text;
}

const textMissing = 'a part of the text lies outside the file';
/** A failed copy leaves zeros, of which no text has so many in a row. */
const lostSector = '\0'.repeat(256);
