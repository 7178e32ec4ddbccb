import type { Block, Metadata, TextDocument } from '../../document/model.js';
import type { InnerFile, Reading } from '../extractor.js';
import type { XmlReader } from '../markup/xml.js';
import { Annotations } from './parts/annotations.js';
import { BoundData } from './parts/bound-data.js';
import type { GraphicReader } from '../office/drawings/charts-and-diagrams.js';
import { Lists } from './formatting/lists.js';
import { readMetadata } from '../office/metadata/package-metadata.js';
import type { OpcPackage } from '../containers/opc-package.js';
import type * as Objects from './content/objects.js';
import { Story } from './content/story.js';
import { Styles } from './formatting/styles.js';
import { Mentions } from '../office/metadata/mentions.js';
import { attributeOf } from './formatting/properties.js';

/** What the stories of one document share, and what they gather. */
export class WordDocument {
  readonly parts: OpcPackage;
  readonly mainPart: string;
  readonly reading: Reading;
  readonly showsHidden: boolean;
  readonly styles = new Styles();
  readonly annotations = new Annotations();
  readonly mentions = new Mentions();
  readonly headers: Block[][] = [];
  readonly footers: Block[][] = [];
  /** The bodies of included documents, by the name of their part. */
  readonly chunks = new Map<string, Block[]>();
  /** The pictures and objects of Word 2003 XML, by their names. */
  readonly binaryData = new Map<string, Buffer>();
  objects: typeof Objects | undefined;
  metadata: Metadata = {};
  private body: Block[] | undefined;
  private listsRead: Lists | undefined;
  private boundDataRead: BoundData | undefined;
  private readonly marginsRead = new Set<string | undefined>();
  private readonly pictures = new Map<string, InnerFile>();
  private readonly graphics = new Map<string | undefined, Block[]>();

  constructor(parts: OpcPackage, mainPart: string, reading: Reading) {
    this.parts = parts;
    this.mainPart = mainPart;
    this.reading = reading;
    this.showsHidden = reading.hidden;
  }

  /** Read on first use, because many documents define lists and have none. */
  get lists(): Lists {
    if (!this.listsRead) {
      const lists = new Lists(this.styles);
      const partName = this.partByType('numbering') ?? this.parts.partsByType(this.mainPart, 'numbering')[0];
      if (partName || this.parts.mayLackParts)
        this.parts.readXml(partName, 'the list numbers', (xml) => lists.read(xml));
      this.listsRead = lists;
    }
    return this.listsRead;
  }

  get boundData(): BoundData {
    return (this.boundDataRead ??= new BoundData(this.parts, this.mainPart));
  }

  partByType(type: string): string | undefined {
    return this.parts.partByType(this.mainPart, type);
  }

  /** The same file for every use of a picture, which the loop then opens once. */
  picture(partName: string): InnerFile {
    const picture = this.pictures.get(partName) ?? this.parts.fileOf(partName);
    this.pictures.set(partName, picture);
    return picture;
  }

  /** Reads `w:document`, or Word 2003's `w:wordDocument`, which holds all that DOCX keeps in other parts. */
  readRoot(xml: XmlReader): void {
    // Without its styles a document loses its headings and the numbers that they give, but no word.
    this.parts.readXml(this.partByType('styles'), undefined, (styles) => this.styles.read(styles));
    this.addMentions(this.mainPart, xml);
    const story = new Story(this, this.mainPart, xml);
    const { depth, name: rootName } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'w:body') this.body = story.read();
      else if (xml.name === 'w:styles') this.styles.read(xml);
      else if (xml.name === 'w:docOleData') story.readChildren();
      else if (xml.name === 'w:lists') this.lists.read(xml);
      else if (xml.name === 'o:DocumentProperties') this.metadata = readMetadata(xml);
    }
    // The body is optional (§17.2.3).
    if (rootName === 'w:document' && !xml.damage) this.body ??= [];
  }

  /** Nothing if the main part had no body. */
  finish(): TextDocument | undefined {
    if (!this.body) return undefined;
    this.annotations.readParts(this);
    const { metadata, headers, body, footers } = this;
    return {
      metadata,
      headers,
      body,
      comments: this.annotations.comments,
      footers,
      mentions: this.mentions.all,
    };
  }

  /** A header or footer; nothing if an earlier section had the same one. */
  newMargin(partName: string | undefined): Block[] | undefined {
    if (this.marginsRead.has(partName)) return undefined;
    this.marginsRead.add(partName);
    return this.parts.readXml(partName, 'a header or footer', (xml) => {
      this.addMentions(partName!, xml);
      return new Story(this, partName!, xml).read();
    });
  }

  /** Some twenty elements track changes, most of them among properties that are not read (§17.13.5). */
  addMentions(partName: string, root: XmlReader): void {
    this.mentions.addLinksOf(this.parts, partName);
    for (const tag of root.tagsWith('author=')) {
      const isComment = tag.name === 'w:comment' || tag.attribute('w:type') === 'Word.Comment';
      this.mentions.add(
        isComment ? 'comment author' : 'change author',
        attributeOf(tag, 'w:author') ?? tag.attribute('aml:author'),
      );
    }
  }

  graphic(partName: string | undefined, read: GraphicReader): Block[] {
    const blocks = this.graphics.get(partName) ?? read(this.parts, partName);
    this.graphics.set(partName, blocks);
    this.parts.countRepeats(blocks.length);
    return blocks;
  }
}
