// The words of an XML file whose vocabulary is not known: a line for each element that has any.
import { documentOf, paragraphOf, type Block } from '../../document/model.js';
import type { Extraction, Reading } from '../extractor.js';
import { pictureOf } from '../containers/linked-pictures.js';
import { toUtf8 } from '../markup/xml-characters.js';
import { Namespaces, textNode, XmlReader } from '../markup/xml.js';
import { partial } from '../../document/errors.js';

const namespaces = new Namespaces({
  '': 'http://www.w3.org/2000/svg',
  xlink: 'http://www.w3.org/1999/xlink',
  xsi: 'http://www.w3.org/2001/XMLSchema-instance',
});

/** In the usual vocabularies these may begin or end in the middle of a word. */
const inlineElement = /(?:^|[:}])(?:a|b|i|u|em|strong|su[bp]|span|hi|emphasis|italic|bold)$/;
/** The other elements of a drawing hold shapes, styles, scripts and an editor's notes. */
const writingInDrawing = ['text', 'flowRoot', 'foreignObject'];

export async function readXml(bytes: Buffer, reading: Reading): Promise<Extraction> {
  // Logs have many roots, and the reader would stop after the first.
  const wrapped = Buffer.concat([Buffer.from('<all>'), toUtf8(bytes), Buffer.from('</all>')]);
  const xml = new XmlReader(wrapped, namespaces);
  const lines = new Lines(xml, reading);
  if (xml.nextChild(0)) lines.addElement();
  // It also stops at the first fault. As plain text, no word is lost.
  const isPlain = xml.damage !== undefined && !reading.isPicture;
  const document = isPlain
    ? await reading.include({ format: 'text', open: () => bytes })
    : documentOf({ body: lines.blocks });
  const warnings = xml.damage !== undefined && !isPlain ? [partial('a picture is damaged')] : [];
  return { document, warnings, engine: 'native' };
}

class Lines {
  readonly blocks: Block[] = [];
  private line = '';
  private hasText = false;
  /** Data is often kept in attributes. They follow the line, so that they split no phrase. */
  private values: string[] = [];

  constructor(
    private readonly xml: XmlReader,
    private readonly reading: Reading,
  ) {}

  addElement(): void {
    const { xml } = this;
    const { depth, name } = xml;
    if (name === 'svg') return this.addDrawing();
    const isInLine = this.hasText || inlineElement.test(name);
    const edge = inlineElement.test(name) ? '' : ' ';
    if (!isInLine) this.endLine();
    for (const [attribute, value] of xml.attributes()) {
      if (!/^(?:xml|xsi):/.test(attribute)) this.values.push(value);
    }
    this.line += edge;
    while (xml.nextNode(depth)) {
      if (xml.name === textNode) this.addText(xml.text());
      else this.addElement();
    }
    this.line += edge;
    if (!isInLine) this.endLine();
  }

  private addText(text: string): void {
    this.line += text;
    this.hasText ||= /\S/.test(text);
  }

  private addDrawing(): void {
    const { xml } = this;
    const { depth } = xml;
    while (xml.nextDescendant(depth)) {
      if (xml.name === 'image')
        this.blocks.push({ kind: 'paragraph', content: [pictureOf(xml.attributes(), this.reading)] });
      else if (writingInDrawing.includes(xml.name)) this.addLine(this.writing());
    }
  }

  /** A piece that is given a place of its own begins a line of the drawing. */
  private writing(): string {
    const { xml } = this;
    const { depth } = xml;
    const continuesWord = xml.name === 'tspan' && xml.attribute('x') === undefined;
    let text = continuesWord ? '' : ' ';
    while (xml.nextNode(depth)) text += xml.name === textNode ? xml.text() : this.writing();
    return text;
  }

  private endLine(): void {
    this.addLine(this.line);
    this.addLine(this.values.join(' '));
    this.line = '';
    this.hasText = false;
    this.values = [];
  }

  private addLine(text: string): void {
    const line = text.replace(/[ \t\r\n]+/g, ' ').trim();
    if (line !== '') this.blocks.push(paragraphOf(line));
  }
}
