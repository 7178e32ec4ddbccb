import { expect, test } from 'vitest';
import { removeUnmapped } from '../../src/extractors/pdf/drawn/unmapped.js';
import { Glyphs, unmapped } from '../../src/layout/glyphs.js';

/** `_` is a narrow glyph without a character, and `^` one that lies over the next. */
function glyphsOf(text) {
  const glyphs = new Glyphs();
  glyphs.setStyle({ bold: false }, 10, 1, 0);
  let x = 0;
  for (const character of text) {
    const advance = character === '_' ? 2.8 : 5;
    glyphs.add('_^'.includes(character) ? unmapped : glyphs.codeOf(character), x, 0, advance);
    if (character !== '^') x += advance;
  }
  return glyphs;
}

test.each([
  ['a letter inside a word is lost', 'The ferry leaves the north quay at f_ve', 1],
  ['a word is lost', 'The ferry leaves the ____ quay at seven', 4],
  ['a bullet is no letter', '_ The ferry leaves the north quay at seven', 0],
  ['the only glyph between words is the space', 'The_ferry_leaves_the_north_quay_at_seven', 0],
  ['an accent over its letter is no letter', 'Une bi^ere au quai du nord, vers sept heures', 0],
])('of glyphs without a character, %s', (_, text, lostLetters) => {
  expect(removeUnmapped(glyphsOf(text), []).lostLetters).toBe(lostLetters);
});
