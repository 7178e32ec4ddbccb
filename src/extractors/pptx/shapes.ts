// The shapes of a slide, layout, master or notes page (ECMA-376 5th edition, part 1, §19.3.1).
import type { Block, Cell } from '../../document/model.js';
import type { XmlReader } from '../markup/xml.js';
import { readBlip } from '../office/drawings/blips.js';
import { readChart, readDiagram } from '../office/drawings/charts-and-diagrams.js';
import { groupOf, nowhere, pictureBlock, type SlideShape } from '../office/slides/deck.js';
import { turned, type Box } from '../office/slides/reading-order.js';
import { readAlternative, type Part } from './part.js';
import { placeholderIn, roleOf, type Placeholder, type Template } from './placeholders.js';
import { readMarkers, readTextBody } from './text.js';
import { isTrue } from '../office/on-off.js';

const emusPerPoint = 12_700;
const angleUnitsPerDegree = 60_000;

/** What is known of the shape that is being read. */
interface OpenShape {
  box?: Box;
  /** A group's box in the coordinates of its members. */
  inner?: Box;
  placeholder?: Placeholder;
  description: string;
  blocks: Block[];
  members: SlideShape[];
}

/** Of a layout or master that slides hide, only the placeholders matter. */
export type PartUse = 'page' | 'template' | 'hiddenTemplate';

export class ShapeReader {
  /** Of a layout or a master. Their text is a prompt, which no slide shows. */
  readonly placeholders: Placeholder[] = [];
  /** Gives the picture behind the shapes. It is read only if a slide shows it. */
  background: Template['background'];

  constructor(
    private readonly part: Part,
    private readonly template: Template,
    private readonly use: PartUse,
  ) {
    this.background = template.background;
  }

  /** Reads `p:cSld`, which holds the background, the tree of shapes and the controls. */
  readSlideData(): SlideShape[] {
    const { xml } = this.part;
    const shapes: SlideShape[] = [];
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'p:spTree') while (xml.nextChild(depth + 1)) this.readMember(shapes);
      else if (xml.name === 'p:bg') this.readBackground();
      else if (this.use === 'page') this.readShape(shapes);
    }
    return shapes;
  }

  private readBackground(): void {
    const { part } = this;
    const { xml } = part;
    const { depth } = xml;
    this.background = undefined;
    while (xml.nextDescendant(depth)) {
      const id = xml.name === 'a:blip' ? readBlip(xml) : undefined;
      if (id !== undefined) this.background = () => part.picture(id, '');
    }
  }

  private readMember(shapes: SlideShape[]): void {
    const { xml } = this.part;
    if (xml.name === 'mc:AlternateContent') readAlternative(xml, () => this.readMember(shapes));
    else if (shapeElements.has(xml.name)) this.readShape(shapes);
  }

  private readShape(shapes: SlideShape[]): void {
    const { xml, file } = this.part;
    const shape: OpenShape = { description: '', blocks: [], members: [] };
    const { depth } = xml;
    while (xml.nextDescendant(depth)) {
      if (xml.name === 'p:cNvPr') {
        if (isTrue(xml.attribute('hidden')) && !file.reading.hidden) return;
        shape.description = xml.attribute('descr') || (xml.attribute('title') ?? '');
      } else {
        this.readDetail(shape);
      }
    }
    const { placeholder, blocks, members } = shape;
    const box = shape.box ?? placeholder?.box;
    if (placeholder && this.use !== 'page') this.placeholders.push({ ...placeholder, box });
    else if (members.length > 0) shapes.push(groupOf(members, box ?? members[0]!.box, shape.inner));
    else if (blocks.length > 0) shapes.push({ box: box ?? nowhere, role: roleOf(placeholder?.type), blocks });
  }

  /** An element that is not named here is entered. */
  private readDetail(shape: OpenShape): void {
    const { part } = this;
    const { xml } = part;
    const isShown = this.use === 'page' || (this.use === 'template' && !shape.placeholder);
    if (!isShown && contentElements.has(xml.name)) {
      if (xml.name === 'p:txBody' && shape.placeholder) readPlaceholderStyle(xml, shape.placeholder);
      else xml.skip();
      return;
    }
    const add = (blocks: Block[]): void => void (shape.blocks = shape.blocks.concat(blocks));
    switch (xml.name) {
      case 'p:ph':
        shape.placeholder = placeholderIn(this.template, xml.attribute('type'), xml.attribute('idx'));
        return;
      case 'a:xfrm':
      case 'p:xfrm':
        return readPlace(xml, shape);
      case 'p:txBody':
        return add(readTextBody(part, shape.placeholder?.markers));
      case 'a:blip':
        return add([part.picture(readBlip(xml), shape.description)]);
      case 'a:tbl':
        return add([this.readTable()]);
      case 'c:chart':
      case 'cx:chart':
        return add(part.graphic(xml.attribute('r:id'), readChart));
      case 'dgm:relIds':
        return add(part.graphic(xml.attribute('r:dm'), readDiagram));
      case 'p:oleObj':
        return add(this.readObject(shape.description));
      case 'mc:AlternateContent':
        return readAlternative(xml, () => this.readDetail(shape));
      case 'p:style':
      case 'a:custGeom':
      case 'a:extLst':
      case 'p:extLst':
        return xml.skip();
      default:
        if (shapeElements.has(xml.name)) this.readShape(shape.members);
    }
  }

  private readTable(): Block {
    const { xml } = this.part;
    const rows: Cell[][] = [];
    const { depth } = xml;
    while (xml.nextDescendant(depth)) {
      if (xml.name === 'a:tr') rows.push([]);
      else if (xml.name === 'a:tc') rows.at(-1)?.push(this.readCell());
      else xml.skip();
    }
    return { kind: 'table', rows };
  }

  private readCell(): Cell {
    const { xml, file } = this.part;
    const isCovered = isTrue(xml.attribute('hMerge')) || isTrue(xml.attribute('vMerge'));
    if (isCovered && !file.reading.hidden) return { blocks: [] };
    const { depth } = xml;
    while (xml.nextChild(depth)) if (xml.name === 'a:txBody') return { blocks: readTextBody(this.part) };
    return { blocks: [] };
  }

  private readObject(description: string): Block[] {
    const { xml, file } = this.part;
    const object = this.part.innerFile(xml.attribute('r:id'));
    if (object && isTrue(xml.attribute('showAsIcon'))) {
      xml.skip();
      return [pictureBlock(file.reading.show({ icon: object }))];
    }
    let previewId: string | undefined;
    const { depth } = xml;
    while (xml.nextDescendant(depth)) if (xml.name === 'a:blip') previewId = xml.attribute('r:embed');
    return [
      pictureBlock(file.reading.show({ description, object, picture: this.part.innerFile(previewId) })),
    ];
  }
}

const shapeElements = new Set(['p:sp', 'p:pic', 'p:graphicFrame', 'p:grpSp', 'p:cxnSp']);
const contentElements = new Set(['p:txBody', 'a:blip', 'a:graphic']);

function readPlaceholderStyle(xml: XmlReader, placeholder: Placeholder): void {
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'a:lstStyle') placeholder.markers = readMarkers(xml, placeholder.markers);
  }
}

function readPlace(xml: XmlReader, shape: OpenShape): void {
  const degrees = Number(xml.attribute('rot') ?? 0) / angleUnitsPerDegree;
  const points = (name: string): number => (Number(xml.attribute(name)) || 0) / emusPerPoint;
  const box = { ...nowhere };
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'a:off') [box.left, box.top] = [points('x'), points('y')];
    else if (xml.name === 'a:ext') [box.width, box.height] = [points('cx'), points('cy')];
    else if (xml.name === 'a:chExt') shape.inner = { ...nowhere, width: points('cx'), height: points('cy') };
  }
  shape.box = turned(box, degrees);
}
