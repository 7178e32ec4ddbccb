// Sets glyphs on a page for the layout alone. Every character is half an em wide, an ideograph a whole one.
import { documentOf } from '../../src/document/model.js';
import { writeText } from '../../src/document/writers/text.js';
import { Glyphs } from '../../src/layout/glyphs.js';
import { layOut, printedPageOf } from '../../src/layout/index.js';

const fonts = { regular: { bold: false }, bold: { bold: true } };

/**
 * Text at a place, from the top left. `text` is a string, or a list of glyphs. With `space`, spaces are gaps of
 * that width and are not drawn; `spacing` is added after every glyph.
 */
export function at(text, x, y, style = {}) {
  return { text, x, y, ...style };
}

/** Lines under each other, 12 points apart unless `pitch` says otherwise. */
export function column(lines, x, y, style = {}) {
  return lines.map((text, index) => at(text, x, y + index * (style.pitch ?? 12), style));
}

/** Breaks text into lines of at most `length` characters. */
export function wrap(text, length) {
  return text.match(new RegExp(`\\S.{0,${length - 1}}(?= |$)`, 'g'));
}

/** The cells of a table, row by row, at the given left edges. A cell is a string or a list of lines. */
export function grid(rows, lefts, top, rowHeight = 16) {
  return rows.flatMap((cells, row) =>
    cells.flatMap((cell, index) => column([cell].flat(), lefts[index], top + row * rowHeight)),
  );
}

/** The drawing order of a program that goes across the page line by line. */
export function acrossThePage(items) {
  return items.toSorted((a, b) => a.y - b.y || a.x - b.x);
}

function draw(glyphs, { text, x, y, size = 10, bold = false, angle = 0, spacing = 0, space }) {
  const [dx, dy] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  glyphs.setStyle(bold ? fonts.bold : fonts.regular, size, dx, dy);
  let distance = 0;
  for (const glyph of text) {
    const isGap = glyph === ' ' && space !== undefined;
    const width = isGap ? space : /[\u3000-\u9fff]/.test(glyph) ? size : size / 2;
    if (!isGap) glyphs.add(glyphs.codeOf(glyph), x + distance * dx, y + distance * dy, width);
    distance += width + spacing;
  }
}

/** `facts` may add shapes, links and tags. An item's `tag` marks its glyphs. */
export function drawn(items, facts = {}) {
  const glyphs = new Glyphs();
  const tags = [];
  for (const item of items.flat(2)) {
    const start = glyphs.count;
    draw(glyphs, item);
    if (item.tag) tags.push({ start, end: glyphs.count, ...item.tag });
  }
  return { glyphs, setting: { width: 612, height: 792, fields: [], tags, ...facts } };
}

export function printed(items, facts) {
  const { glyphs, setting } = drawn(items, facts);
  return printedPageOf(glyphs, setting);
}

export function blocksOf(items, fields = []) {
  return layOut([printed(items, { fields })], { structure: true })[0];
}

export function linesOfBlocks(blocks) {
  const page = { kind: 'page', number: 1, blocks, comments: [] };
  return writeText(documentOf({ body: [page] }))
    .split('\n')
    .slice(0, -1);
}

export function linesOf(items, fields = []) {
  return linesOfBlocks(blocksOf(items, fields));
}

export const ferry =
  'The ferry leaves the north quay at seven and calls at both islands before it turns for home, unless the wind is too strong for the small pier at the second.';
export const market =
  'On market days a second boat is put on, and those who bring hens or bicycles are asked to take it, since the first has no room on deck for more than a pram.';
export const winter =
  'In winter the crew paint the hull and mend the benches, while the islanders make do with a launch that takes six people and is never known to be on time.';
