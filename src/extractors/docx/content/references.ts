// Elements that bring in another story. Word 2003 XML has these stories in place, and DOCX in other parts.
import { partial } from '../../../document/errors.js';
import type { Block } from '../../../document/model.js';
import type { Annotation, NoteKind } from '../parts/annotations.js';
import { isTrue } from '../../office/on-off.js';
import { attributeOf, isDeletion } from '../formatting/properties.js';
import type { Handlers, Story } from './story.js';

export const referenceHandlers: Handlers = {
  'w:footnoteReference': (story) => readNoteReference(story, 'footnote'),
  'w:endnoteReference': (story) => readNoteReference(story, 'endnote'),
  // Older versions of Word hide the mark of every comment, so a hidden one counts too.
  'w:commentReference': (story) => story.document.annotations.addComment(attributeOf(story.xml, 'w:id')),
  'w:sectPr': readSection,
  'w:altChunk': includeChunk,
  'w:subDoc': (story) => story.document.parts.warn(partial('its subdocuments are files of their own')),

  'w:footnote': readNoteInPlace,
  'w:endnote': readNoteInPlace,
  'aml:annotation': readAnnotationInPlace,
};

/** A section's headers and footers by their type, in the order of the pages that show them. */
const pageOrder = ['first', 'default', 'odd', 'even'];

function readSection(story: Story): void {
  const { xml, document } = story;
  const margins: { rank: number; stories: Block[][]; blocks: Block[] | undefined }[] = [];
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    const isHeader = xml.name === 'w:headerReference' || xml.name === 'w:hdr';
    if (!isHeader && xml.name !== 'w:footerReference' && xml.name !== 'w:ftr') continue;
    margins.push({
      rank: pageOrder.indexOf(attributeOf(xml, 'w:type') ?? 'default'),
      stories: isHeader ? document.headers : document.footers,
      blocks: xml.name.endsWith('Reference')
        ? document.newMargin(story.relatedPart())
        : story.readInnerStory(),
    });
  }
  for (const { stories, blocks } of margins.sort((a, b) => a.rank - b.rank)) if (blocks) stories.push(blocks);
}

function readNoteReference(story: Story, kind: NoteKind): void {
  if (!story.isShown) return;
  const note = story.document.annotations.referToNote(kind, attributeOf(story.xml, 'w:id'));
  if (!note) return;
  story.add({ kind: 'note', blocks: note.blocks });
  if (isTrue(attributeOf(story.xml, 'w:customMarkFollows'))) dropCustomMark(story, note);
}

/** A mark of the author's own, such as `*`, is the next text: in this run, or in one of the same style. */
function dropCustomMark(story: Story, note: Annotation): void {
  const reference = story.runFormat;
  story.replaceNextText = (text) => {
    const run = story.runFormat;
    const isMark = run === reference || (run.styleId !== undefined && run.styleId === reference.styleId);
    if (!isMark) return text;
    const [, mark = '', rest = ''] = /^\s*(\S*)(.*)$/s.exec(text) ?? [];
    note.customMark = mark;
    return rest;
  };
}

function readNoteInPlace(story: Story): void {
  // A type marks the lines that separate notes from the body.
  if (attributeOf(story.xml, 'w:type') !== undefined || !story.isShown) return;
  const hasCustomMark = isTrue(attributeOf(story.xml, 'w:suppressRef'));
  const blocks = story.readInnerStory();
  story.add({ kind: 'note', blocks });
  if (hasCustomMark) dropCustomMark(story, { blocks });
}

function readAnnotationInPlace(story: Story): void {
  const type = story.xml.attribute('w:type');
  if (type === 'Word.Comment') story.document.annotations.comments.push(story.readInnerStory());
  else if (type !== 'Word.Formatting' && !isDeletion(story.xml)) story.readChildren();
}

function includeChunk(story: Story): void {
  const { parts, chunks } = story.document;
  const blocks: Block[] | undefined = chunks.get(story.relatedPart() ?? '');
  if (!blocks) return parts.warn(partial('an included document cannot be read'));
  parts.countRepeats(blocks.length);
  story.builder.addBlocks(blocks);
}
