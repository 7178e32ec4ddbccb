// What each control word does. A word that is not here changes nothing in the text.
import { codePages } from '../../document/encodings/code-pages.js';
import { headingLevelOf } from '../office/paragraphs/headings.js';
import { destinations } from './destinations.js';
import type { Reader } from './reader.js';
import { changed, plainParagraph, resetCharacterFormat, type ParagraphFormat } from './state.js';
import { depthOf } from './story.js';

export type Handlers = Record<string, (reader: Reader, parameter: number | undefined) => void>;

const documentWords: Handlers = {
  rtf: (reader) => reader.onClose(() => (reader.documentEnd = reader.lexer.position)),
  mac: ({ fonts }) => fonts.setCodePage(codePages.macRoman),
  pc: ({ fonts }) => fonts.setCodePage(437),
  pca: ({ fonts }) => fonts.setCodePage(850),
  ansicpg: ({ fonts }, codePage = 0) => fonts.setCodePage(codePage),
  deff: ({ fonts }, font = 0) => (fonts.defaultFont = font),
  cocoartf(reader) {
    reader.producer = 'TextEdit';
    reader.fonts.trustCharsets();
  },
};

const runWords: Handlers = {
  plain: ({ state }) => resetCharacterFormat(state),
  uc: ({ state }, length = 1) => (state.fallbackLength = Math.max(length, 0)),
  v: ({ state }, toggle) => (state.hidden = toggle !== 0),
  super: ({ state }, toggle) => (state.isRaised = toggle !== 0),
  sub: ({ state }) => (state.isRaised = false),
  nosupersub: ({ state }) => (state.isRaised = false),
  deleted: ({ state }, toggle) => (state.deleted = toggle !== 0),
  // Text at the place that a tracked change has moved it from.
  mvf: ({ state }, toggle) => (state.deleted = toggle !== 0),
  f(reader, font) {
    reader.state.font = font;
    setScriptFont(reader, font);
  },
  af: setScriptFont,
  loch: ({ state }) => (state.script = 'latin'),
  hich: ({ state }) => (state.script = 'latin'),
  ltrch: ({ state }) => (state.script = 'latin'),
  dbch: ({ state }) => (state.script = 'doubleByte'),
  rtlch: ({ state }) => (state.script = 'rightToLeft'),
  // Known so that `{\*\cs7 text}`, as OpenOffice wrote it, is not skipped.
  cs: () => undefined,
  tab: addTab,
  ...Object.fromEntries(
    ['pindtabql', 'pindtabqc', 'pindtabqr', 'pmartabql', 'pmartabqc', 'pmartabqr'].map((word) => [
      word,
      addTab,
    ]),
  ),
  line: addLineBreak,
  page: addLineBreak,
  column: addLineBreak,
  chftn: ({ state }) => state.story.addNoteNumber(),
};

const paragraphWords: Handlers = {
  pard: ({ state }) => (state.paragraph = plainParagraph),
  s: (reader, style = 0) => format(reader, { headingLevel: reader.headingLevels.get(style) }),
  outlinelevel: (reader, level = 0) => format(reader, { headingLevel: headingLevelOf(level) }),
  ls: (reader, list = 0) =>
    format(reader, { list: reader.lists.get(list), storesAllLabels: reader.producer === 'TextEdit' }),
  ilvl: (reader, listLevel = 0) => format(reader, { listLevel }),
  dropcapt: (reader, type) => format(reader, { isDropCap: type !== 0 }),
  par(reader) {
    const { story, paragraph } = reader.state;
    // A drop cap is a paragraph of its own, and belongs to the word that follows.
    if (!paragraph.isDropCap && !story.fields.inCode) endParagraph(reader, depthOf(paragraph));
  },
  sect({ state }) {
    if (state.story.hasContent) state.story.endParagraph(state.paragraph);
  },
};

const tableWords: Handlers = {
  intbl: (reader) => format(reader, { inTable: true }),
  itap(reader, tableDepth = 1) {
    format(reader, { tableDepth, inTable: tableDepth > 1 || reader.state.paragraph.inTable });
  },
  trowd: ({ state }) => state.story.tables.resetDefinition(),
  clmrg: ({ state }) => state.story.tables.defineCell({ joinsLeft: true }),
  clvmgf: ({ state }) => state.story.tables.defineCell({ down: 'first' }),
  clvmrg: ({ state }) => state.story.tables.defineCell({ down: 'continued' }),
  cellx: ({ state }, rightEdge = 0) => state.story.tables.defineCell({ column: rightEdge }),
  cell: (reader) => endCell(reader, 1),
  nestcell: (reader) => endCell(reader, nestedDepth(reader)),
  row(reader) {
    const { story } = reader.state;
    if (story.hasText) endCell(reader, 1);
    story.tables.endRow(1);
  },
  nestrow: (reader) => reader.state.story.tables.endRow(nestedDepth(reader)),
  // Some producers put the cells of the row in this group too.
  nesttableprops(reader) {
    const { tables } = reader.state.story;
    reader.onClose(tables.setDefinitionAside());
    reader.onClose(() => tables.endRow(nestedDepth(reader)));
  },
};

export const controlWords = new Map(
  Object.entries({ ...documentWords, ...runWords, ...paragraphWords, ...tableWords, ...destinations }),
);

function setScriptFont({ state }: Reader, font: number | undefined): void {
  if (state.script === 'doubleByte') state.doubleByteFont = font;
  else if (state.script === 'rightToLeft') state.rightToLeftFont = font;
}

function addTab(reader: Reader): void {
  reader.addText('\t');
}

function addLineBreak(reader: Reader): void {
  reader.addInline({ kind: 'lineBreak' });
}

function format({ state }: Reader, change: Partial<ParagraphFormat>): void {
  state.paragraph = changed(state.paragraph, change);
}

/** A paragraph whose mark is hidden or deleted runs on into the next. */
function endParagraph(reader: Reader, depth: number): void {
  const { story, paragraph } = reader.state;
  // LibreOffice never formats the mark, even where the whole paragraph is hidden or deleted.
  const isGone = reader.producer === 'LibreOffice' && story.hasUnseenText && !story.hasContent;
  if (reader.isShown && !isGone) story.endParagraph(paragraph, depth);
  else story.dropParagraphMark(paragraph);
}

function endCell(reader: Reader, depth: number): void {
  const { story, paragraph } = reader.state;
  if (story.hasContent || reader.isShown) story.endParagraph(paragraph, depth);
  else story.dropParagraphMark(paragraph);
  story.tables.endCell(depth);
}

function nestedDepth({ state }: Reader): number {
  return Math.max(state.paragraph.tableDepth, 2);
}
