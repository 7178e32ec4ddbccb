import { limits } from '../../document/limits.js';
import { symbolFontOf, type SymbolFont } from '../office/symbols.js';
import { readTree, type XmlElement } from '../markup/xml-tree.js';
import type { XmlReader } from '../markup/xml.js';
import { readBinaryData, type StoredFile } from './drawings/pictures.js';
import { readListStyle, type ListStyle } from './text-content/list-styles.js';
import { headingLevelOfStyle } from '../office/paragraphs/headings.js';

/** The few properties that bear on the text. An absent one comes from the surrounding element. */
export interface Style {
  hidden?: boolean;
  isRaised?: boolean;
  /** Of the built-in style that it is or is based on: a title's, or a heading's. */
  headingLevel?: number;
  /** `null` is a font that shows the characters it is given. */
  symbolFont?: SymbolFont | null;
  /** Empty where the style turns numbering off. */
  listStyleName?: string;
  masterPageName?: string;
  /** A table row whose insertion or deletion is tracked. */
  isTrackedRow?: boolean;
  dataStyleName?: string;
  /** An embedded object shows an icon in place of its content. */
  isIcon?: boolean;
  fill?: string;
  fillImageName?: string;
  showsMasterShapes?: boolean;
  /** Which of the master's placeholders a slide shows, such as `footer`. */
  shownMargins?: string[];
}

const families = [
  'paragraph',
  'text',
  'table',
  'table-row',
  'table-cell',
  'graphic',
  'drawing-page',
] as const;
type Family = (typeof families)[number];

export const marginClasses = ['header', 'footer', 'date-time', 'page-number'];

interface Definition {
  own: Style;
  fontName?: string;
  parentName: string | undefined;
  resolved?: Style;
}

class StyleSet {
  readonly dataStyles = new Map<string, () => XmlElement>();
  readonly lists = new Map<string, () => ListStyle>();
  private readonly families = new Map<Family, Map<string, () => Definition>>();

  add(family: Family, name: string, definition: () => Definition): void {
    if (!this.families.has(family)) this.families.set(family, new Map());
    this.families.get(family)!.set(name, definition);
  }

  definition(family: Family, name: string): Definition | undefined {
    return this.families.get(family)?.get(name)?.();
  }
}

/** Every field is set, so that all styles have one shape and the code that reads them stays fast. */
export function emptyStyle(): Style {
  return {
    hidden: undefined,
    isRaised: undefined,
    headingLevel: undefined,
    symbolFont: undefined,
    listStyleName: undefined,
    masterPageName: undefined,
    isTrackedRow: undefined,
    dataStyleName: undefined,
    isIcon: undefined,
    fill: undefined,
    fillImageName: undefined,
    showsMasterShapes: undefined,
    shownMargins: undefined,
  };
}

const plain = emptyStyle();

export class Styles {
  private readOutline: (() => ListStyle) | undefined;
  private readonly common = new StyleSet();
  private automatic = new StyleSet();
  /** By their names, so that each paragraph and span takes one look-up. */
  private readonly used = new Map<string, { family: Family; style: Style }>();
  private readonly fontFamilies = new Map<string, string>();
  private readonly fillImages = new Map<string | undefined, string | StoredFile | undefined>();

  /** Numbers the headings. */
  get outline(): ListStyle | undefined {
    return this.readOutline?.();
  }

  /** styles.xml and content.xml each have automatic styles of their own, often under the same names. */
  beginPart(): void {
    this.automatic = new StyleSet();
    this.used.clear();
  }

  /** Reads `office:font-face-decls`. */
  readFonts(xml: XmlReader): void {
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      const family = xml.keyword('svg:font-family') ?? xml.attribute('fo:font-family');
      if (family) this.fontFamilies.set(xml.keyword('style:name') ?? '', family);
    }
  }

  /** Reads `office:styles` or `office:automatic-styles`. */
  readDefinitions(xml: XmlReader): void {
    const set = xml.name === 'office:styles' ? this.common : this.automatic;
    this.used.clear();
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'style:style') {
        const family = xml.keyword('style:family') as Family;
        if (families.includes(family))
          set.add(family, xml.keyword('style:name') ?? '', xml.postpone(readDefinition));
        else xml.jumpOver();
      } else if (xml.name === 'text:list-style') {
        set.lists.set(xml.attribute('style:name') ?? '', xml.postpone(readListStyle));
      } else if (xml.name === 'text:outline-style') {
        const name = xml.attribute('style:name') ?? 'Outline';
        this.readOutline = xml.postpone(readListStyle);
        if (!set.lists.has(name)) set.lists.set(name, this.readOutline);
      } else if (xml.name.startsWith('number:')) {
        set.dataStyles.set(xml.attribute('style:name') ?? '', xml.postpone(readTree));
      } else if (xml.name === 'draw:fill-image') {
        const name = xml.attribute('draw:name');
        const address = xml.attribute('xlink:href');
        this.fillImages.set(name, address || readBinaryData({ xml }));
      }
    }
  }

  get(family: Family, name: string | undefined): Style {
    if (name === undefined) return plain;
    const known = this.used.get(name);
    if (known?.family === family) return known.style;
    const definition = this.automatic.definition(family, name) ?? this.common.definition(family, name);
    if (!definition) return plain;
    const style = this.resolve(family, definition, 0);
    this.used.set(name, { family, style });
    return style;
  }

  list(name: string | undefined): ListStyle | undefined {
    return name ? (this.automatic.lists.get(name) ?? this.common.lists.get(name))?.() : undefined;
  }

  dataStyle(name: string | undefined): XmlElement | undefined {
    return name ? (this.automatic.dataStyles.get(name) ?? this.common.dataStyles.get(name))?.() : undefined;
  }

  /** The address of the picture, or in a flat file the picture itself. */
  fillImage(name: string | undefined): string | StoredFile | undefined {
    return this.fillImages.get(name);
  }

  private resolve(family: Family, definition: Definition, generation: number): Style {
    if (definition.resolved) return definition.resolved;
    const { own, fontName, parentName } = definition;
    // Set first, so that a style that is its own ancestor ends the walk.
    definition.resolved = own;
    if (fontName !== undefined) {
      const choices = this.fontFamilies.get(fontName) ?? fontName;
      own.symbolFont = symbolFontOf(choices.replace(/[,;].*/s, '')) ?? null;
    }
    if (parentName === undefined || generation >= limits.maxNesting) return own;
    const parent =
      this.common.definition(family, parentName) ?? this.automatic.definition(family, parentName);
    if (!parent) return own;
    const inherited = this.resolve(family, parent, generation + 1);
    own.hidden ??= inherited.hidden;
    own.isRaised ??= inherited.isRaised;
    own.headingLevel ??= inherited.headingLevel;
    own.dataStyleName ??= inherited.dataStyleName;
    own.listStyleName ??= inherited.listStyleName;
    own.masterPageName ??= inherited.masterPageName;
    if (fontName === undefined) own.symbolFont = inherited.symbolFont;
    return own;
  }
}

function readDefinition(xml: XmlReader): Definition {
  const own = emptyStyle();
  own.headingLevel = headingLevelOfStyle(xml.keyword('style:name')?.replace('_20_', ' ') ?? '');
  own.listStyleName = xml.keyword('style:list-style-name');
  own.masterPageName = xml.keyword('style:master-page-name');
  own.dataStyleName = xml.keyword('style:data-style-name');
  const definition: Definition = {
    own,
    fontName: undefined,
    parentName: xml.keyword('style:parent-style-name'),
    resolved: undefined,
  };
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    switch (xml.name) {
      case 'style:text-properties':
      case 'style:properties': {
        // The only condition that a style may state is "always" (ODF 1.2 part 1, §20.416).
        const display = xml.attribute('text:display');
        if (display !== undefined) own.hidden = display === 'none' || display === 'condition';
        const position = xml.attribute('style:text-position');
        if (position !== undefined) own.isRaised = isRaising(position);
        definition.fontName = xml.keyword('style:font-name') ?? xml.attribute('fo:font-family');
        break;
      }
      case 'style:graphic-properties':
      case 'style:drawing-page-properties':
        readDrawingProperties(xml, own);
        break;
      case 'style:table-properties':
        own.hidden = xml.attribute('table:display') === 'false';
        break;
      case 'style:table-row-properties':
        own.isTrackedRow = xml.attribute('loext:text-changes-only') === 'false';
        break;
    }
  }
  return definition;
}

/** A height and a size, such as `super 58%` (§20.374). Text that keeps its size is only moved. */
function isRaising(position: string): boolean {
  const [height = '', size] = position.split(' ');
  return height === 'super' || (parseFloat(height) > 0 && size !== '100%');
}

function readDrawingProperties(xml: XmlReader, style: Style): void {
  style.fill = xml.attribute('draw:fill');
  style.fillImageName = xml.attribute('draw:fill-image-name');
  const aspect = xml.attribute('draw:draw-aspect') ?? xml.attribute('draw:ole-draw-aspect');
  // LibreOffice writes the number that OLE has for it.
  style.isIcon = aspect === 'icon' || aspect === '4';
  if (xml.name === 'style:graphic-properties') return;
  style.showsMasterShapes = xml.attribute('presentation:background-objects-visible') !== 'false';
  style.shownMargins = marginClasses.filter(
    (name) => xml.attribute(`presentation:display-${name}`) === 'true',
  );
}
