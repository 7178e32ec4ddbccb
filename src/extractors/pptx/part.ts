import type { Block, Picture } from '../../document/model.js';
import type { OpcPackage } from '../containers/opc-package.js';
import type { Attachment, Reading } from '../extractor.js';
import type { XmlReader } from '../markup/xml.js';
import type { GraphicReader } from '../office/drawings/charts-and-diagrams.js';
import { pictureBlock } from '../office/slides/deck.js';
import type { Mentions } from '../office/metadata/mentions.js';

/** What all parts of a presentation share. */
export interface PptxFile {
  parts: OpcPackage;
  reading: Reading;
  mentions: Mentions;
  /** One that many slides show is read once. */
  pictures: Map<string, Picture>;
}

/** A slide, layout, master or notes page that is being read, and the parts that it refers to. */
export class Part {
  constructor(
    readonly file: PptxFile,
    private readonly name: string,
    readonly xml: XmlReader,
  ) {}

  externalTarget(id: string | undefined): string | undefined {
    const relationship = this.file.parts.relationshipsOf(this.name).get(id ?? '');
    return relationship?.isExternal ? relationship.target : undefined;
  }

  graphic(id: string | undefined, read: GraphicReader): Block[] {
    return read(this.file.parts, this.file.parts.partById(this.name, id));
  }

  /** Gives nothing for a link to a file outside the package. */
  innerFile(id: string | undefined): Attachment | undefined {
    const { parts } = this.file;
    const partName = parts.partById(this.name, id);
    return partName === undefined ? undefined : parts.fileOf(partName);
  }

  picture(id: string | undefined, description: string): Block {
    const { parts, pictures, reading } = this.file;
    const key = `${parts.partById(this.name, id)}\n${description}`;
    const picture = pictures.get(key) ?? reading.show({ description, picture: this.innerFile(id) });
    pictures.set(key, picture);
    return pictureBlock(picture);
  }
}

/** Equations, and the newer kinds of chart. For all else the fallback says as much, and has the preview. */
const usefulExtensions = new Set(['a14', 'cx']);

/** Reads `mc:AlternateContent`: calls `read` on each child of the one branch that counts. */
export function readAlternative(xml: XmlReader, read: () => void): void {
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    const required = xml.attribute('Requires')?.split(' ') ?? [];
    if (!required.every((prefix) => usefulExtensions.has(xml.standardPrefix(prefix) ?? ''))) continue;
    while (xml.nextChild(depth + 1)) read();
    return;
  }
}
