// The control words that send the rest of their group somewhere else than into the open paragraph.
import { limits, tooLarge } from '../../document/limits.js';
import { metadataOf } from '../../document/metadata.js';
import type { Block, Inline } from '../../document/model.js';
import type { Handlers } from './control-words.js';
import { drawingWords } from './drawings.js';
import { fontVocabulary } from './fonts.js';
import { childrenOf, textOf } from './group.js';
import { allWords } from './lexer.js';
import { listVocabulary, oldNumberingOf } from './lists.js';
import { equationsOf } from './math.js';
import { addHeadingLevels, formFieldOf, metadataOfInfo, styleVocabulary } from './properties.js';
import type { Reader } from './reader.js';
import { changed, plainParagraph } from './state.js';
import { Story } from './story.js';

/** Destinations without text to show, which the specification or some producer writes without `\*`. */
const silent = `
  colortbl filetbl rsidtbl template nextfile private keycode userprops docvar xmlnstbl latentstyles
  themedata colorschememapping datastore background pnseclvl pntxta pntxtb bkmkstart bkmkend txe rxe
  ftnsep ftnsepc ftncn aftnsep aftnsepc aftncn atnid atndate atnref atnicn atnparent atntime
  atrfstart atrfend objclass objname objalias objsect objtime datafield fldtype nonshppict
  nonesttables mmathPict mmathPr htmltag mhtmltag`;

const maxEntryFormatLength = 512;

const headerTables: Handlers = {
  fonttbl: (reader) => reader.fonts.addTable(reader.readGroup({ vocabulary: fontVocabulary })),
  stylesheet: (reader) =>
    addHeadingLevels(reader.readGroup({ vocabulary: styleVocabulary }), reader.headingLevels),
  listtable: (reader) => reader.lists.addDefinitions(reader.readGroup({ vocabulary: listVocabulary })),
  listoverridetable: (reader) => reader.lists.addOverrides(reader.readGroup()),
  info: (reader) =>
    (reader.document.metadata = Object.assign(metadataOfInfo(reader.readGroup()), reader.document.metadata)),
  revtbl(reader) {
    // The first is always "Unknown", in the language of Word.
    for (const author of childrenOf(reader.readGroup()).slice(1))
      reader.mentions.add('change author', textOf(author).replace(/;\s*$/, ''));
  },
  generator(reader) {
    const name = textOf(reader.readGroup());
    Object.assign(reader.document.metadata, metadataOf({ generator: name.replace(/;\s*$/, '') }));
    if (/libreoffice/i.test(name)) reader.producer = 'LibreOffice';
    // WordPad's editing control.
    if (/riched|msftedit/i.test(name)) reader.fonts.trustCharsets();
  },
};

const stories: Handlers = {
  ...sameHandler('header headerl headerr headerf', (reader) => {
    readStory(reader, (blocks) => reader.document.headers.push(blocks));
  }),
  ...sameHandler('footer footerl footerr footerf', (reader) => {
    readStory(reader, (blocks) => reader.document.footers.push(blocks));
  }),
  footnote(reader) {
    const { story, paragraph } = reader.state;
    if (!reader.isShown) return skip(reader);
    readStory(reader, (blocks) => story.add({ kind: 'note', blocks }, paragraph), new Story(story));
  },
  atnauthor: (reader) => reader.mentions.add('comment author', textOf(reader.readGroup())),
  // Older versions of Word hide the reference of every comment.
  annotation(reader) {
    if (reader.state.deleted) return skip(reader);
    readStory(reader, (blocks) => reader.document.comments.push(blocks));
  },
  ...sameHandler('listtext pntext', (reader) => {
    const { story } = reader.state;
    readStory(reader, (blocks) => (story.storedLabel = plainTextOf(blocks)));
  }),
  pn(reader) {
    const oldNumbering = oldNumberingOf(reader.readGroup());
    // The group describes the paragraph around it.
    const outer = reader.outerState;
    outer.paragraph = changed(outer.paragraph, { oldNumbering });
  },
};

const fields: Handlers = {
  field(reader) {
    const { story } = reader.state;
    story.fields.begin();
    const numberOf = (words: string[]): string =>
      reader.isShown ? story.addNumber(words, reader.state.paragraph) : '';
    reader.onClose(() => reader.showText(story.fields.end(numberOf)));
  },
  fldinst(reader) {
    const { fields } = reader.state.story;
    if (!fields.inCode) return skip(reader);
    // LibreOffice leaves the field of a form control open, and the text that follows its code is no code.
    reader.onClose(() => {
      if (!reader.lexer.isBeforeBrace()) fields.separate();
    });
  },
  // An entry of the index or the table of contents is in the text too, unless it is hidden.
  ...sameHandler('xe tc tcn', (reader) => {
    const { source, position } = reader.lexer;
    const formatting = /^[^}]*/.exec(source.slice(position, position + maxEntryFormatLength))?.[0] ?? '';
    if (reader.state.hidden || /\\v(?![a-z0])/.test(formatting)) skip(reader);
  }),
  fldrslt: ({ state }) => state.story.fields.separate(),
  formfield: (reader) => reader.state.story.fields.setForm(formFieldOf(reader.readGroup())),
};

const drawings: Handlers = {
  ...sameHandler('shppict shpgrp do result ud', () => undefined),
  ...sameHandler('shptxt dptxbxtext', (reader) => {
    const { story, paragraph } = reader.state;
    if (!reader.isShown) return skip(reader);
    readStory(reader, (blocks) => story.anchor(blocks, paragraph));
  }),
  // The same shape again, for readers older than Word 97.
  shprslt: skip,
  // TextEdit follows the name of an attached file with a placeholder character.
  NeXTGraphic(reader) {
    reader.outerState.deleted = true;
    skip(reader);
  },
  ...sameHandler('mmath moMath moMathPara', (reader) => {
    const math = reader.readGroup({ encodingOfFont: (font) => reader.fonts.encodingOf(font) });
    equationsOf(math).forEach((equation, index) => {
      if (index > 0) reader.addInline({ kind: 'lineBreak' });
      reader.addText(equation);
    });
  }),
  // `{\upr{…}{\*\ud{…}}}` has its content twice, the second time in Unicode.
  upr({ lexer }) {
    if (!lexer.skipPast('{')) return;
    lexer.skipGroup();
    lexer.next(allWords);
  },
};

export const destinations: Handlers = {
  ...sameHandler(silent, skip),
  ...headerTables,
  ...stories,
  ...fields,
  ...drawings,
  ...drawingWords,
};

function sameHandler(words: string, handler: Handlers[string]): Handlers {
  const names = words.trim().split(/\s+/);
  return Object.fromEntries(names.map((name) => [name, handler]));
}

function skip(reader: Reader): void {
  reader.lexer.skipGroup();
}

function readStory(reader: Reader, deliver: (blocks: Block[]) => void, story = new Story()): void {
  const { state } = reader;
  if (++state.storyDepth > limits.maxNesting) throw tooLarge('maxNesting');
  state.story = story;
  state.paragraph = plainParagraph;
  state.hidden = state.deleted = state.isRaised = false;
  reader.onClose(() => deliver(story.finish()));
}

function plainTextOf(blocks: Block[]): string {
  const textOfInline = (inline: Inline): string => {
    if (inline.kind === 'link') return inline.content.map(textOfInline).join('');
    return inline.kind === 'text' ? inline.text : '';
  };
  return blocks.flatMap((block) => ('content' in block ? block.content.map(textOfInline) : [])).join('');
}
