// What pages have in common: headers and footers, or the shapes behind slides (ODF 1.2 part 1, §16.9).
import type { Block } from '../../document/model.js';
import { contextWith, type Context } from './context.js';
import { fillOf, isDrawing } from './drawings/drawings.js';
import { Pictures, type StoredFile } from './drawings/pictures.js';
import { readMargin } from './sheet/margins.js';
import { readShapes, type OdfShape } from './slides/shapes.js';
import { readBlocks } from './text-content/blocks.js';
import { TrackedChanges } from './text-content/changes.js';
import { readForms } from './text-content/forms.js';
import { ListNumbering } from './text-content/numbering.js';

export interface MasterPage {
  /** The master page of the page that follows. */
  nextName: string | undefined;
  headers: Block[][];
  footers: Block[][];
  comments: Block[][];
  shapes: OdfShape[];
  background: StoredFile | undefined;
  pictures: Pictures;
}

const marginElement = /^(?:style|loext):(header|footer)(?:-left|-first)?$/;
const defaultName = 'Standard';

/** A template brings many that no page has. */
export class MasterPages {
  private readonly pages = new Map<string, MasterPage>();
  private readonly used = new Set<MasterPage>();

  /** Reads `office:master-styles`. */
  read(context: Context): void {
    const { xml } = context;
    const { depth } = xml;
    while (xml.nextChild(depth)) {
      if (xml.name === 'style:master-page')
        this.pages.set(xml.attribute('style:name') ?? '', readMasterPage(context));
    }
  }

  use(name: string | undefined): MasterPage | undefined {
    const page = this.pages.get(name ?? '');
    if (page) this.used.add(page);
    return page;
  }

  /** Those that a text names, and those that follow them, in order of first use. `undefined` is the default one. */
  useForText(names: Set<string | undefined>, includesUnused: boolean): MasterPage[] {
    const { pages, used } = this;
    const [first] = pages.values();
    for (const name of names.size > 0 ? names : [undefined]) {
      let page = pages.get(name ?? defaultName) ?? pages.get(defaultName) ?? first;
      while (page && !used.has(page)) {
        used.add(page);
        page = page.nextName === undefined ? undefined : pages.get(page.nextName);
      }
    }
    if (includesUnused) for (const page of pages.values()) used.add(page);
    return [...used];
  }

  /** Master pages come before the content, so their pictures were handed to the loop before their use was known. */
  withdrawUnused(): void {
    for (const page of this.pages.values()) if (!this.used.has(page)) page.pictures.withdraw();
  }
}

function readMasterPage(outer: Context): MasterPage {
  const { xml, file, format } = outer;
  const page: MasterPage = {
    nextName: xml.attribute('style:next-style-name'),
    headers: [],
    footers: [],
    comments: [],
    shapes: [],
    background: fillOf(outer, outer.styles.get('drawing-page', xml.keyword('draw:style-name'))),
    pictures: new Pictures(),
  };
  const { comments, pictures } = page;
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    const context = contextWith(outer, comments);
    context.numbering = new ListNumbering();
    context.changes = new TrackedChanges();
    context.masterPages = new Set();
    context.pictures = pictures;
    if (xml.name === 'office:forms') readForms(xml, context.controls);
    if (isDrawing(xml.name) && (format === 'odp' || format === 'odg')) readShapes(context, page.shapes, true);
    const [, margin] = marginElement.exec(xml.name) ?? [];
    if (!margin || (xml.attribute('style:display') === 'false' && !file.showsHidden)) continue;
    const blocks = format === 'ods' ? readMargin(context) : readBlocks(context);
    (margin === 'header' ? page.headers : page.footers).push(blocks);
  }
  return page;
}
