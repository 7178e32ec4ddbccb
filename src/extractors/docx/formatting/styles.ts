import { limits } from '../../../document/limits.js';
import type { XmlReader } from '../../markup/xml.js';
import { isTrue } from '../../office/on-off.js';
import {
  attributeOf,
  noParagraphProperties,
  noRunProperties,
  readParagraphProperties,
  readRunProperties,
  valueOf,
} from './properties.js';
import type { Font, ParagraphProperties, RunProperties } from './properties.js';
import { headingLevelOfStyle } from '../../office/paragraphs/headings.js';

export interface Style {
  id: string;
  paragraph: ParagraphProperties;
  run: RunProperties;
}

interface StatedStyle extends Style {
  basedOn?: string;
}

/** How a run is shown, with all that it inherits. */
export interface RunFormat {
  styleId: string | undefined;
  isHidden: boolean;
  isRaised: boolean;
  asciiFont: Font;
  highFont: Font;
}

const plainRun = noRunProperties();

/** The styles of a document (§17.7). */
export class Styles {
  private readonly stated = new Map<string, () => StatedStyle>();
  private readonly resolved = new Map<string, Style>();
  private defaultParagraphStyleId = '';
  private runDefaults = plainRun;

  /** Reads `w:styles`. */
  read(xml: XmlReader): void {
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'w:style') this.addStyle(xml);
      else if (xml.name === 'w:docDefaults') this.readDefaults(xml);
      else if (xml.name === 'w:latentStyles') xml.jumpOver();
    }
  }

  paragraphStyle(id: string | undefined): Style {
    return this.style(id ?? this.defaultParagraphStyleId);
  }

  /** With what it inherits. A style that is not defined sets nothing. */
  style(id: string, depth = 0): Style {
    const known = this.resolved.get(id);
    if (known) return known;
    const own = this.stated.get(id)?.() ?? withHeadingLevel(emptyStyle(id), id);
    // Entered before its base is looked at, so that a circle of styles ends.
    this.resolved.set(id, own);
    if (own.basedOn === undefined || depth >= limits.maxNesting) return own;
    const base = this.style(own.basedOn, depth + 1);
    const style: StatedStyle = {
      id: own.id,
      paragraph: mergedParagraph(base.paragraph, own.paragraph),
      run: mergedRun(base.run, own.run),
      basedOn: own.basedOn,
    };
    this.resolved.set(id, style);
    return style;
  }

  runFormat(paragraphStyle: Style, own = plainRun): RunFormat {
    const paragraph = paragraphStyle.run;
    const character = own.styleId === undefined ? plainRun : this.style(own.styleId).run;
    const defaults = this.runDefaults;
    // Hiding is a toggle (§17.7.3): a paragraph's style and a run's that both hide cancel out.
    const isHiddenByStyle = (paragraph.vanish ?? defaults.vanish ?? false) !== (character.vanish ?? false);
    return {
      styleId: own.styleId,
      isHidden: own.vanish ?? isHiddenByStyle,
      isRaised: own.isRaised ?? character.isRaised ?? paragraph.isRaised ?? false,
      asciiFont: own.asciiFont ?? character.asciiFont ?? paragraph.asciiFont ?? defaults.asciiFont ?? 'text',
      highFont: own.highFont ?? character.highFont ?? paragraph.highFont ?? defaults.highFont ?? 'text',
    };
  }

  private readDefaults(xml: XmlReader): void {
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'w:rPrDefault' && xml.nextChild(depth + 1)) this.runDefaults = readRunProperties(xml);
    }
  }

  private addStyle(xml: XmlReader): void {
    const id = xml.keyword('w:styleId') ?? xml.keyword('styleId') ?? '';
    const type = xml.keyword('w:type') ?? xml.keyword('type') ?? 'paragraph';
    if (type === 'paragraph' && isTrue(xml.keyword('w:default') ?? xml.keyword('default')))
      this.defaultParagraphStyleId = id;
    if (type === 'table') xml.jumpOver();
    else this.stated.set(id, xml.postpone(readStyle));
  }
}

function readStyle(xml: XmlReader): StatedStyle {
  const style = emptyStyle(attributeOf(xml, 'w:styleId') ?? '');
  let name = '';
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'w:name') name = valueOf(xml) ?? '';
    else if (xml.name === 'w:basedOn') style.basedOn = valueOf(xml);
    else if (xml.name === 'w:pPr') style.paragraph = readParagraphProperties(xml);
    else if (xml.name === 'w:rPr') style.run = readRunProperties(xml);
  }
  return withHeadingLevel(style, name);
}

function emptyStyle(id: string): StatedStyle {
  return { id, paragraph: noParagraphProperties(), run: plainRun, basedOn: undefined };
}

function withHeadingLevel(style: StatedStyle, name: string): StatedStyle {
  const level = headingLevelOfStyle(name);
  if (level !== undefined) style.paragraph.outlineLevel ??= level - 1;
  return style;
}

function mergedParagraph(base: ParagraphProperties, own: ParagraphProperties): ParagraphProperties {
  return {
    styleId: own.styleId ?? base.styleId,
    listId: own.listId ?? base.listId,
    listLevel: own.listLevel ?? base.listLevel,
    outlineLevel: own.outlineLevel ?? base.outlineLevel,
    isDropCap: own.isDropCap ?? base.isDropCap,
    endsSection: own.endsSection ?? base.endsSection,
    mark: own.mark ?? base.mark,
  };
}

function mergedRun(base: RunProperties, own: RunProperties): RunProperties {
  return {
    styleId: own.styleId ?? base.styleId,
    vanish: own.vanish ?? base.vanish,
    isRaised: own.isRaised ?? base.isRaised,
    removed: own.removed ?? base.removed,
    asciiFont: own.asciiFont ?? base.asciiFont,
    highFont: own.highFont ?? base.highFont,
  };
}
