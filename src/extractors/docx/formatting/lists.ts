// List definitions (§17.9). Word 2003 XML has the same structure under other names.
import { formatOfNfc, formatOfSample } from '../../office/numbering/formats.js';
import { listLevelCount } from '../../office/numbering/numbering.js';
import type { LevelOverride, List, ListDefinition, ListLevel } from '../../office/numbering/numbering.js';
import type { XmlReader } from '../../markup/xml.js';
import { attributeOf, integerOf, isOn, readRunProperties, valueOf } from './properties.js';
import type { Styles } from './styles.js';

export interface StyledLevel extends ListLevel {
  /** The paragraph style that is numbered at this level. */
  styleId?: string;
}

interface Definition extends ListDefinition {
  /** The list style whose levels this definition uses instead of its own. */
  borrowsFrom?: string;
}

interface Instance {
  definitionId?: number;
  overrides: (LevelOverride | undefined)[];
}

export class Lists {
  private readonly styles: Styles;
  private readonly definitions = new Map<number | undefined, Definition>();
  private readonly definitionsByStyle = new Map<string | undefined, Definition>();
  private readonly instances = new Map<number | undefined, Instance>();

  constructor(styles: Styles) {
    this.styles = styles;
  }

  /** Reads `w:numbering` or `w:lists`. */
  read(xml: XmlReader): void {
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'w:abstractNum' || xml.name === 'w:listDef') this.readDefinition(xml);
      else if (xml.name === 'w:num' || xml.name === 'w:list') this.readInstance(xml);
    }
  }

  list(id: number): List | undefined {
    const instance = this.instances.get(id);
    const own = instance && this.definitions.get(instance.definitionId);
    if (!own) return undefined;
    const borrowed = own.borrowsFrom === undefined ? undefined : this.definitionOfStyle(own.borrowsFrom);
    return { definition: borrowed ?? own, overrides: instance.overrides };
  }

  private definitionOfStyle(styleId: string): Definition | undefined {
    const instance = this.instances.get(this.styles.style(styleId).paragraph.listId);
    return this.definitionsByStyle.get(styleId) ?? (instance && this.definitions.get(instance.definitionId));
  }

  private readDefinition(xml: XmlReader): void {
    const definition: Definition = { levels: [] };
    const id = integerOf(attributeOf(xml, 'w:abstractNumId') ?? attributeOf(xml, 'w:listDefId'));
    this.definitions.set(id, definition);
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      switch (xml.name) {
        case 'w:lvl': {
          const index = levelIndexOf(xml);
          if (index !== undefined) definition.levels[index] ??= readLevel(xml);
          break;
        }
        case 'w:styleLink':
          this.definitionsByStyle.set(valueOf(xml), definition);
          break;
        case 'w:numStyleLink':
        case 'w:listStyleLink':
          definition.borrowsFrom = valueOf(xml);
          break;
      }
    }
  }

  private readInstance(xml: XmlReader): void {
    const instance: Instance = { overrides: [] };
    this.instances.set(integerOf(attributeOf(xml, 'w:numId') ?? attributeOf(xml, 'w:ilfo')), instance);
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'w:abstractNumId' || xml.name === 'w:ilst') {
        instance.definitionId = integerOf(valueOf(xml));
      } else if (xml.name === 'w:lvlOverride') {
        const index = levelIndexOf(xml);
        if (index !== undefined) instance.overrides[index] = readOverride(xml);
      }
    }
  }
}

function levelIndexOf(xml: XmlReader): number | undefined {
  const index = integerOf(attributeOf(xml, 'w:ilvl')) ?? 0;
  return index >= 0 && index < listLevelCount ? index : undefined;
}

function readOverride(xml: XmlReader): LevelOverride {
  const override: LevelOverride = {};
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'w:startOverride') override.start = integerOf(valueOf(xml));
    else if (xml.name === 'w:lvl') override.level = readLevel(xml);
  }
  return override;
}

function readLevel(xml: XmlReader): StyledLevel {
  // A level without `w:start` begins at 0 (§17.9.25).
  const level: StyledLevel = { format: 'decimal', template: '', start: 0 };
  let format: string | undefined;
  const { depth } = xml;
  // Descendants, because a custom format is the first of two within `mc:AlternateContent`.
  while (xml.nextDescendant(depth)) {
    switch (xml.name) {
      case 'w:start':
        level.start = integerOf(valueOf(xml)) ?? 0;
        break;
      case 'w:numFmt':
        format ??=
          valueOf(xml) === 'custom' ? formatOfSample(attributeOf(xml, 'w:format') ?? '') : valueOf(xml);
        break;
      case 'w:nfc':
        format ??= formatOfNfc(integerOf(valueOf(xml)) ?? 0);
        break;
      case 'w:lvlText':
        level.template = valueOf(xml) ?? '';
        break;
      case 'w:lvlRestart':
        level.restartAfter = integerOf(valueOf(xml));
        break;
      case 'w:isLgl':
        level.legal = isOn(xml);
        break;
      case 'w:pStyle':
        level.styleId = valueOf(xml);
        break;
      case 'w:pPr':
        xml.skip();
        break;
      case 'w:rPr':
        if (readRunProperties(xml).vanish) level.template = '';
        break;
    }
  }
  level.format = format ?? level.format;
  return level;
}
