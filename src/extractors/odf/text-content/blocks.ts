import type { Block, Inline } from '../../../document/model.js';
import { isSlideField } from '../../office/slides/deck.js';
import type { Context } from '../context.js';
import { isDrawing, readDrawing } from '../drawings/drawings.js';
import { readForms } from './forms.js';
import { listElements, readList, readNumberedParagraph } from './lists.js';
import { readParagraph } from './paragraphs.js';
import { readTable } from './tables.js';

/** Adds the blocks within the element that the reader stands on. */
export function readBlocks(context: Context, blocks: Block[] = []): Block[] {
  const { xml } = context;
  const { depth } = xml;
  while (xml.nextChild(depth)) readBlock(context, blocks);
  return blocks;
}

/** Adds what the element that the reader stands on shows. */
export function readBlock(context: Context, blocks: Block[]): void {
  const { xml } = context;
  switch (xml.name) {
    case 'text:p':
    case 'text:h':
      return readParagraph(context, blocks);
    case 'text:numbered-paragraph':
      return readNumberedParagraph(context, blocks);
    case 'table:table':
    case 'table:sub-table':
    case 'loext:table':
      return readTable(context, blocks);
    case 'text:section':
    case 'text:index-title':
      return readSection(context, blocks);
    case 'office:annotation':
      return readComment(context);
    case 'office:forms':
      return readForms(xml, context.controls);
    case 'text:tracked-changes':
      return context.changes.readRegions(xml, context.file.mentions);
    case 'text:change':
    case 'text:change-start':
    case 'text:change-end':
      return context.changes.readMark(xml);
    case 'text:page':
      return void context.masterPages.add(xml.attribute('text:master-page-name'));
    // It holds paragraphs that no page shows.
    case 'table:dde-links':
      return;
    default:
      if (listElements.has(xml.name)) readList(context, blocks);
      else if (isDrawing(xml.name)) readUnanchoredDrawing(context, blocks);
      // Indexes, and elements of other vocabularies, show the paragraphs within them and nothing else.
      else readBlocks(context, blocks);
  }
}

export function readComment(context: Context): void {
  const { xml, file } = context;
  const blocks: Block[] = [];
  // OpenOffice.org 1 has an attribute for it.
  file.mentions.add('comment author', xml.attribute('office:author'));
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    if (xml.name === 'dc:creator') file.mentions.add('comment author', xml.readText());
    else readBlock(context, blocks);
  }
  context.comments.push(blocks);
}

function readSection(context: Context, blocks: Block[]): void {
  const { xml, file } = context;
  const display = xml.attribute('text:display');
  const isHidden = display === 'none' || (display === 'condition' && hidesByCondition(context));
  if (isHidden && !file.showsHidden) return;

  let isLinked = false;
  const content: Block[] = [];
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    isLinked ||= xml.name === 'text:section-source';
    readBlock(context, content);
  }
  if (isLinked && !hasText(content))
    file.faults.add('a section only links to another file, which is not opened');
  for (const block of content) blocks.push(block);
}

/** Conditions are formulas over the document's variables. Unless one is a constant, its stored outcome counts. */
export function hidesByCondition({ xml, file }: Context): boolean {
  const [, constant] = /^(?:\w+:)?(0|1|false|true)$/i.exec(xml.attribute('text:condition') ?? '') ?? [];
  if (constant !== undefined) return /1|true/i.test(constant);
  const isInverted = file.isFromOpenOffice && xml.name === 'text:hidden-text';
  return (xml.attribute('text:is-hidden') === 'true') !== isInverted;
}

/** One that is anchored to a page, a frame or a cell. */
function readUnanchoredDrawing(context: Context, blocks: Block[]): void {
  const { inlines, boxes } = readDrawing(context);
  const previous = blocks.at(-1);
  if (inlines.some(isText)) blocks.push({ kind: 'paragraph', content: inlines });
  // A paragraph of pictures is an empty line, so they join the one before where they can.
  else if (previous && 'content' in previous) for (const picture of inlines) previous.content.push(picture);
  else if (inlines.length > 0) blocks.push({ kind: 'paragraph', content: inlines });
  for (const block of boxes) blocks.push(block);
}

export function hasText(blocks: Block[]): boolean {
  return blocks.some((block) => {
    if (block.kind === 'table') return block.rows.some((row) => row.some((cell) => hasText(cell.blocks)));
    return block.kind === 'page' || block.kind === 'sheet' || block.content.some(isText);
  });
}

export function isText(inline: Inline): boolean {
  if (inline.kind === 'link') return isSlideField(inline) || inline.content.some(isText);
  return inline.kind === 'text' ? inline.text.trim() !== '' : inline.kind === 'note';
}
