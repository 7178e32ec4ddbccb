import { bullet, type Block } from '../../../document/model.js';
import { readBlock } from './blocks.js';
import { wholeNumber, type Context } from '../context.js';
import { listLevelCount, startValueOf, type ListStyle } from './list-styles.js';
import type { ListCount } from './numbering.js';
import { readParagraph, type ListPlace } from './paragraphs.js';
import type { Style } from '../styles.js';

interface OpenList {
  level: number;
  /** Where no list names a style, each paragraph's own style does. */
  style: ListStyle | undefined;
  count: ListCount;
}

/** The last two are those of OpenOffice.org 1. */
export const listElements = new Set(['text:list', 'text:ordered-list', 'text:unordered-list']);

/** Reads a list that is not inside another (ODF 1.2 part 1, §5.3). */
export function readList(context: Context, blocks: Block[]): void {
  const { xml, styles, numbering } = context;
  const style = styles.list(xml.keyword('text:style-name'));
  const links = {
    id: xml.attribute('xml:id') ?? xml.attribute('text:id'),
    continuedId: xml.attribute('text:continue-list'),
    continuesStyle: xml.attribute('text:continue-numbering') === 'true',
  };
  const count = style && style === styles.outline ? numbering.outline : numbering.countFor(style, links);
  readItems(context, blocks, { level: 1, style, count });
}

/** Reads `text:numbered-paragraph`, an item that stands alone and names its list (§5.3.6). */
export function readNumberedParagraph(context: Context, blocks: Block[]): void {
  const { xml, styles, numbering } = context;
  const style = styles.list(xml.keyword('text:style-name'));
  const id = xml.attribute('text:list-id');
  const count = numbering.countFor(style, { id, continuedId: id, continuesStyle: id === undefined });
  const level = Math.min(wholeNumber(xml.attribute('text:level')) || 1, listLevelCount);
  readItem(context, blocks, { level, style, count });
}

function readItems(context: Context, blocks: Block[], list: OpenList): void {
  const { xml } = context;
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'text:list-item' || xml.name === 'text:list-header') readItem(context, blocks, list);
    else if (listElements.has(xml.name)) readSublist(context, blocks, list);
    else readBlock(context, blocks);
  }
}

function readSublist(context: Context, blocks: Block[], outer: OpenList): void {
  const style = context.styles.list(context.xml.keyword('text:style-name')) ?? outer.style;
  readItems(context, blocks, { level: outer.level + 1, style, count: outer.count });
}

/** Only a paragraph that opens an item has a label, so an item that merely holds a sublist takes no number. */
function readItem(context: Context, blocks: Block[], list: OpenList): void {
  const { xml, styles } = context;
  const startValue = startValueOf(xml);
  const ownStyle = styles.list(xml.attribute('text:style-override')) ?? list.style;
  let awaitsLabel = xml.name !== 'text:list-header';
  let storedLabel: string | undefined;
  let hasSublist = false;

  const place: ListPlace = {
    level: list.level,
    nextLabel(paragraphStyle: Style): string {
      if (!awaitsLabel) return '';
      const style = ownStyle ?? styles.list(paragraphStyle.listStyleName);
      return list.count.next(style, list.level, startValue) ?? storedLabel ?? bullet;
    },
  };

  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'text:p' || xml.name === 'text:h') {
      readParagraph(context, blocks, place);
      awaitsLabel = false;
    } else if (listElements.has(xml.name)) {
      if (hasSublist && xml.attribute('text:continue-numbering') !== 'true')
        list.count.restart(list.level + 1);
      readSublist(context, blocks, list);
      awaitsLabel = false;
      hasSublist = true;
    } else if (xml.name === 'text:number') {
      storedLabel = xml.readText().trim();
    } else {
      readBlock(context, blocks);
    }
  }
}
