// The text of a shape or a cell (ECMA-376 5th edition, part 1, §21.1.2).
import type { Block } from '../../document/model.js';
import { readTree } from '../markup/xml-tree.js';
import type { XmlReader } from '../markup/xml.js';
import { equationLines } from '../office/equations/office-math.js';
import { BulletedText, type Marker } from '../office/slides/bullets.js';
import { slideFields } from '../office/slides/deck.js';
import { appendLines, textInFonts } from '../office/slides/runs.js';
import { symbolFontOf, type SymbolFont } from '../office/symbols.js';
import { readAlternative, type Part } from './part.js';
import { Inlines } from '../office/paragraphs/inlines.js';

/** The marker of each level, the top one first. An absent one is inherited. */
export type Markers = (Marker | undefined)[];

const deepestLevelIndex = 8;
const maxStartNumber = 32_767;

/** Reads `a:lstStyle`, or one of a master's text styles. */
export function readMarkers(xml: XmlReader, inherited: Markers): Markers {
  const markers = [...inherited];
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    const level = /^a:lvl([1-9])pPr$/.exec(xml.name)?.[1];
    const marker = level && readMarker(xml);
    if (marker) markers[Number(level) - 1] = marker;
  }
  return markers;
}

function readMarker(xml: XmlReader): Marker | undefined {
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    switch (xml.name) {
      case 'a:buNone':
        return 'none';
      case 'a:buChar':
        return xml.attribute('char')?.trim() === '' ? 'none' : 'bullet';
      case 'a:buBlip':
        return 'bullet';
      case 'a:buAutoNum':
        return {
          scheme: xml.attribute('type') ?? 'arabicPeriod',
          start: boundedNumber(xml.attribute('startAt'), maxStartNumber) || 1,
        };
    }
  }
  return undefined;
}

function boundedNumber(value: string | undefined, max: number): number {
  return Math.min(Math.max(Math.trunc(Number(value)) || 0, 0), max);
}

/** Reads `p:txBody` or `a:txBody`. */
export function readTextBody(part: Part, inherited: Markers = []): Block[] {
  const { xml } = part;
  const text = new BulletedText();
  let markers = inherited;
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'a:lstStyle') markers = readMarkers(xml, inherited);
    else if (xml.name === 'a:p') readParagraph(part, markers, text);
  }
  return text.blocks;
}

function readParagraph(part: Part, markers: Markers, text: BulletedText): void {
  const { xml } = part;
  const content = new Inlines();
  let levelIndex = 0;
  let marker: Marker | undefined;
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'a:pPr') {
      levelIndex = boundedNumber(xml.attribute('lvl'), deepestLevelIndex);
      marker = readMarker(xml);
    } else {
      readInline(part, content);
    }
  }
  text.add(content.take(), levelIndex, marker ?? markers[levelIndex] ?? 'none');
}

function readInline(part: Part, content: Inlines): void {
  const { xml } = part;
  switch (xml.name) {
    case 'a:r':
      return readRun(part, content);
    case 'a:br':
      return content.add({ kind: 'lineBreak' });
    case 'a:fld': {
      const type = xml.attribute('type') ?? '';
      if (type === 'slidenum') content.add(slideFields.number);
      // A date field shows the day on which the slide is looked at.
      else if (!type.startsWith('datetime')) readRun(part, content);
      return;
    }
    case 'a14:m':
      if (xml.nextChild(xml.depth)) appendLines(content, equationLines(readTree(xml), false).join('\n'));
      return;
    case 'mc:AlternateContent':
      return readAlternative(xml, () => readInline(part, content));
  }
}

function readRun(part: Part, content: Inlines): void {
  const { xml } = part;
  let font: SymbolFont | undefined;
  let fontOfSymbols: SymbolFont | undefined;
  let linkTarget: string | undefined;
  let isRaised = false;
  const { depth } = xml;
  while (xml.nextDescendant(depth)) {
    switch (xml.name) {
      case 'a:rPr':
        isRaised = parseFloat(xml.attribute('baseline') ?? '') > 0;
        break;
      case 'a:latin':
        font = symbolFontOf(xml.attribute('typeface') ?? '');
        break;
      case 'a:sym':
        fontOfSymbols = symbolFontOf(xml.attribute('typeface') ?? '');
        break;
      case 'a:hlinkClick':
        linkTarget = part.externalTarget(xml.attribute('r:id'));
        break;
      case 'a:t':
        appendLines(
          content,
          textInFonts(unescaped(xml.readText()), font, fontOfSymbols),
          linkTarget,
          isRaised,
        );
        break;
    }
  }
}

/** Characters that XML does not allow, above all the vertical tab, are written as `_x000B_` (§22.9.2.19). */
function unescaped(text: string): string {
  return text.replace(/_x(00[01][\dA-F]|005F)_/g, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}
