// Paragraphs, and the wrappers that decide whether their content counts.
import { FieldStack } from '../../office/fields/fields.js';
import { levelOf, listLevelCount, type List } from '../../office/numbering/numbering.js';
import type { ParagraphFormat } from '../../office/fields/numbers.js';
import { headingLevelOf } from '../../office/paragraphs/headings.js';
import type { ParagraphMark } from './block-builder.js';
import type { StyledLevel } from '../formatting/lists.js';
import {
  noParagraphProperties,
  readParagraphProperties,
  type ParagraphProperties,
} from '../formatting/properties.js';
import type { Handlers, Story } from './story.js';
import type { Style } from '../formatting/styles.js';

const plainParagraph = noParagraphProperties();

export function skip(): void {}

export const paragraphHandlers: Handlers = {
  'w:p': readParagraph,
  'w:pPr': (story) =>
    applyProperties(
      story,
      readParagraphProperties(story.xml, () => story.readElement()),
    ),
  'mc:AlternateContent': readAlternateContent,
  'w:del': skip,
  'w:moveFrom': skip,
};

function readParagraph(story: Story): void {
  const { xml, builder, paragraph: outerParagraph, run: outerRun } = story;
  if (outerParagraph) builder.flush();
  const { depth } = xml;
  let hasChild = xml.nextChild(depth);
  if (!hasChild || xml.name !== 'w:pPr') applyProperties(story, plainParagraph);
  for (; hasChild; hasChild = xml.nextChild(depth)) story.readElement();
  recoverFromOpenCode(story);
  builder.endParagraph(story.fields.inCode ? 'removed' : (story.paragraph?.mark ?? 'shown'));
  story.paragraph = outerParagraph;
  story.run = outerRun;
}

/** Word writes all of a code as `w:instrText`, so ordinary text in an open code means that its end is lost. */
function recoverFromOpenCode(story: Story): void {
  if (story.fields.inCode && story.textInCode.trim() !== '') {
    story.fields = new FieldStack();
    story.builder.paragraph.addText(story.textInCode);
  }
  story.textInCode = '';
}

function applyProperties(story: Story, own: ParagraphProperties): void {
  const style = story.document.styles.paragraphStyle(own.styleId);
  story.paragraph = { style, mark: markOf(story, own, style) };
  story.run = undefined;
  story.builder.setFormat({
    headingLevel: headingLevelOf(own.outlineLevel ?? style.paragraph.outlineLevel),
    numbering: numberingOf(story, own, style),
  });
}

function markOf({ document }: Story, own: ParagraphProperties, style: Style): ParagraphMark {
  // A drop cap is stored as a paragraph of its own, in front of the rest of its word.
  if (own.mark?.removed || (own.isDropCap ?? style.paragraph.isDropCap)) return 'removed';
  if (!document.showsHidden && document.styles.runFormat(style, own.mark).isHidden) return 'hidden';
  return own.endsSection ? 'sectionBreak' : 'shown';
}

function numberingOf(story: Story, own: ParagraphProperties, style: Style): ParagraphFormat['numbering'] {
  // List 0 switches off the numbering that a style gives (§17.9.18).
  const listId = own.listId ?? style.paragraph.listId;
  const list = listId ? story.document.lists.list(listId) : undefined;
  if (!list) return undefined;
  const stated = own.listLevel ?? levelOfStyle(list, style) ?? style.paragraph.listLevel ?? 0;
  const levelIndex = Math.min(Math.max(stated, 0), listLevelCount - 1);
  return levelOf(list, levelIndex) && { list, levelIndex };
}

function levelOfStyle(list: List, style: Style): number | undefined {
  for (let index = 0; index < listLevelCount; index++) {
    const level: StyledLevel | undefined = levelOf(list, index);
    if (level?.styleId === style.id) return index;
  }
  return undefined;
}

/** The branches say the same in different ways, so one is read (ECMA-376 5th edition, part 3, §7.5). */
function readAlternateContent(story: Story): void {
  const { xml } = story;
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    const required = xml.attribute('Requires')?.match(/\S+/g) ?? [];
    if (required.every((prefix) => xml.standardPrefix(prefix) !== undefined)) return story.readChildren();
  }
}
