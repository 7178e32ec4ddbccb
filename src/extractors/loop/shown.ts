// Reads the pictures and objects that documents show, and puts their text in its place.
import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { ConversionError, messageOf, type Warning } from '../../document/errors.js';
import type { Block, Picture, TextDocument } from '../../document/model.js';
import { hasWords, placeAfterPictures, runningTextOf } from '../../document/placing.js';
import type { ReadDocument } from '../../document/read-source.js';
import type { InnerFile, Reading, Shown } from '../extractor.js';
import type { PictureCounts } from './source-pictures.js';

/** What the loop does for the document that shows the pictures. */
export interface Showing extends Pick<
  Reading,
  'attach' | 'include' | 'budget' | 'pictures' | 'scans' | 'ocr' | 'isPicture'
> {
  readPicture(bytes: Buffer, picture: InnerFile): Promise<ReadDocument>;
  warn(warning: Warning): void;
}

interface PictureText {
  blocks: Block[];
  warnings: Warning[];
}

/** Bullets, rules and spacers are smaller, and a picture with a line of writing is hardly ever. */
const minWordyPictureBytes = 2048;
const maxRememberedPictures = 1000;

/** One for the whole source, because a logo that stands on every slide or under every mail is read once. */
export class ShownFiles {
  private readonly textsByHash = new LRUCache<string, Promise<PictureText>>({ max: maxRememberedPictures });
  /** A picture that a document uses many times is not even unpacked again. */
  private readonly textsByFile = new WeakMap<InnerFile, Promise<PictureText>>();

  async addTo(document: TextDocument, shown: Map<Picture, Shown>, showing: Showing): Promise<void> {
    const { pictures } = showing;
    const before = pictures.since();
    const texts = new Map<Picture, PictureText | Promise<PictureText>>();
    for (const [inline, { object, picture }] of shown) {
      const blocks = object && (await blocksOfObject(object, showing));
      if (blocks) texts.set(inline, { blocks, warnings: [] });
      if (blocks || !picture) continue;
      const text = this.textsByFile.get(picture) ?? this.textOf(picture, showing).catch(unreadPicture);
      this.textsByFile.set(picture, text);
      texts.set(inline, text);
      // The next is looked at while OCR reads this one.
      await Promise.race([text, pictures.sideBySide.nextStart()]);
    }

    const blocksByPicture = new Map<Picture, Block[]>();
    for (const [inline, text] of texts) {
      const { blocks, warnings } = await text;
      for (const warning of warnings) showing.warn(warning);
      if (blocks.length > 0) blocksByPicture.set(inline, blocks);
    }
    placeAfterPictures(document, blocksByPicture);
    if (showing.ocr === 'off' && !showing.isPicture) await nameIfOnlyPictures(document, before, showing);
  }

  private async textOf(picture: InnerFile, showing: Showing): Promise<PictureText> {
    if (showing.budget.exhaustion) throw showing.budget.exhaustion;
    const bytes = await picture.open();
    const hash = createHash('sha256').update(bytes).digest('base64');
    const text = this.textsByHash.get(hash) ?? readPicture(bytes, picture, showing);
    this.textsByHash.set(hash, text);
    return text;
  }
}

/** A document that has no words besides its unread pictures is taken for a scan, whatever their shape. */
async function nameIfOnlyPictures(
  document: TextDocument,
  before: PictureCounts,
  showing: Showing,
): Promise<void> {
  const { notRead } = showing.pictures.since(before);
  if (notRead === 0 || hasWords(document)) return;
  showing.pictures.notRead -= notRead;
  const scans = await showing.scans(0);
  scans.leaveUnread(1);
  for (const warning of await scans.finish()) showing.warn(warning);
}

async function blocksOfObject(
  object: NonNullable<Shown['object']>,
  showing: Showing,
): Promise<Block[] | undefined> {
  try {
    return runningTextOf(await showing.include(object));
  } catch (error) {
    // As a part, it is named in the text and among the gaps.
    showing.attach([{ name: object.name, open: () => Promise.reject(error) }]);
    return undefined;
  }
}

async function readPicture(bytes: Buffer, picture: InnerFile, showing: Showing): Promise<PictureText> {
  try {
    const { document, warnings } = await showing.readPicture(bytes, picture);
    return { blocks: runningTextOf(document), warnings };
  } catch (error) {
    const isLimit = error instanceof ConversionError && error.code === 'too_large';
    const isTooSmall = !isLimit && bytes.length < minWordyPictureBytes;
    return isTooSmall ? { blocks: [], warnings: [] } : unreadPicture(error);
  }
}

function unreadPicture(error: unknown): PictureText {
  const failure = error instanceof ConversionError ? error : undefined;
  if (failure?.holdsNoText) return { blocks: [], warnings: [] };
  const message = `A picture was not read, and may show words. ${messageOf(error)}`;
  const code = failure?.code === 'too_large' ? failure.code : 'partial';
  return { blocks: [], warnings: [{ code, message }] };
}
