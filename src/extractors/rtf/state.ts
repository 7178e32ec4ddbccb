// What a group inherits from the one around it, and gives back when it closes.
import type { InnerFile } from '../extractor.js';
import type { List } from '../office/numbering/numbering.js';
import type { OldNumbering } from './lists.js';
import type { Story } from './story.js';

/** Never changed in place, because groups share it. */
export interface ParagraphFormat {
  readonly inTable: boolean;
  /** `\itap` */
  readonly tableDepth: number;
  readonly headingLevel: number | undefined;
  readonly list: List | undefined;
  /** 0 is the top. */
  readonly listLevel: number;
  /** TextEdit stores every label, so a paragraph without one goes on with the item before it. */
  readonly storesAllLabels: boolean;
  readonly oldNumbering: OldNumbering | undefined;
  readonly isDropCap: boolean;
}

export const plainParagraph: ParagraphFormat = {
  inTable: false,
  tableDepth: 0,
  headingLevel: undefined,
  list: undefined,
  listLevel: 0,
  storesAllLabels: false,
  oldNumbering: undefined,
  isDropCap: false,
};

export function changed(format: ParagraphFormat, change: Partial<ParagraphFormat>): ParagraphFormat {
  const { inTable, tableDepth, headingLevel, list, listLevel, storesAllLabels, oldNumbering, isDropCap } =
    format;
  // A spread in front would give each a hidden class of its own.
  return {
    inTable,
    tableDepth,
    headingLevel,
    list,
    listLevel,
    storesAllLabels,
    oldNumbering,
    isDropCap,
    ...change,
  };
}

/** Word keeps a font for each kind of script, and `\loch`, `\dbch` and `\rtlch` choose among them. */
export type Script = 'latin' | 'doubleByte' | 'rightToLeft';

/** A shape or an object. Its pictures wait for its end, because one may be the preview of an object. */
export interface Frame {
  /** In which it stands. The pictures in its text box are not its own. */
  story: Story;
  pictures: InnerFile[];
  objectData?: string;
}

export interface GroupState {
  story: Story;
  /** How many stories are around it. */
  storyDepth: number;
  frame: Frame | undefined;
  paragraph: ParagraphFormat;
  /** Undefined is the document's default font. */
  font: number | undefined;
  script: Script;
  doubleByteFont: number | undefined;
  rightToLeftFont: number | undefined;
  /** `\uc` */
  fallbackLength: number;
  hidden: boolean;
  deleted: boolean;
  isRaised: boolean;
}

export function initialState(story: Story): GroupState {
  return {
    story,
    storyDepth: 0,
    frame: undefined,
    paragraph: plainParagraph,
    font: undefined,
    script: 'latin',
    doubleByteFont: undefined,
    rightToLeftFont: undefined,
    fallbackLength: 1,
    hidden: false,
    deleted: false,
    isRaised: false,
  };
}

/** One literal gives all copies one hidden class, where a spread does not. There is a copy for each group. */
export function copyOf(state: GroupState): GroupState {
  return {
    story: state.story,
    storyDepth: state.storyDepth,
    frame: state.frame,
    paragraph: state.paragraph,
    font: state.font,
    script: state.script,
    doubleByteFont: state.doubleByteFont,
    rightToLeftFont: state.rightToLeftFont,
    fallbackLength: state.fallbackLength,
    hidden: state.hidden,
    deleted: state.deleted,
    isRaised: state.isRaised,
  };
}

/** `\plain` */
export function resetCharacterFormat(state: GroupState): void {
  state.font = state.doubleByteFont = state.rightToLeftFont = undefined;
  state.script = 'latin';
  state.hidden = state.deleted = state.isRaised = false;
}
