import { limits, tooLarge } from '../../document/limits.js';
import type { Block } from '../../document/model.js';
import type { Reading } from '../extractor.js';
import type { OdfFormat } from './detect.js';
import type { Pictures } from './drawings/pictures.js';
import type { XmlReader } from '../markup/xml.js';
import type { TrackedChanges } from './text-content/changes.js';
import type { ListNumbering } from './text-content/numbering.js';
import type { EmbeddedObject } from './drawings/objects.js';
import type { OdfPackage } from './package/package.js';
import type { Styles } from './styles.js';
import type { Mentions } from '../office/metadata/mentions.js';

/** What the whole file shares, its embedded documents included. */
export interface OdfFile {
  reading: Reading;
  /** Absent in a flat file. */
  parts: OdfPackage | undefined;
  showsHidden: boolean;
  /** OpenOffice and LibreOffice set `text:is-hidden` on a hidden-text field when it is shown. */
  isFromOpenOffice: boolean;
  budget: TextBudget;
  mentions: Mentions;
  /** Clauses for the warning `partial`. */
  faults: Set<string>;
  objects: Map<string, { object: EmbeddedObject; cost: number }>;
}

/** What is needed to read the content of one document, which may be an embedded one. */
export interface Context {
  file: OdfFile;
  /** Where the document's parts lie in the package: empty, or ending in a slash. */
  folder: string;
  /** The nesting of the elements that embed this document. */
  outerDepth: number;
  xml: XmlReader;
  styles: Styles;
  numbering: ListNumbering;
  changes: TrackedChanges;
  /** The text that each form control shows, by its id. */
  controls: Map<string, string>;
  comments: Block[][];
  /** The names of the master pages that the content uses. `undefined` is the default one. */
  masterPages: Set<string | undefined>;
  pictures: Pictures;
  format: OdfFormat;
}

/** For a header, a sheet or a slide. A spread would give it a hidden class of its own, and slow all readers down. */
export function contextWith(context: Context, comments: Block[][]): Context {
  const {
    file,
    folder,
    outerDepth,
    xml,
    styles,
    numbering,
    changes,
    controls,
    masterPages,
    pictures,
    format,
  } = context;
  return {
    file,
    folder,
    outerDepth,
    xml,
    styles,
    numbering,
    changes,
    controls,
    comments,
    masterPages,
    pictures,
    format,
  };
}

/** Counts text before it is made, since a few bytes of XML can repeat a space or a row without end. */
export class TextBudget {
  spent = 0;

  spend(characters: number): void {
    this.spent += characters;
    if (this.spent > limits.maxTextBytes) throw tooLarge('maxTextBytes');
  }
}

/** A whole number of 0 or more, or nothing where the attribute is absent or something else. */
export function wholeNumber(value: string | undefined): number | undefined {
  if (value === undefined || !/^\s*\+?\d+\s*$/.test(value)) return undefined;
  return Math.min(Number(value), Number.MAX_SAFE_INTEGER);
}
