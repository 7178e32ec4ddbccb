// What lies on top of a sheet's cells: shapes, charts and pictures (§20.5), controls in VML, and embedded objects.
import type { Block } from '../../document/model.js';
import type { OpcPackage } from '../containers/opc-package.js';
import type { Attachment, Shown } from '../extractor.js';
import { namespaces } from '../markup/ooxml-namespaces.js';
import { readTree } from '../markup/xml-tree.js';
import { XmlReader } from '../markup/xml.js';
import { readBlip } from '../office/drawings/blips.js';
import { readChart, readDiagram, textBodyParagraph } from '../office/drawings/charts-and-diagrams.js';
import { lineBlocks } from '../office/sheets/margins.js';
import type { Workbook } from './dialect.js';

interface EmbeddedObject {
  partName: string;
  isIcon: boolean;
  preview?: string;
}

const subject = 'the drawings of a sheet';

export class SheetDrawings {
  private readonly blocks: Block[] = [];
  private readonly objectsByShape = new Map<string, EmbeddedObject>();
  private readonly shownPictures = new Set<string>();
  /** Shapes that Excel 2010 and later write twice, in DrawingML and in VML. */
  private readonly twinIds = new Set<string>();
  private readonly parts: OpcPackage;

  constructor(
    private readonly workbook: Workbook,
    private readonly sheetPart: string,
  ) {
    this.parts = workbook.parts;
  }

  /** The sheet refers to a drawing. */
  expect(id: string | undefined): void {
    if (!this.parts.partById(this.sheetPart, id)) this.parts.warnOfDamage(subject);
  }

  /** An embedded object (§18.3.1.59). */
  addObject(id: string | undefined, shapeId: string | undefined, isIcon: boolean): void {
    const partName = this.parts.partById(this.sheetPart, id);
    if (partName) this.objectsByShape.set(shapeId ?? partName, { partName, isIcon });
  }

  read(): Block[] {
    const { parts, sheetPart } = this;
    for (const partName of parts.partsByType(sheetPart, 'drawing')) {
      parts.readXml(partName, subject, (xml) => this.readDrawing(xml, partName));
    }
    for (const partName of parts.partsByType(sheetPart, 'vmlDrawing')) this.readVml(partName);
    for (const { partName, isIcon, preview } of this.objectsByShape.values()) {
      const object = parts.fileOf(partName);
      if (isIcon) this.show({ icon: object });
      else this.show({ object, picture: preview === undefined ? undefined : parts.fileOf(preview) });
    }
    return this.blocks;
  }

  private readDrawing(xml: XmlReader, partName: string): void {
    const { parts } = this;
    this.workbook.mentions.addLinksOf(parts, partName);
    const related = (attribute: string): string | undefined =>
      parts.partById(partName, xml.attribute(attribute));
    const { depth } = xml;
    let description: string | undefined;
    let hasChoice = false;
    while (xml.nextDescendant(depth)) {
      switch (xml.name) {
        case 'mc:Choice':
          hasChoice = !xml.isEmpty;
          break;
        case 'mc:Fallback':
          // It repeats the choice, or says that an older Excel cannot show it.
          if (hasChoice) xml.skip();
          break;
        case 'xdr:cNvPr':
          description = xml.attribute('descr') || xml.attribute('title');
          break;
        case 'a14:compatExt':
          this.twinIds.add(xml.attribute('spid') ?? '');
          break;
        case 'a:p':
          this.add(textBodyParagraph(readTree(xml)));
          break;
        case 'a:blip':
          this.showPicture(parts.partById(partName, readBlip(xml)), description);
          break;
        case 'c:chart':
        case 'cx:chart':
          this.add(readChart(parts, related('r:id')));
          break;
        case 'dgm:relIds':
          this.add(readDiagram(parts, related('r:dm')));
          break;
      }
    }
  }

  /** Excel writes the text of a control as HTML, with line breaks that are never closed. */
  private readVml(partName: string): void {
    const vml = this.parts.readBytes(partName, subject)?.toString('latin1') ?? '';
    const mended = vml.replace(/[ \t\r\n]+/g, ' ').replace(/<\/?br ?\/?>/g, '\n');
    const xml = new XmlReader(Buffer.from(mended, 'latin1'), namespaces);
    let shapeId = '';
    while (xml.nextDescendant(0)) {
      if (xml.name === 'v:shape') shapeId = xml.attribute('o:spid') ?? xml.attribute('id') ?? '';
      else if (xml.name === 'v:textbox' && !this.twinIds.has(shapeId)) this.add(lineBlocks(xml.readText()));
      else if (xml.name === 'v:imagedata') {
        const picture = this.parts.partById(partName, xml.attribute('o:relid') ?? xml.attribute('r:id'));
        const object = this.objectsByShape.get(shapeId.replace('_x0000_s', ''));
        if (object) object.preview = picture;
        else this.showPicture(picture);
      }
    }
    if (xml.damage && vml !== '') this.parts.warnOfDamage(subject);
  }

  private add(blocks: Block[]): void {
    for (const block of blocks) this.blocks.push(block);
  }

  /** A sheet may show one icon in each of its rows. */
  private showPicture(partName: string | undefined, description?: string): void {
    if (partName === undefined || this.shownPictures.has(partName)) return;
    this.shownPictures.add(partName);
    this.show({ description, picture: this.parts.fileOf(partName) });
  }

  private show(shown: Shown): void {
    this.blocks.push({ kind: 'paragraph', content: [this.workbook.reading.show(shown)] });
  }
}

/** Excel 365 and WPS Office can put a picture inside a cell. The workbook holds these, so they become its parts. */
export function picturesInCells(parts: OpcPackage, mainPart: string): Attachment[] {
  return ['richValueRel', 'cellImage']
    .flatMap((type) => parts.partsByType(mainPart, type))
    .flatMap((list) => parts.partsByType(list, 'image'))
    .map((partName) => parts.fileOf(partName));
}
