// Runs an engine without the layout stage.
import { openNative } from '../../../src/extractors/pdf/native/index.js';
import { pdfOf } from '../../support/pdf.js';

const rounded = (value) => Math.round(value * 100) / 100 + 0;

/** Each page's facts, its glyphs, and their `text` in drawing order. */
export async function readPages(bytes, { passwords = [], open = openNative } = {}) {
  const source = await open(bytes, passwords);
  const pages = [];
  for (let number = 1; number <= source.pageCount; number++) {
    const facts = await source.readPage(number);
    const buffer = facts.glyphs;
    const glyphs = Array.from({ length: buffer.count }, (_, index) => {
      const { size, directionX, directionY, font } = buffer.styles[buffer.styleIndexes[index]];
      return {
        text: buffer.textOf(buffer.codes[index]),
        x: rounded(buffer.xs[index]),
        y: rounded(buffer.ys[index]),
        advance: rounded(buffer.advances[index]),
        size: rounded(size),
        direction: [rounded(directionX), rounded(directionY)],
        bold: font.bold,
      };
    });
    pages.push({ ...facts, glyphs, text: glyphs.map(({ text }) => text).join('') });
  }
  await source.close?.();
  return pages;
}

export async function pageTexts(bytes, options) {
  return (await readPages(bytes, options)).map(({ text }) => text);
}

/** The only page of `pdfOf([page], options)`. */
export async function readPage(page, options) {
  return (await readPages(pdfOf([page], options)))[0];
}

export function infoOf(bytes, passwords = []) {
  return openNative(bytes, passwords).info;
}
