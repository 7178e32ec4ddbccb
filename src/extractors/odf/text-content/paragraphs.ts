import type { Block, Inline } from '../../../document/model.js';
import { wholeNumber, type Context } from '../context.js';
import { ParagraphContent } from './inlines.js';
import { listLevelCount, startValueOf } from './list-styles.js';
import type { Style } from '../styles.js';
import { blockInHeadingStyle } from '../../office/paragraphs/headings.js';

/** The list item that a paragraph lies in. */
export interface ListPlace {
  level: number;
  /** Counts the item if the paragraph opens it. Empty where there is no label. */
  nextLabel(paragraphStyle: Style): string;
}

interface HeadingSettings {
  level: number;
  isUnnumbered: boolean;
  restarts: boolean;
  startValue: number | undefined;
}

/** Paragraphs whose end was deleted, so that the next one goes on in the same line. */
const unended = new WeakSet<Block>();

/** Adds `text:p` or `text:h`, and then the boxes that it anchors. */
export function readParagraph(context: Context, blocks: Block[], place?: ListPlace): void {
  const { xml, changes, comments, masterPages } = context;
  const style = context.styles.get('paragraph', xml.keyword('text:style-name'));
  const heading = xml.name === 'text:h' ? readHeadingSettings(context) : undefined;
  if (style.masterPageName || masterPages.size === 0) masterPages.add(style.masterPageName || undefined);

  const commentCount = comments.length;
  const startsDeleted = changes.isDeleting;
  const { content, boxes, isHidden, storedLabel } = new ParagraphContent(context).read(style);
  if (isHidden) {
    comments.length = commentCount;
    return;
  }

  const previous = startsDeleted ? blocks.at(-1) : undefined;
  if (previous && unended.has(previous) && 'content' in previous) {
    for (const inline of content) previous.content.push(inline);
    if (!changes.isDeleting) unended.delete(previous);
  } else if (content.length > 0 || !changes.isDeleting) {
    const block = heading
      ? blockInHeadingStyle(
          heading.level,
          place?.nextLabel(style) ?? outlineLabel(context, heading, style) ?? storedLabel,
          content,
        )
      : blockOf(place, style, content);
    context.file.budget.spend(1 + ('label' in block ? (block.label?.length ?? 0) : 0));
    if (changes.isDeleting) unended.add(block);
    blocks.push(block);
  }
  for (const box of boxes) blocks.push(box);
}

function blockOf(place: ListPlace | undefined, style: Style, content: Inline[]): Block {
  const label = place?.nextLabel(style) ?? '';
  if (style.headingLevel && !place) return blockInHeadingStyle(style.headingLevel, undefined, content);
  if (!place || (label === '' && content.length === 0)) return { kind: 'paragraph', content };
  return { kind: 'listItem', level: place.level, label, content };
}

function readHeadingSettings({ xml }: Context): HeadingSettings {
  const level = wholeNumber(xml.attribute('text:outline-level') ?? xml.attribute('text:level')) || 1;
  return {
    level: Math.min(level, listLevelCount),
    isUnnumbered: xml.attribute('text:is-list-header') === 'true',
    restarts: xml.attribute('text:restart-numbering') === 'true',
    startValue: startValueOf(xml),
  };
}

/** The outline style numbers the headings outside lists, unless their style names another list style or none. */
function outlineLabel(
  { styles, numbering }: Context,
  heading: HeadingSettings,
  style: Style,
): string | undefined {
  if (heading.isUnnumbered) return '';
  if (style.listStyleName !== undefined && styles.list(style.listStyleName) !== styles.outline)
    return undefined;
  if (heading.restarts) numbering.outline.restart(heading.level);
  return numbering.outline.next(styles.outline, heading.level, heading.startValue);
}
