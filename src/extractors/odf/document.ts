import type { Block, Metadata } from '../../document/model.js';
import { linearMathml } from '../office/equations/mathml.js';
import { readTree } from '../markup/xml-tree.js';
import { XmlReader } from '../markup/xml.js';
import type { Context, OdfFile } from './context.js';
import type { OdfFormat } from './detect.js';
import { readChart } from './drawings/charts.js';
import { Pictures } from './drawings/pictures.js';
import { MasterPages } from './master-pages.js';
import { metadataFrom } from './metadata.js';
import { odfNamespaces } from './namespaces.js';
import { SheetReader } from './sheet/sheets.js';
import { SlideReader } from './slides/slides.js';
import { Styles } from './styles.js';
import { readBlock } from './text-content/blocks.js';
import { TrackedChanges } from './text-content/changes.js';
import { ListNumbering } from './text-content/numbering.js';

/** By the element within `office:body`, and by the `office:class` of OpenOffice.org 1, which has no such element. */
const formatsByKind = new Map<string, OdfFormat>([
  ['office:text', 'odt'],
  ['office:spreadsheet', 'ods'],
  ['office:presentation', 'odp'],
  ['office:drawing', 'odg'],
]);

/** One document, the file's own or an embedded one, put together from its parts (ODF 1.2 part 1, chapter 3). */
export class OdfDocument {
  metadata: Metadata = {};
  body: Block[] = [];
  readonly comments: Block[][] = [];
  readonly masterPages = new MasterPages();
  readonly usedMasterPages = new Set<string | undefined>();
  formula: string | undefined;
  /** What the file claims to be, until its body says what it is. */
  format: OdfFormat;
  hasBody = false;
  isDatabase = false;
  /** The XML of a part breaks off. */
  isDamaged = false;

  private readonly styles = new Styles();
  private readonly pictures = new Pictures();

  /** An embedded document has no `statedFormat`. */
  constructor(
    private readonly file: OdfFile,
    private readonly folder: string,
    private readonly outerDepth: number,
    private readonly statedFormat?: OdfFormat,
  ) {
    this.format = statedFormat ?? 'odt';
  }

  readStoredParts(): void {
    const part = this.file.parts?.readLarge(`${this.folder}content.xml`);
    // The styles of an embedded chart do not bear on its words.
    const isChart =
      this.folder !== '' && Buffer.isBuffer(part?.content) && part.content.includes('<office:chart>');
    if (!isChart) this.readStoredPart('styles.xml');
    this.readStoredPart('content.xml', part);
  }

  readStoredPart(name: string, part = this.file.parts?.readLarge(this.folder + name)): void {
    const path = this.folder + name;
    if (!part) return;
    const { content } = part;
    if (Buffer.isBuffer(content)) {
      // Some producers write an empty part where they have nothing to say.
      if (content.length === 0 && !part.damaged && name !== 'content.xml') return;
      if (this.folder !== '') this.file.reading.budget.spend(content.length);
    }
    const damage = this.readXml(content) ?? (part.damaged ? 'its checksum is wrong' : undefined);
    if (damage) this.file.faults.add(`${path} cannot be read in full (${damage})`);
  }

  /** Reads a part or a flat file, and says what is wrong with it, if anything. */
  readXml(content: Buffer | Iterable<Buffer>): string | undefined {
    const xml = new XmlReader(content, odfNamespaces);
    if (xml.nextChild(0)) this.readRoot(xml);
    this.isDamaged ||= xml.damage !== undefined;
    return xml.damage;
  }

  readRoot(xml: XmlReader): void {
    if (xml.name === 'math:math' || xml.name === 'math') {
      this.formula = linearMathml(readTree(xml));
      this.hasBody = true;
      return;
    }
    const classFormat = formatsByKind.get(`office:${xml.attribute('office:class')}`);
    this.styles.beginPart();
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      switch (xml.name) {
        case 'office:meta':
          this.metadata = metadataFrom(readTree(xml));
          this.file.isFromOpenOffice ||= /(?:Open|Libre)Office/.test(this.metadata.generator ?? '');
          break;
        case 'office:font-face-decls':
        case 'office:font-decls':
          this.styles.readFonts(xml);
          break;
        case 'office:styles':
        case 'office:automatic-styles':
          this.styles.readDefinitions(xml);
          break;
        case 'office:master-styles':
          // An object shows no headers and footers.
          if (this.statedFormat) this.masterPages.read(this.contextOf(xml));
          break;
        case 'office:body':
          this.hasBody = true;
          this.readBody(xml, classFormat ?? 'odt');
          break;
      }
    }
  }

  private readBody(xml: XmlReader, format: OdfFormat): void {
    this.format = format;
    const context = this.contextOf(xml);
    if (format === 'odt') this.readText(context);
    else this.body = new (format === 'ods' ? SheetReader : SlideReader)(context, this.masterPages).readAll();
  }

  private readText(context: Context): void {
    const { xml } = context;
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      const format = formatsByKind.get(xml.name) ?? 'odt';
      if (format !== 'odt') this.readBody(xml, format);
      else if (xml.name === 'office:database') this.isDatabase = true;
      else if (xml.name === 'office:chart' || xml.name === 'chart:chart') readChart(context, this.body);
      else readBlock(context, this.body);
    }
    if (context.changes.isDeleting) this.file.faults.add('a tracked deletion has no end');
  }

  private contextOf(xml: XmlReader): Context {
    return {
      file: this.file,
      folder: this.folder,
      outerDepth: this.outerDepth,
      xml,
      styles: this.styles,
      numbering: new ListNumbering(),
      changes: new TrackedChanges(),
      controls: new Map(),
      comments: this.comments,
      masterPages: this.usedMasterPages,
      pictures: this.pictures,
      format: this.format,
    };
  }
}
