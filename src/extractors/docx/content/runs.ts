// Runs and their content (§17.3.2, §17.3.3).
import { symbolText, statedSymbol, unmappedSymbols } from '../../office/symbols.js';
import { readTree } from '../../markup/xml-tree.js';
import { equationLines } from '../../office/equations/office-math.js';
import { skip } from './paragraphs.js';
import { attributeOf, readRunProperties, type Font } from '../formatting/properties.js';
import type { Handlers, Story } from './story.js';

/** Where Word keeps the characters of symbol fonts. */
const symbolArea = /[\uf000-\uf0ff]/;

export const runHandlers: Handlers = {
  'w:r': readRun,
  'w:rPr': (story) => {
    story.run = story.document.styles.runFormat(story.paragraphStyle, readRunProperties(story.xml));
  },
  'w:t': readText,
  'm:t': readText,
  'w:tab': (story) => story.addText('\t'),
  'w:ptab': (story) => story.addText('\t'),
  'w:noBreakHyphen': (story) => story.addText('-'),
  'w:cr': (story) => story.add({ kind: 'lineBreak' }),
  'w:br': (story) => story.add({ kind: 'lineBreak' }),
  'w:sym': (story) => addSymbol(story, attributeOf(story.xml, 'w:char'), attributeOf(story.xml, 'w:font')),
  'w16se:symEx': (story) => addSymbol(story, story.xml.attribute('w16se:char')),
  'm:oMath': readEquation,
  'm:oMathPara': readEquation,
  // The reading that ruby sets above its base.
  'w:rt': skip,
};

function readRun(story: Story): void {
  const outerRun = story.run;
  story.run = undefined;
  story.readChildren();
  story.run = outerRun;
}

function readText(story: Story): void {
  const { xml } = story;
  const keepsSpace = xml.keyword('xml:space') === 'preserve';
  const written = xml.readText();
  // Line ends around the text come from a program that indented the XML.
  const text = !keepsSpace && (written.startsWith('\n') || written.endsWith('\n')) ? written.trim() : written;
  if (story.fields.inCode && !story.isHidden) story.textInCode += text;
  const { asciiFont, highFont } = story.runFormat;
  if (asciiFont === 'text' && highFont === 'text') return addRunText(story, text);
  addRunText(
    story,
    text.replace(/([\0-\x7f]+)|[^\0-\x7f]+/g, (piece, ascii) => {
      const isAsciiFont = ascii !== undefined || (highFont === 'text' && symbolArea.test(piece));
      return shownIn(isAsciiFont ? asciiFont : highFont, piece);
    }),
  );
}

function shownIn(font: Font, text: string): string {
  return font === 'text' ? text : symbolText(font, text);
}

function addRunText(story: Story, text: string): void {
  const replace = story.replaceNextText;
  if (!replace || text === '') return story.addText(text);
  story.replaceNextText = undefined;
  story.addText(replace(text));
}

function addSymbol(story: Story, hexadecimal = '', fontName = ''): void {
  const character = statedSymbol(hexadecimal, fontName);
  if (character === '') return;
  if (!symbolArea.test(character)) addRunText(story, character);
  else if (story.isShown) story.document.parts.warn(unmappedSymbols);
}

function readEquation(story: Story): void {
  for (const [index, text] of equationLines(readTree(story.xml), story.document.showsHidden).entries()) {
    if (index > 0) story.add({ kind: 'lineBreak' });
    const mapped = text.split(symbolArea).join('');
    if (mapped !== text && story.isShown) story.document.parts.warn(unmappedSymbols);
    story.addText(mapped);
  }
}
