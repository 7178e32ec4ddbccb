// Turns the words that OCR has found into glyphs, so that they go through the same layout as real text.
import type { Block } from '../document/model.js';
import { boxOfText, Glyphs } from './glyphs.js';
import { layOut, printedPageOf, type Wanted } from './index.js';
import type { Box } from './placed.js';

/** Lengths are in pixels of the picture. */
export interface PlacedWords {
  width: number;
  height: number;
  lines: PlacedLine[];
}

interface PlacedLine {
  size: number;
  /** The unit vector along which it is read. */
  directionX: number;
  directionY: number;
  /** Each starts at its place on the baseline. */
  words: { text: string; x: number; y: number; length: number }[];
}

/** Tesseract cannot tell bold type. */
const font = { bold: false };
const endsInUnspacedScript = /[\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]$/;
const rightToLeft = /[\p{Script=Hebrew}\p{Script=Arabic}]/u;

/** `box` is where the picture lies on the page. */
export function addWords(
  glyphs: Glyphs,
  { width, height, lines }: PlacedWords,
  box: Box,
  isThere: (text: string, box: Box) => boolean = () => false,
): void {
  const scaleX = (box.right - box.left) / width;
  const scaleY = (box.bottom - box.top) / height;
  for (const { size, directionX, directionY, words } of lines) {
    const [along, across] = directionY === 0 ? [scaleX, scaleY] : [scaleY, scaleX];
    const style = { size: size * across, directionX, directionY };
    glyphs.setStyle(font, style.size, directionX, directionY);
    for (const word of words) {
      const [x, y, length] = [box.left + word.x * scaleX, box.top + word.y * scaleY, word.length * along];
      if (isThere(word.text, boxOfText(x, y, length, style))) continue;
      const letters = shownOrderOf(word.text);
      const advance = length / letters.length;
      if (!endsInUnspacedScript.test(word.text)) letters.push(' ');
      for (const [index, letter] of letters.entries()) {
        const offset = index * advance;
        const code = letter.codePointAt(0)!;
        glyphs.add(code, x + offset * directionX, y + offset * directionY, code === 0x20 ? 0 : advance);
      }
    }
  }
}

/** The layout takes glyphs as they stand on the page, and Tesseract gives a word as it is read. */
function shownOrderOf(word: string): string[] {
  return rightToLeft.test(word) ? [...word].reverse() : [...word];
}

/** The size of type, in points, that a picture's letters are taken to have. */
const usualSize = 11;

/** The blocks of each page of a picture file. */
export function layOutPictures(recognitions: (PlacedWords | undefined)[], wanted: Wanted): Block[][] {
  const glyphs = new Glyphs();
  const printed = recognitions.map((recognition) => {
    if (!recognition) return undefined;
    const sizes = recognition.lines.map((line) => line.size).sort((a, b) => a - b);
    const scale = usualSize / (sizes[sizes.length >> 1] || usualSize);
    const [width, height] = [recognition.width * scale, recognition.height * scale];
    glyphs.clear();
    addWords(glyphs, recognition, { left: 0, top: 0, right: width, bottom: height });
    return printedPageOf(glyphs, { width, height, fields: [] });
  });
  const pages = layOut(printed, wanted);
  for (const block of pages.flat()) block.isFromOcr = true;
  return pages;
}
