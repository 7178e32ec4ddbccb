// The pages of a presentation or a drawing (ODF 1.2 part 1, §10.2.4 and §10.9).
import type { Block, Page } from '../../../document/model.js';
import { Deck, nowhere, pictureBlock, type MarginTexts } from '../../office/slides/deck.js';
import { contextWith, type Context } from '../context.js';
import { fillOf, isDrawing } from '../drawings/drawings.js';
import type { MasterPage, MasterPages } from '../master-pages.js';
import type { Style } from '../styles.js';
import { readComment } from '../text-content/blocks.js';
import { readForms } from '../text-content/forms.js';
import { readShapes, type OdfShape } from './shapes.js';

export class SlideReader {
  private readonly deck = new Deck();
  /** The texts of headers, footers and fixed dates, by element and name. */
  private readonly declarations = new Map<string, string>();

  constructor(
    private readonly context: Context,
    private readonly masterPages: MasterPages,
  ) {}

  /** Reads the element that holds the pages. */
  readAll(): Page[] {
    const { xml } = this.context;
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'draw:page') this.readSlide();
      else if (xml.name.endsWith('-decl') && xml.attribute('presentation:source') !== 'current-date')
        this.declarations.set(`${xml.name} ${xml.attribute('presentation:name')}`, xml.readText());
    }
    return this.deck.pages;
  }

  private readSlide(): void {
    const comments: Block[][] = [];
    const context = contextWith(this.context, comments);
    const { xml, styles, pictures } = context;
    const style = styles.get('drawing-page', xml.keyword('draw:style-name'));
    const master = this.masterPages.use(xml.attribute('draw:master-page-name'));
    const masterShapes = shownShapesOf(master, style);
    const margins = this.marginTexts();
    const shapes: OdfShape[] = [];
    const notes: OdfShape[] = [];
    let notesMargins: MarginTexts = {};

    const picture = style.fill === undefined ? master?.background : fillOf(context, style);
    if (picture) shapes.push({ box: nowhere, blocks: [pictureBlock(pictures.show(context, { picture }))] });
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (isDrawing(xml.name)) readShapes(context, shapes, false);
      else if (xml.name === 'office:annotation') readComment(context);
      else if (xml.name === 'office:forms') readForms(xml, context.controls);
      else if (xml.name === 'presentation:notes') {
        notesMargins = this.notesMargins();
        while (xml.nextChild(depth + 1)) if (isDrawing(xml.name)) readShapes(context, notes, false);
      }
    }
    this.deck.add({ shapes, masterShapes, margins, notes, notesMargins, comments });
  }

  private marginTexts(): MarginTexts {
    const { xml } = this.context;
    const textOf = (kind: string): string | undefined =>
      this.declarations.get(`presentation:${kind}-decl ${xml.attribute(`presentation:use-${kind}-name`)}`);
    return { header: textOf('header'), footer: textOf('footer'), date: textOf('date-time') };
  }

  private notesMargins(): MarginTexts {
    const { xml, styles } = this.context;
    const { shownMargins = [] } = styles.get('drawing-page', xml.keyword('draw:style-name'));
    const { header, footer, date } = this.marginTexts();
    return {
      header: shownMargins.includes('header') ? header : undefined,
      footer: shownMargins.includes('footer') ? footer : undefined,
      date: shownMargins.includes('date-time') ? date : undefined,
    };
  }
}

function shownShapesOf(master: MasterPage | undefined, style: Style): OdfShape[] {
  return (master?.shapes ?? []).filter(({ presentationClass }) =>
    presentationClass ? style.shownMargins?.includes(presentationClass) : style.showsMasterShapes !== false,
  );
}
