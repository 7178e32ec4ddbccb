// The few properties of paragraphs and runs that decide their text.
import { isTrue } from '../../office/on-off.js';
import { symbolFontOf, type SymbolFont } from '../../office/symbols.js';
import type { XmlReader } from '../../markup/xml.js';

/** What is absent is inherited. */
export interface RunProperties {
  styleId?: string;
  vanish?: boolean;
  isRaised?: boolean;
  /** On a paragraph mark: it was deleted or moved away. */
  removed?: boolean;
  asciiFont?: Font;
  /** The font for the characters above ASCII. */
  highFont?: Font;
}

export type Font = SymbolFont | 'text';

export interface ParagraphProperties {
  styleId?: string;
  listId?: number;
  listLevel?: number;
  /** 0 is the top, and 9 is body text. */
  outlineLevel?: number;
  isDropCap?: boolean;
  endsSection?: boolean;
  mark?: RunProperties;
}

/** Careless producers leave the prefix off attributes. */
export function attributeOf(xml: XmlReader, name: `w:${string}`): string | undefined {
  return xml.attribute(name) ?? xml.attribute(name.slice('w:'.length));
}

export function valueOf(xml: XmlReader): string | undefined {
  return xml.keyword('w:val') ?? xml.keyword('val');
}

export function integerOf(value: string | undefined): number | undefined {
  const integer = Number.parseInt(value ?? '', 10);
  return Number.isSafeInteger(integer) ? integer : undefined;
}

/** A switch that is there without a value is on. */
export function isOn(xml: XmlReader): boolean {
  return isTrue(valueOf(xml) ?? 'on');
}

// Every field is set, so that all these objects have one shape and the code that reads them stays fast.
export function noRunProperties(): RunProperties {
  return {
    styleId: undefined,
    vanish: undefined,
    isRaised: undefined,
    removed: false,
    asciiFont: undefined,
    highFont: undefined,
  };
}

export function noParagraphProperties(): ParagraphProperties {
  return {
    styleId: undefined,
    listId: undefined,
    listLevel: undefined,
    outlineLevel: undefined,
    isDropCap: undefined,
    endsSection: undefined,
    mark: undefined,
  };
}

export function readRunProperties(xml: XmlReader): RunProperties {
  const properties = noRunProperties();
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    switch (xml.name) {
      case 'w:rStyle':
        properties.styleId = valueOf(xml);
        break;
      case 'w:vanish':
        properties.vanish = isOn(xml);
        break;
      case 'w:vertAlign':
        properties.isRaised = valueOf(xml) === 'superscript';
        break;
      case 'w:rFonts':
        properties.asciiFont = fontOf(xml, xml.keyword('w:ascii'), 'w:asciiTheme');
        properties.highFont = fontOf(
          xml,
          xml.keyword('w:hAnsi') ?? xml.attribute('w:h-ansi'),
          'w:hAnsiTheme',
        );
        break;
      case 'w:del':
      case 'w:moveFrom':
        properties.removed = true;
        break;
      case 'aml:annotation':
        properties.removed ||= isDeletion(xml);
        break;
    }
  }
  return properties;
}

/** Word 2003 XML has one element for changes, comments and bookmarks. */
export function isDeletion(annotation: XmlReader): boolean {
  return annotation.attribute('w:type') === 'Word.Deletion';
}

/** Spares nearly every run the closer look at its font's name. */
const mayBeSymbolFont = /symbol|ding|sorts/i;

/** A theme's font outranks a named one (§17.3.2.26). */
function fontOf(xml: XmlReader, name: string | undefined, themeAttribute: string): Font | undefined {
  const named = name === undefined ? undefined : namedFont(name);
  return named === 'text' || xml.attribute(themeAttribute) !== undefined ? 'text' : named;
}

function namedFont(name: string): Font {
  return (mayBeSymbolFont.test(name) ? symbolFontOf(name) : undefined) ?? 'text';
}

/** `onSection` is called on the properties of a section that ends with this paragraph. */
export function readParagraphProperties(xml: XmlReader, onSection?: () => void): ParagraphProperties {
  const properties = noParagraphProperties();
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    switch (xml.name) {
      case 'w:pStyle':
        properties.styleId = valueOf(xml);
        break;
      case 'w:numPr':
      case 'w:listPr':
        readListReference(xml, properties);
        break;
      case 'w:outlineLvl':
        properties.outlineLevel = integerOf(valueOf(xml));
        break;
      case 'w:framePr':
        properties.isDropCap =
          (attributeOf(xml, 'w:dropCap') ?? attributeOf(xml, 'w:drop-cap') ?? 'none') !== 'none';
        break;
      case 'w:rPr':
        properties.mark = readRunProperties(xml);
        break;
      case 'w:sectPr':
        properties.endsSection = true;
        onSection?.();
        break;
    }
  }
  return properties;
}

function readListReference(xml: XmlReader, properties: ParagraphProperties): void {
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'w:ilvl') properties.listLevel = integerOf(valueOf(xml));
    else if (xml.name === 'w:numId' || xml.name === 'w:ilfo') properties.listId = integerOf(valueOf(xml));
  }
}
