import { unescape } from 'node:querystring';
import { bullet, type Block, type Cell, type TextDocument, checkBox } from '../../document/model.js';
import { blockHasWords } from '../../document/placing.js';
import type { Reading } from '../extractor.js';
import { linearMathml } from '../office/equations/mathml.js';
import { symbolFontOf, symbolText, type SymbolFont } from '../office/symbols.js';
import { textOf, type XmlElement } from '../markup/xml-tree.js';
import { blockElements, preformattedElements, silentElements } from './elements.js';
import { Flow } from './flow.js';
import { Grid, PlaceBudget } from './grid.js';
import { HtmlList, integerOf } from './lists.js';
import { pictureOf } from '../containers/linked-pictures.js';
import type { Lineage } from './selectors.js';
import { shownChildrenOf } from './shadow.js';
import { isCommentMark, noteIdOf, noteIdsIn, storyKindOf, type StoryKind } from './stories.js';
import { isHidden, Styles, type Style } from './styles.js';
import { descendantsOf, listLabelElement } from './tree.js';

/** What an element inherits. */
interface Context {
  flow: Flow;
  list?: HtmlList;
  grid?: Grid;
  isPreformatted?: boolean;
  symbolFont?: SymbolFont;
  lineage?: Lineage;
  /** The parent is a flex box or a grid, so each child has a box of its own. */
  isInRow?: boolean;
}

const maxTabCount = 64;
const textInputTypes = ['text', 'email', 'number', 'date', 'tel', 'url', 'search', 'submit', 'button'];

/** Turns the tree of one page into blocks, and adds its headers, footers and comments to `document`. */
export class Walker {
  private readonly root: XmlElement;
  private readonly document: TextDocument;
  private readonly reading: Reading;
  private readonly styles: Styles;
  private readonly noteIds: Set<string>;
  private readonly budget = new PlaceBudget();
  /** The blocks of the notes that have been referred to, which are filled when the note is reached. */
  private readonly notes = new Map<string, Block[]>();

  constructor(root: XmlElement, document: TextDocument, reading: Reading) {
    this.root = root;
    this.document = document;
    this.reading = reading;
    this.styles = new Styles(root);
    this.noteIds = noteIdsIn(root);
  }

  body(): Block[] {
    return this.blocksOf(this.root, {});
  }

  private blocksOf(element: XmlElement, outer: Partial<Context>): Block[] {
    const flow = new Flow();
    this.addChildren(element, { ...outer, flow, list: undefined, grid: undefined });
    return flow.finish();
  }

  private addChildren(element: XmlElement, context: Context): void {
    for (const child of shownChildrenOf(element)) {
      if (typeof child === 'string') addText(child, context);
      else if (!silentElements.has(child.name)) this.addElement(child, context);
    }
  }

  private addElement(element: XmlElement, outer: Context): void {
    const style = this.styles.of(element);
    const storyKind = storyKindOf(element, style);
    if (storyKind && this.takesStory(element, storyKind)) return;
    if (!this.reading.hidden && isHidden(element, style)) return;

    const lineage = { element, parent: outer.lineage };
    const display = style.get('display') ?? this.styles.boxOf(lineage) ?? '';
    const context = contextOf(element, style, { ...outer, lineage, isInRow: /flex|grid/.test(display) });
    const tabCount = Number(style.get('mso-tab-count')?.split(' ', 1)[0]);
    if (tabCount > 0) outer.flow.add({ kind: 'text', text: '\t'.repeat(Math.min(tabCount, maxTabCount)) });
    else if (element.name === listLabelElement || style.get('mso-list') === 'ignore')
      addLabel(element, outer);
    else if (blockElements.has(element.name)) this.addBlockElement(element, style, context);
    else {
      const edge = edgeOf(element, display, outer);
      edge?.();
      this.addInlineElement(element, context);
      edge?.();
    }
  }

  /** False for a note that nothing has referred to, which stays where it is. */
  private takesStory(element: XmlElement, kind: StoryKind): boolean {
    const { headers, footers, comments } = this.document;
    if (kind === 'note') {
      const id = element.attributes.get('id') ?? '';
      const blocks = this.notes.get(id);
      if (!blocks) {
        this.noteIds.delete(id);
        return false;
      }
      for (const block of this.blocksOf(element, {})) blocks.push(block);
    } else if (kind !== 'separator') {
      ({ header: headers, footer: footers, comment: comments })[kind].push(this.blocksOf(element, {}));
    }
    return true;
  }

  private addInlineElement(element: XmlElement, context: Context): void {
    const { flow } = context;
    switch (element.name) {
      case 'br':
        return flow.addLineBreak();
      case 'a':
        return this.addLink(element, context);
      case 'img':
      case 'image':
        return flow.add(pictureOf(element.attributes, this.reading));
      case 'input':
        return flow.addCollapsing(setApart(textOfInput(element)));
      case 'select':
        return addSelect(element, flow);
      case 'area':
        return this.noteAddress(element);
      case 'textarea':
      case 'button':
      case 'text':
        flow.addCollapsing(' ');
        this.addChildren(element, context);
        return flow.addCollapsing(' ');
      case 'iframe':
        return this.addFrame(element, flow);
      case 'math':
        return flow.addCollapsing(linearMathml(element));
      case 'v:textbox':
        return flow.anchor(this.blocksOf(element, {}));
      default:
        return this.addChildren(element, context);
    }
  }

  /** Only a page that is written into the frame is read. What stands between its tags is not shown. */
  private addFrame({ attributes }: XmlElement, flow: Flow): void {
    const page = attributes.get('srcdoc');
    if (!page) return;
    flow.add(
      this.reading.show({ object: { name: 'frame.html', format: 'html', open: () => Buffer.from(page) } }),
    );
  }

  private addLink(link: XmlElement, context: Context): void {
    const { flow } = context;
    const noteId = noteIdOf(link);
    if (noteId !== undefined && this.noteIds.has(noteId)) {
      // The second link is the note's own mark.
      if (this.notes.has(noteId)) return;
      const blocks: Block[] = [];
      this.notes.set(noteId, blocks);
      flow.add({ kind: 'note', blocks });
    } else if (!isCommentMark(link)) {
      if (textOf(link).trim() === '') this.noteAddress(link);
      const outerTarget = flow.linkTarget;
      flow.linkTarget = link.attributes.get('href') || outerTarget;
      this.addChildren(link, context);
      flow.linkTarget = outerTarget;
    }
  }

  /** A link without words, such as an icon, is not among the inlines. */
  private noteAddress({ attributes }: XmlElement): void {
    const address = /^\s*mailto:([^?]+)/i.exec(attributes.get('href') ?? '')?.[1];
    if (address) (this.document.mentions ??= []).push({ label: 'mailto', value: unescape(address) });
  }

  private addBlockElement(element: XmlElement, style: Style, context: Context): void {
    const { flow, grid, list } = context;
    const { name } = element;
    if (grid && (name === 'td' || name === 'th')) {
      const blocks = this.blocksOf(element, context);
      return grid.addCell(blocks, integerOf(element, 'colspan') ?? 1, integerOf(element, 'rowspan') ?? 1);
    }

    flow.endParagraph();
    const outerRole = flow.role;
    const wordLevel = /level(\d)/.exec(style.get('mso-list') ?? '')?.[1];
    if (name === 'li') {
      flow.role = { listLevel: list?.level ?? 1 };
      flow.label = list?.nextLabel(element, style) ?? bullet;
    } else if (/^h[1-6]$/.test(name)) {
      flow.role = { headingLevel: Number(name[1]) };
    } else if (wordLevel) {
      flow.role = { listLevel: Number(wordLevel) };
    }

    if (name === 'table') this.addTable(element, context);
    else if (/^(?:ol|ul|menu|dir)$/.test(name))
      this.addChildren(element, { ...context, list: new HtmlList(element, style, list) });
    else this.addChildren(element, context);

    if (name === 'tr') grid?.endRow();
    else if (/^t(?:head|body|foot)$/.test(name)) grid?.endRowGroup();
    flow.endParagraph();
    if (name === 'li' || wordLevel) flow.label = undefined;
    flow.role = outerRole;
  }

  /** The caption, and whatever else stands outside the cells, comes before the table. */
  private addTable(table: XmlElement, context: Context): void {
    const grid = new Grid(this.budget);
    this.addChildren(table, { ...context, grid, isPreformatted: false });
    grid.endRow();
    const cells = grid.rows.flat();
    // Mail is laid out with tables. As one row, a whole newsletter would be one line.
    if (isLayout(grid.rows))
      for (const block of cells.flatMap(({ blocks }) => blocks)) context.flow.addBlock(block);
    else if (cells.length > 0) context.flow.addBlock({ kind: 'table', rows: grid.rows });
  }
}

/** All its words are in one column, and any others are margins. */
function isLayout(rows: Cell[][]): boolean {
  const columns = rows.flatMap((row) =>
    row.flatMap(({ blocks }, column) => (blocks.some(blockHasWords) ? [column] : [])),
  );
  return columns.every((column) => column === columns[0]);
}

function contextOf(element: XmlElement, style: Style, outer: Context): Context {
  let context = outer;
  const whiteSpace = style.get('white-space') ?? (preformattedElements.has(element.name) ? 'pre' : undefined);
  if (whiteSpace) context = { ...context, isPreformatted: /^(?:pre|break-spaces)/.test(whiteSpace) };
  const fonts = style.get('font-family') ?? element.attributes.get('face');
  if (fonts) context = { ...context, symbolFont: symbolFontOf(fonts.split(',', 1)[0] ?? '') };
  return context;
}

/** What parts an inline element from its neighbours, where a style gives it a box. Boxes side by side stay a line. */
function edgeOf({ name }: XmlElement, display: string, { flow, isInRow }: Context): (() => void) | undefined {
  // Mail makes blocks of all its pictures, to close the gaps between them.
  if (isInRow || display === 'table-cell' || (name === 'img' && display === 'block'))
    return () => flow.addCollapsing(' ');
  const isBlock = name !== 'br' && /^(?:block|flex|grid|table|list-item|flow-root)/.test(display);
  return isBlock ? () => flow.endParagraph() : undefined;
}

function addText(text: string, { flow, isPreformatted, symbolFont }: Context): void {
  // A no-break space is white space here too, whatever the font has at its code.
  const shown = symbolFont ? text.replace(/\S+/g, (word) => symbolText(symbolFont, word)) : text;
  if (isPreformatted) flow.addPreformatted(shown);
  else flow.addCollapsing(shown);
}

function addLabel(element: XmlElement, { flow }: Context): void {
  const label = textOf(element).trim().replace(/\s+/g, ' ');
  // A bullet is one character of a symbol font, often a letter, or else a picture.
  flow.label = /^[^\p{Lo}\dA-Z]?$/u.test(label) ? bullet : label;
}

/** A control has a box of its own, so its words do not run into their neighbours. */
function setApart(text: string): string {
  return text && ` ${text} `;
}

function textOfInput({ attributes }: XmlElement): string {
  const type = attributes.get('type')?.toLowerCase() ?? 'text';
  if (type === 'checkbox' || type === 'radio') return checkBox(attributes.has('checked'));
  return textInputTypes.includes(type) ? (attributes.get('value') ?? '') : '';
}

/** A list box shows all its options, and a drop-down only one. */
function addSelect(select: XmlElement, flow: Flow): void {
  const options = descendantsOf(select, 'option');
  if (!select.attributes.has('multiple') && (integerOf(select, 'size') ?? 1) <= 1) {
    const chosen = options.find((option) => option.attributes.has('selected')) ?? options[0];
    return flow.addCollapsing(setApart(textOf(chosen).trim()));
  }
  for (const option of options) {
    flow.endParagraph();
    flow.addCollapsing(option.attributes.get('label') || textOf(option));
  }
  flow.endParagraph();
}
