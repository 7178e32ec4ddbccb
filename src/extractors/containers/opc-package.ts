// Parts and their relationships (ECMA-376 5th edition, part 2).
import { posix } from 'node:path';
import { corrupt, partial, type Warning } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { XmlReader } from '../markup/xml.js';
import type { LargePart } from './inflate-chunks.js';
import type { ZipPart } from './zip.js';
import { namespaces } from '../markup/ooxml-namespaces.js';
import { fileOfPart, type PartFile } from './part-file.js';

/** A ZIP archive, or the parts of a flat XML file. */
export interface PartSource {
  readonly names: string[];
  /** The list of parts was lost, and they were searched for. */
  readonly recovered?: boolean;
  has(name: string): boolean;
  read(name: string): ZipPart | undefined;
  readLarge?(name: string): LargePart | undefined;
  /** Where the types are not in a part of their own. */
  contentTypeOf?(name: string): string | undefined;
}

export interface Relationship {
  /** The last word of the type's URI, which all dialects share: `styles`, `header`. */
  type: string;
  /** A part's name, or the address as written if it is external. */
  target: string;
  isExternal: boolean;
}

/** The memory that one more reference to a cell or block takes. */
const bytesPerRepeat = 8;

const contentTypesPart = '[Content_Types].xml';

/** The name under which the package's own relationships are asked for. */
export const packageRoot = '';

export class OpcPackage {
  private inflatedBytes = 0;
  private repeatedBytes = 0;
  private readonly source: PartSource;
  private readonly warningsByMessage = new Map<string, Warning>();
  private readonly relationshipsByPart = new Map<string, Map<string, Relationship>>();
  private contentTypes: Map<string, string> | undefined;

  constructor(source: PartSource) {
    this.source = source;
  }

  get warnings(): Warning[] {
    return [...this.warningsByMessage.values()];
  }

  get mayLackParts(): boolean {
    return this.source.recovered ?? false;
  }

  warn(warning: Warning): void {
    this.warningsByMessage.set(warning.message, warning);
  }

  /** Call before making cells or blocks that the file only states a number of. */
  countRepeats(count: number): void {
    this.repeatedBytes += count * bytesPerRepeat;
    if (this.repeatedBytes > limits.maxTextBytes) throw tooLarge('maxTextBytes');
  }

  /** `subject` names the part in a warning: "the footnotes". Without one, a fault costs no text. */
  readBytes(name: string | undefined, subject?: string): Buffer | undefined {
    const part = name === undefined ? undefined : this.readPart(name);
    if (subject && (!part || part.damaged)) this.warnOfDamage(subject);
    return part?.bytes;
  }

  /** A picture or an object, for the reading loop. */
  fileOf(partName: string): PartFile {
    return fileOfPart(posix.basename(partName), () => {
      const part = this.readPart(partName);
      if (!part) throw corrupt('it is missing from its document');
      return part;
    });
  }

  /** Calls `read` on the part's root element, if it has one. */
  readXml<Result>(
    name: string | undefined,
    subject: string | undefined,
    read: (xml: XmlReader) => Result,
  ): Result | undefined {
    const bytes = this.readBytes(name, subject);
    if (!bytes) return undefined;
    const xml = new XmlReader(bytes, namespaces);
    const result = xml.nextChild(0) ? read(xml) : undefined;
    if (subject && xml.damage) this.warnOfDamage(subject);
    return result;
  }

  /** Like `readXml`, for a part that may be too large to hold. */
  readLargeXml(name: string, subject: string, read: (xml: XmlReader) => void): void {
    const part = this.source.readLarge?.(name);
    if (!part) return this.readXml(name, subject, read);
    const xml = new XmlReader(part.content, namespaces);
    if (xml.nextChild(0)) read(xml);
    if (part.damaged || xml.damage) this.warnOfDamage(subject);
  }

  /** By their ids. */
  relationshipsOf(partName: string): Map<string, Relationship> {
    let relationships = this.relationshipsByPart.get(partName);
    if (!relationships) {
      const folder = folderOf(partName);
      const name = `${folder}_rels/${partName.slice(folder.length)}.rels`;
      const subject = this.source.has(name) ? 'the links between its parts' : undefined;
      relationships = this.readXml(name, subject, (xml) => this.readRelationships(xml, folder)) ?? new Map();
      this.relationshipsByPart.set(partName, relationships);
    }
    return relationships;
  }

  /** The part that the relationship `id` of `partName` leads to. Never anything outside the package. */
  partById(partName: string, id: string | undefined): string | undefined {
    const relationship = this.relationshipsOf(partName).get(id ?? '');
    return relationship?.isExternal ? undefined : relationship?.target;
  }

  partsByType(partName: string, type: string): string[] {
    const names: string[] = [];
    for (const each of this.relationshipsOf(partName).values())
      if (each.type === type && !each.isExternal) names.push(each.target);
    return names;
  }

  /** Where the relationships are lost, a part is looked for beside `partName` under its usual name. */
  partByType(partName: string, type: string, usualName = `${type}.xml`): string | undefined {
    const candidates = [...this.partsByType(partName, type), folderOf(partName) + usualName];
    return candidates.find((name) => this.source.has(name));
  }

  /** Where the relationships are lost, it is found by its usual name or by its content type. */
  mainPart(usualName: string, mainContentType: RegExp): string | undefined {
    return (
      this.partByType(packageRoot, 'officeDocument', usualName) ??
      this.source.names.find((name) => mainContentType.test(this.contentTypeOf(name)))
    );
  }

  contentTypeOf(name: string): string {
    if (this.source.contentTypeOf) return this.source.contentTypeOf(name) ?? '';
    this.contentTypes ??= this.readXml(contentTypesPart, undefined, readContentTypes) ?? new Map();
    const key = name.toLowerCase();
    return this.contentTypes.get(`/${key}`) ?? this.contentTypes.get(posix.extname(key).slice(1)) ?? '';
  }

  warnOfDamage(subject: string): void {
    this.warn(partial(`${subject} cannot be read in full`));
  }

  private readPart(name: string): ZipPart | undefined {
    const part = this.source.read(name);
    this.inflatedBytes += part?.bytes.length ?? 0;
    if (this.inflatedBytes > limits.maxInflatedBytes) throw tooLarge('maxInflatedBytes');
    return part;
  }

  private readRelationships(xml: XmlReader, folder: string): Map<string, Relationship> {
    const relationships = new Map<string, Relationship>();
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      const uri = xml.keyword('Type') ?? '';
      const target = xml.attribute('Target') ?? '';
      const isExternal = xml.attribute('TargetMode') === 'External';
      const type = uri.slice(uri.lastIndexOf('/') + 1);
      relationships.set(xml.attribute('Id') ?? '', {
        type,
        target: isExternal || type === 'hyperlink' ? target : this.resolve(folder, target),
        isExternal,
      });
    }
    return relationships;
  }

  private resolve(folder: string, target: string): string {
    if (!/^\/|\.\/|[\\%]/.test(target)) return folder + target;
    const name = posix.resolve(`/${folder}`, target.replaceAll('\\', '/')).slice(1);
    // Producers differ on whether an entry's name keeps the escapes of its URI.
    return this.source.has(name) ? name : unescaped(name);
  }
}

function folderOf(partName: string): string {
  return partName.slice(0, partName.lastIndexOf('/') + 1);
}

function unescaped(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** Keyed by a part's name with its leading slash, or by an extension. */
function readContentTypes(xml: XmlReader): Map<string, string> {
  const types = new Map<string, string>();
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    const key = xml.attribute('PartName') ?? xml.attribute('Extension') ?? '';
    types.set(key.toLowerCase(), xml.attribute('ContentType') ?? '');
  }
  return types;
}
