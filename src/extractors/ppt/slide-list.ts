// The order of the slides, with the texts of their placeholders (§2.4.14).
import type { ArtRecord } from '../office/drawings/office-art.js';
import { childrenOf, find, numberAt, recordType, taggedRecords } from './records.js';

export interface ListedSlide {
  persistId: number;
  slideId: number;
  /** The records of each text. */
  texts: ArtRecord[][];
}

const listInstances = { slides: 0, masters: 1, notes: 2 };
/** In a SlidePersistAtom. */
const slideIdOffset = 12;

export function readSlideList(document: ArtRecord[], kind: keyof typeof listInstances): ListedSlide[] {
  const slides: ListedSlide[] = [];
  for (const record of childrenOf(find(document, recordType.slideListWithText, listInstances[kind]))) {
    const texts = slides.at(-1)?.texts;
    if (record.type === recordType.slidePersistAtom)
      slides.push({ persistId: numberAt(record, 0), slideId: numberAt(record, slideIdOffset), texts: [] });
    else if (record.type === recordType.textHeaderAtom) texts?.push([record]);
    else texts?.at(-1)?.push(record);
  }
  if (kind === 'slides') addNumbering(document, slides);
  return slides;
}

/** The numbering of these texts is kept in a tag, each after a header that names its slide and its text (§2.9.60). */
function addNumbering(document: ArtRecord[], slides: ListedSlide[]): void {
  const slidesById = new Map(slides.map((slide) => [slide.slideId, slide]));
  const tagged = taggedRecords(childrenOf(find(document, recordType.documentInfoList)));
  let text: ArtRecord[] | undefined;
  for (const record of childrenOf(find(tagged, recordType.outlineTextProps9))) {
    if (record.type !== recordType.outlineTextPropsHeader9Atom) text?.push(record);
    else text = slidesById.get(numberAt(record, 0))?.texts[record.instance];
  }
}
