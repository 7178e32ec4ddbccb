// A page that the engine has read, as plain data that can pass between threads. Fonts and images are compared
// by identity, so they go by their object numbers, and the thread that unpacks a page uses its own.
import { firstStringCode, type Glyphs } from '../../../layout/glyphs.js';
import type { PageFacts, PlacedPicture } from '../source.js';
import type { Interpreter } from './content/interpreter.js';
import { Font } from './fonts/font.js';

export interface PackedPage {
  facts: PageFacts;
  /** Those of `facts.pictures`; 0 for a picture without an image. */
  imageNumbers: number[];
  columns: Pick<Glyphs, 'codes' | 'xs' | 'ys' | 'advances' | 'styleIndexes'>;
  /** For each style: the number of its font, its size and its direction. */
  styles: Float64Array;
  /** By the glyph's index: a text of several characters, whose code differs from thread to thread. */
  strings: Map<number, string>;
  /** What reading the page has counted against the limit of the document. */
  spentBytes: number;
}

const numbersPerStyle = 4;

/** Gives nothing where a font is no object of its own. */
export function packPage(facts: PageFacts, glyphs: Glyphs, spentBytes: number): PackedPage | undefined {
  const styles = new Float64Array(glyphs.styles.length * numbersPerStyle);
  let written = 0;
  for (const { font, size, directionX, directionY } of glyphs.styles) {
    if (!(font instanceof Font && font.objectNumber)) return undefined;
    styles[written++] = font.objectNumber;
    styles[written++] = size;
    styles[written++] = directionX;
    styles[written++] = directionY;
  }
  const { count, codes } = glyphs;
  const strings = new Map<number, string>();
  for (let index = 0; index < count; index++) {
    if (codes[index]! >= firstStringCode) strings.set(index, glyphs.textOf(codes[index]!));
  }
  const pictures = facts.pictures ?? [];
  return {
    facts: {
      ...facts,
      pictures: pictures.map((picture): PlacedPicture => ({ ...picture, image: undefined })),
    },
    imageNumbers: pictures.map(({ image }) => image?.objectNumber ?? 0),
    columns: {
      codes: codes.slice(0, count),
      xs: glyphs.xs.slice(0, count),
      ys: glyphs.ys.slice(0, count),
      advances: glyphs.advances.slice(0, count),
      styleIndexes: glyphs.styleIndexes.slice(0, count),
    },
    styles,
    strings,
    spentBytes,
  };
}

/** Replaces the contents of `glyphs`. */
export function unpackPage(page: PackedPage, glyphs: Glyphs, interpreter: Interpreter): PageFacts {
  const { facts, imageNumbers, columns, styles, strings } = page;
  glyphs.clear();
  glyphs.reserve(columns.codes.length);
  glyphs.count = columns.codes.length;
  for (const name of Object.keys(columns) as (keyof typeof columns)[]) glyphs[name].set(columns[name]);
  for (const [index, text] of strings) glyphs.codes[index] = glyphs.codeOf(text);
  for (let at = 0; at < styles.length; at += numbersPerStyle) {
    const font = interpreter.fontWithNumber(styles[at]!);
    glyphs.styles.push({
      font,
      size: styles[at + 1]!,
      directionX: styles[at + 2]!,
      directionY: styles[at + 3]!,
    });
  }
  for (const [index, number] of imageNumbers.entries()) {
    if (number > 0) facts.pictures![index]!.image = interpreter.imageWithNumber(number);
  }
  return facts;
}
