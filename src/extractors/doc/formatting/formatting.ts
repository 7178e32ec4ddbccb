import { CharacterFormatter } from './character-properties.js';
import type { CharacterProperties } from './character-properties.js';
import type { DamageLog } from '../file/damage.js';
import type { WordFile } from '../file/fib.js';
import { ParagraphFormatter } from './paragraph-properties.js';
import type { ParagraphProperties } from './paragraph-properties.js';
import type { Piece } from '../file/pieces.js';
import { indexOfSpan } from '../file/plc.js';
import { Runs } from './runs.js';
import { noGrpprl } from './sprms.js';
import { readStyleSheet } from './styles.js';

/** Gives the properties at a character position: from the styles, the formatting pages and the piece. */
export class Formatting {
  private readonly pieces: Piece[];
  private readonly pieceEnds: number[];
  private readonly characterRuns: Runs;
  private readonly paragraphRuns: Runs;
  private readonly characters: CharacterFormatter;
  private readonly paragraphs: ParagraphFormatter;
  /** Paragraphs of one page that look alike share their PAPX. */
  private readonly byPapx = new Map<number | undefined, ParagraphProperties>();
  /** And so do runs their CHPX. */
  private readonly byChpx = new Map<
    number | undefined,
    { paragraphIstd: number; properties: CharacterProperties }
  >();

  constructor(file: WordFile, pieces: Piece[], damage: DamageLog) {
    this.pieces = pieces;
    this.pieceEnds = pieces.map(({ end }) => end);
    this.characterRuns = new Runs(file, 'character');
    this.paragraphRuns = new Runs(file, 'paragraph');
    damage.attempt('the formatting of characters', () => this.characterRuns.load());
    damage.attempt('the formatting of paragraphs', () => this.paragraphRuns.load());
    const styleSheet = damage.attempt('the styles', () => readStyleSheet(file)) ?? {
      styles: [],
      defaultFont: 0,
    };
    this.characters = new CharacterFormatter(file, styleSheet);
    this.paragraphs = new ParagraphFormatter(file, styleSheet);
  }

  /** `position` is that of the paragraph's mark. */
  paragraphAt(position: number): ParagraphProperties {
    const piece = this.pieceAt(position);
    const run = this.paragraphRuns.indexAt(fcOf(piece, position));
    const key = piece.grpprl === noGrpprl ? this.paragraphRuns.offsetOf(run) : undefined;
    let properties = this.byPapx.get(key);
    if (!properties) {
      properties = this.paragraphs.resolve(this.paragraphRuns.grpprlOf(run), piece.grpprl);
      if (key !== undefined) this.byPapx.set(key, properties);
    }
    return properties;
  }

  /** Whether a stretch of paragraph formatting ends with the character at `position`. */
  endsParagraphRun(position: number): boolean {
    const piece = this.pieceAt(position);
    const fc = fcOf(piece, position);
    return this.paragraphRuns.endOf(this.paragraphRuns.indexAt(fc)) === fc + piece.bytesPerCharacter;
  }

  /** The properties at `position`, and the position up to which they hold. */
  runAt(position: number, paragraphIstd: number): { properties: CharacterProperties; end: number } {
    const piece = this.pieceAt(position);
    const fc = fcOf(piece, position);
    const run = this.characterRuns.indexAt(fc);
    const length = Math.ceil((this.characterRuns.endOf(run) - fc) / piece.bytesPerCharacter);
    const key = piece.grpprl === noGrpprl ? this.characterRuns.offsetOf(run) : undefined;
    let known = this.byChpx.get(key);
    if (known?.paragraphIstd !== paragraphIstd) {
      const properties = this.characters.resolve(
        paragraphIstd,
        this.characterRuns.grpprlOf(run),
        piece.grpprl,
      );
      known = { paragraphIstd, properties };
      if (key !== undefined) this.byChpx.set(key, known);
    }
    return { properties: known.properties, end: Math.min(position + length, piece.end) };
  }

  private pieceAt(position: number): Piece {
    return this.pieces[indexOfSpan(this.pieceEnds, position)]!;
  }
}

function fcOf(piece: Piece, position: number): number {
  return piece.fc + (position - piece.start) * piece.bytesPerCharacter;
}
