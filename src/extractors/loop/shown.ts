// Reads the pictures and objects that documents show, and puts their text in its place.
import { createHash } from 'node:crypto';
import { ConversionError, messageOf, type Warning } from '../../document/errors.js';
import type { Block, Picture, TextDocument } from '../../document/model.js';
import { placeAfterPictures, runningTextOf } from '../../document/placing.js';
import type { ReadDocument } from '../../document/read-source.js';
import type { InnerFile, Reading, Shown } from '../extractor.js';

/** What the loop does for the document that shows the pictures. */
export interface Showing extends Pick<Reading, 'attach' | 'include' | 'budget'> {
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
  private readonly textsByHash = new Map<string, PictureText>();
  /** A picture that a document uses many times is not even unpacked again. */
  private readonly textsByFile = new WeakMap<InnerFile, PictureText>();

  async addTo(document: TextDocument, shown: Map<Picture, Shown>, showing: Showing): Promise<void> {
    const blocksByPicture = new Map<Picture, Block[]>();
    for (const [inline, { object, picture }] of shown) {
      let blocks = object && (await blocksOfObject(object, showing));
      if (!blocks && picture) blocks = await this.blocksOfPicture(picture, showing);
      if (blocks && blocks.length > 0) blocksByPicture.set(inline, blocks);
    }
    placeAfterPictures(document, blocksByPicture);
  }

  private async blocksOfPicture(picture: InnerFile, showing: Showing): Promise<Block[]> {
    const text = this.textsByFile.get(picture) ?? (await this.textOf(picture, showing).catch(unreadPicture));
    this.textsByFile.set(picture, text);
    const { blocks, warnings } = text;
    for (const warning of warnings) showing.warn(warning);
    return blocks;
  }

  private async textOf(picture: InnerFile, showing: Showing): Promise<PictureText> {
    if (showing.budget.exhaustion) throw showing.budget.exhaustion;
    const bytes = await picture.open();
    const hash = createHash('sha256').update(bytes).digest('base64');
    let text = this.textsByHash.get(hash);
    if (!text) {
      text = await readPicture(bytes, picture, showing);
      if (this.textsByHash.size >= maxRememberedPictures) this.textsByHash.clear();
      this.textsByHash.set(hash, text);
    }
    return text;
  }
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
