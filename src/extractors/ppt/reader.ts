// A presentation of PowerPoint 97 to 2003: its slides, their masters and their notes (§2.4 and §2.5).
import { corrupt, partial } from '../../document/errors.js';
import { documentOf, paragraphOf, type Block } from '../../document/model.js';
import type { Storage } from '../containers/compound-file.js';
import type { Extraction, Reading } from '../extractor.js';
import type { ArtRecord } from '../office/drawings/office-art.js';
import { Deck, type Slide } from '../office/slides/deck.js';
import { summaryOf } from '../office/metadata/summary-information.js';
import { marginsOf } from './margins.js';
import { Masters } from './masters.js';
import { PersistObjects } from './persist.js';
import { childrenOf, find, numberAt, recordType, slideAtom, stringOf, taggedRecords } from './records.js';
import { Resources } from './resources.js';
import { readShapes } from './shapes.js';
import { readSlideList, type ListedSlide } from './slide-list.js';
import type { Mentions } from '../office/metadata/mentions.js';

/** Offsets in the DocumentAtom (§2.4.2). */
const documentAtom = { firstSlideNumber: 32, fOmitTitlePlace: 37 };
const titleSlideLayout = 0;
const fMasterObjects = 0x1;
const fMasterBackground = 0x4;
const commentInstances = { author: 0, text: 1 };

export async function readPpt(root: Storage, reading: Reading): Promise<Extraction> {
  // A file that was saved for both PowerPoint 95 and 97 has the newer form in a storage.
  const storage = root.storage('PP97_DUALSTORAGE') ?? root;
  const persist = new PersistObjects(storage);
  let pictures = storage.stream('Pictures');
  if (persist.cryptSession) {
    const { openEncryption } = await import('./encryption.js');
    persist.decryption = openEncryption(persist.cryptSession.body, reading.passwords);
    pictures &&= persist.decryption.pictures(pictures);
  }
  const container = persist.get(persist.documentId);
  if (container?.type !== recordType.document) throw corrupt('the list of its slides is missing');

  const document = childrenOf(container);
  const resources = new Resources(document, pictures, persist, reading);
  const slides = new SlideReader(document, persist, resources);
  const deck = new Deck(numberAt(find(document, recordType.documentAtom), documentAtom.firstSlideNumber, 2));
  for (const listed of readSlideList(document, 'slides')) deck.add(slides.read(listed));

  const isDamaged = root.damaged || slides.isDamaged || persist.isOutdated;
  const warnings = isDamaged ? [partial('some slides or notes cannot be read in full')] : [];
  const metadata = { ...summaryOf(root), pageCount: deck.pages.length };
  return {
    document: documentOf({ metadata, body: deck.pages, mentions: resources.mentions.all }),
    warnings,
    engine: 'native',
  };
}

class SlideReader {
  isDamaged = false;
  private readonly masters: Masters;
  private readonly notes: Map<number, ListedSlide>;
  private readonly seen = new Set<number>();

  constructor(
    private readonly document: ArtRecord[],
    private readonly persist: PersistObjects,
    private readonly resources: Resources,
  ) {
    this.masters = new Masters(document, persist, resources);
    this.notes = new Map(readSlideList(document, 'notes').map((listed) => [listed.slideId, listed]));
  }

  read(listed: ListedSlide): Slide {
    const { document, resources } = this;
    const records = this.recordsOf(listed);
    const atom = find(records, recordType.slideAtom);
    const master = this.masters.get(numberAt(atom, slideAtom.masterIdRef));
    const shapes = readShapes(records, {
      resources,
      masterBullets: master.bullets,
      outlineTexts: listed.texts,
    });

    const omitsMargins =
      numberAt(atom, slideAtom.geom) === titleSlideLayout &&
      numberAt(find(document, recordType.documentAtom), documentAtom.fOmitTitlePlace, 1) !== 0;
    const margins = marginsOf(records, omitsMargins ? [] : document, 'slides');
    const ownPlaceholders = new Set(shapes.map(({ placeholder }) => placeholder));
    const flags = numberAt(atom, slideAtom.slideFlags, 2);
    const masterShapes = [
      flags & fMasterBackground ? master.background() : [],
      flags & fMasterObjects ? master.decoration() : [],
      master.margins.filter(
        ({ placeholder = 0 }) => margins.shown.includes(placeholder) && !ownPlaceholders.has(placeholder),
      ),
    ].flat();
    const notes = this.readNotes(numberAt(atom, slideAtom.notesIdRef));
    return {
      shapes,
      masterShapes,
      margins: margins.texts,
      comments: commentsIn(records, resources.mentions),
      ...notes,
    };
  }

  private readNotes(notesId: number): Pick<Slide, 'notes' | 'notesMargins'> {
    const listed = this.notes.get(notesId);
    if (!listed) return { notes: [] };
    const records = this.recordsOf(listed);
    const source = { resources: this.resources, masterBullets: new Map(), outlineTexts: listed.texts };
    return {
      notes: readShapes(records, source),
      notesMargins: marginsOf(records, this.document, 'notes').texts,
    };
  }

  /** Each page has a record of its own, so one that is named again is not read again. */
  private recordsOf({ persistId }: ListedSlide): ArtRecord[] {
    const records = this.seen.has(persistId) ? [] : childrenOf(this.persist.get(persistId));
    this.seen.add(persistId);
    this.isDamaged ||= !find(records, recordType.drawing);
    return records;
  }
}

function commentsIn(records: ArtRecord[], mentions: Mentions): Block[][] {
  const comments = taggedRecords(records).filter(({ type }) => type === recordType.comment);
  return comments.map((comment) => {
    mentions.add(
      'comment author',
      stringOf(find(childrenOf(comment), recordType.cString, commentInstances.author)),
    );
    const text = stringOf(find(childrenOf(comment), recordType.cString, commentInstances.text)) ?? '';
    return text.split(/[\r\n\v]/).map(paragraphOf);
  });
}
