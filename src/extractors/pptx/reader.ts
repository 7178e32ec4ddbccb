// A presentation and its slides (ECMA-376 5th edition, part 1, §13.3 and §19.2).
import { corrupt, partial } from '../../document/errors.js';
import { documentOf, paragraphOf, type Block } from '../../document/model.js';
import { OpcPackage } from '../containers/opc-package.js';
import type { ZipArchive } from '../containers/zip.js';
import type { Extraction, Reading } from '../extractor.js';
import type { XmlReader } from '../markup/xml.js';
import { packageMetadata } from '../office/metadata/package-metadata.js';
import { Deck, nowhere, type Slide, type SlideShape } from '../office/slides/deck.js';
import { Part, type PptxFile } from './part.js';
import { noTemplate, type Template } from './placeholders.js';
import { ShapeReader, type PartUse } from './shapes.js';
import { readMarkers, readTextBody, type Markers } from './text.js';
import { Mentions } from '../office/metadata/mentions.js';
import { isTrue } from '../office/on-off.js';

const mainContentType = /(?:presentationml\.\w+|ms-powerpoint\.[\w.]+)\.main\+xml/i;

export function readPptx(archive: ZipArchive, reading: Reading): Extraction {
  const parts = new OpcPackage(archive);
  const mainPart = parts.mainPart('ppt/presentation.xml', mainContentType) ?? '';
  const mentions = new Mentions();
  addCommentAuthors(parts, mainPart, mentions);
  const { slideNames, firstNumber } = readSlideList(parts, mainPart, archive);
  const slides = new SlideReader({ parts, reading, mentions, pictures: new Map() });
  const deck = new Deck(firstNumber);
  for (const [index, name] of slideNames.entries()) deck.add(slides.read(name, `slide ${index + 1}`));
  if (archive.recovered) parts.warn(partial('the file is cut off or damaged'));

  const { warnings } = parts;
  const isEmpty = deck.pages.every((page) => page.blocks.length === 0);
  if (isEmpty && warnings.length > 0) throw corrupt('none of its slides can be read');
  const metadata = { ...packageMetadata(parts), pageCount: deck.pages.length };
  return {
    document: documentOf({ metadata, body: deck.pages, mentions: mentions.all }),
    warnings,
    engine: 'native',
  };
}

/** The threads of 2021 have a list of their own. */
function addCommentAuthors(parts: OpcPackage, mainPart: string, mentions: Mentions): void {
  for (const name of ['commentAuthors', 'authors'].flatMap((type) => parts.partsByType(mainPart, type))) {
    parts.readXml(name, undefined, (xml) => {
      while (xml.nextChild(1)) mentions.add('comment author', xml.attribute('name'));
    });
  }
}

interface SlideList {
  slideNames: (string | undefined)[];
  firstNumber: number;
}

function readSlideList(parts: OpcPackage, mainPart: string, archive: ZipArchive): SlideList {
  const list: SlideList = { slideNames: [], firstNumber: 1 };
  parts.readXml(mainPart, 'the list of slides', (xml) => {
    // A file of one slide, as other documents embed it, may have no presentation around it.
    if (xml.name === 'p:sld') list.slideNames.push(mainPart);
    const stated = Number(xml.attribute('firstSlideNum'));
    if (Number.isInteger(stated)) list.firstNumber = stated;
    while (xml.nextChild(1)) {
      if (xml.name !== 'p:sldIdLst') continue;
      while (xml.nextChild(2)) list.slideNames.push(parts.partById(mainPart, xml.attribute('r:id')));
    }
  });
  if (list.slideNames.some((name) => name !== undefined)) return list;
  // The list is lost, and the slides' names are the best guess at their order.
  const found = archive.names.filter((name) => /^ppt\/slides\/[^/]+\.xml$/i.test(name));
  found.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  return found.length > 0 ? { ...list, slideNames: found } : list;
}

type TemplateType = 'slideLayout' | 'slideMaster';

interface ReadPart extends Template {
  /** What it shows of the layout or master behind it. */
  inherited: SlideShape[];
}

class SlideReader {
  private readonly templates = new Map<string, Template>();

  constructor(private readonly file: PptxFile) {}

  read(name: string | undefined, subject: string): Slide {
    const related = (type: string): string[] => (name ? this.file.parts.partsByType(name, type) : []);
    const { shapes, inherited, background } = this.readPart(name, subject, 'page', 'slideLayout');
    if (background) shapes.unshift({ box: nowhere, blocks: [background()] });
    const notes = related('notesSlide').flatMap(
      (part) => this.readPart(part, `the notes of ${subject}`, 'page').shapes,
    );
    const comments = related('comments').flatMap((part) =>
      this.readComments(part, `the comments on ${subject}`),
    );
    return { shapes, masterShapes: inherited, notes, comments };
  }

  private templateOf(child: string, type: TemplateType | undefined, use: PartUse): Template {
    const [name] = type ? this.file.parts.partsByType(child, type) : [];
    if (name === undefined) return noTemplate;
    let template = this.templates.get(`${use} ${name}`);
    if (!template) {
      const read = this.readPart(
        name,
        'a layout or master',
        use,
        type === 'slideLayout' ? 'slideMaster' : undefined,
      );
      template = { ...read, shapes: [...read.inherited, ...read.shapes] };
      this.templates.set(`${use} ${name}`, template);
    }
    return template;
  }

  private readPart(
    name: string | undefined,
    subject: string,
    use: PartUse,
    templateType?: TemplateType,
  ): ReadPart {
    const read: ReadPart = { ...noTemplate, inherited: [] };
    this.file.parts.readXml(name, subject, (xml) => {
      this.file.mentions.addLinksOf(this.file.parts, name ?? '');
      const hidesTemplate = use === 'hiddenTemplate' || !isTrue(xml.attribute('showMasterSp') ?? 'true');
      const template = this.templateOf(
        name ?? '',
        templateType,
        hidesTemplate ? 'hiddenTemplate' : 'template',
      );
      const shapes = new ShapeReader(new Part(this.file, name ?? '', xml), template, use);
      read.inherited = template.shapes;
      read.bodyMarkers = template.bodyMarkers;
      read.placeholders = shapes.placeholders;
      while (xml.nextChild(1)) {
        if (xml.name === 'p:cSld') read.shapes = shapes.readSlideData();
        else if (xml.name === 'p:txStyles') read.bodyMarkers = readBodyMarkers(xml);
      }
      read.background = shapes.background;
    });
    return read;
  }

  /** Comments are plain text, or since 2021 threads, in which the replies are stored before the comment. */
  private readComments(name: string, subject: string): Block[][] {
    const comments: Block[][] = [];
    this.file.parts.readXml(name, subject, (xml) => {
      const part = new Part(this.file, name, xml);
      while (xml.nextChild(1)) {
        const threadStart = comments.length;
        while (xml.nextDescendant(2)) {
          const place = xml.depth === 3 ? threadStart : comments.length;
          if (xml.name === 'p:text') comments.push(xml.readText().split('\n').map(paragraphOf));
          else if (xml.name === 'p188:txBody') comments.splice(place, 0, readTextBody(part));
        }
      }
    });
    return comments;
  }
}

function readBodyMarkers(xml: XmlReader): Markers {
  const { depth } = xml;
  while (xml.nextChild(depth)) if (xml.name === 'p:bodyStyle') return readMarkers(xml, []);
  return [];
}
