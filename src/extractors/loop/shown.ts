// Reads the pictures and objects that documents show, and puts their text in its place.
import { ConversionError, messageOf, usualAdvice, type Warning } from '../../document/errors.js';
import type { Block, Picture, TextDocument } from '../../document/model.js';
import { hasWords, placeAfterPictures, runningTextOf } from '../../document/placing.js';
import type { ReadDocument } from '../../document/read-source.js';
import type { Attachment, Content, InnerFile, Reading, Shown } from '../extractor.js';
import { ByContent } from './by-content.js';
import type { PictureCounts } from './source-pictures.js';
import { located, positionsIn, type Positions } from './positions.js';

/** What the loop does for the document that shows the pictures. */
export interface Showing {
  reading: Reading;
  readPicture(bytes: Buffer, picture: InnerFile): Promise<ReadDocument>;
  readObject(object: Attachment<Content>): Promise<ReadDocument>;
  warn(warning: Warning): void;
}

interface PictureText {
  blocks: Block[];
  warnings: Warning[];
  isUnread?: true;
}

/** Bullets, rules and spacers are smaller, and a picture with a line of writing is hardly ever. */
const minWordyPictureBytes = 2048;
const adviceOnPicture = 'Open the document that holds it, and look at it there.';

/** One for the whole source, because a logo that stands on every slide or under every mail is read once. */
export class ShownFiles {
  private readonly textsByContent = new ByContent<Promise<PictureText>>();
  /** A picture that a document uses many times is not even unpacked again. */
  private readonly textsByFile = new WeakMap<InnerFile, Promise<PictureText>>();

  async addTo(document: TextDocument, shown: Map<Picture, Shown>, showing: Showing): Promise<void> {
    const { reading } = showing;
    const { pictures } = reading;
    const before = pictures.since();
    const texts = new Map<Picture, PictureText | Promise<PictureText>>();
    const failures = new Map<Picture, unknown>();
    for (const [inline, { object, picture }] of shown) {
      try {
        if (object) texts.set(inline, await textOfObject(object, document, showing));
      } catch (error) {
        failures.set(inline, error);
      }
      if (texts.has(inline) || !picture) continue;
      const text = this.textsByFile.get(picture) ?? this.textOf(picture, showing).catch(unreadPicture);
      this.textsByFile.set(picture, text);
      texts.set(inline, text);
      // The next is looked at while OCR reads this one.
      await Promise.race([text, pictures.sideBySide.nextStart()]);
    }

    const read = new Map<Picture, PictureText>();
    for (const [inline, text] of texts) read.set(inline, await text);
    let positions: Map<Picture, Positions> | undefined;
    const positionsOf = (inline: Picture): Positions =>
      (positions ??= positionsIn(document)).get(inline) ?? [];
    for (const warning of warningsOf(read, positionsOf)) showing.warn(warning);
    for (const [inline, error] of failures) {
      // The preview is all that a person without the object's program sees of it.
      const isForeign = error instanceof ConversionError && error.code === 'unsupported_format';
      if (isForeign && read.has(inline) && !read.get(inline)!.isUnread) continue;
      // As a part, it is named in the text and among the gaps.
      const { name } = shown.get(inline)!.object!;
      reading.attach([{ name, open: () => Promise.reject(error), positions: positionsOf(inline) }]);
    }
    for (const [inline, { icon }] of shown)
      if (icon) reading.attach([Object.assign(icon, { positions: positionsOf(inline) })]);

    const blocksByPicture = new Map<Picture, Block[]>();
    for (const [inline, { blocks }] of read) if (blocks.length > 0) blocksByPicture.set(inline, blocks);
    placeAfterPictures(document, blocksByPicture);
    if (reading.ocr === 'off' && !reading.isPicture) await nameIfOnlyPictures(document, before, showing);
  }

  private async textOf(picture: InnerFile, showing: Showing): Promise<PictureText> {
    const { exhaustion } = showing.reading.budget;
    if (exhaustion) throw exhaustion;
    const bytes = await picture.open();
    return this.textsByContent.get(bytes, () => readPicture(bytes, picture, showing));
  }
}

/** A document that has no words besides its unread pictures is taken for a scan, whatever their shape. */
async function nameIfOnlyPictures(
  document: TextDocument,
  before: PictureCounts,
  showing: Showing,
): Promise<void> {
  const { reading } = showing;
  const { notRead } = reading.pictures.since(before);
  if (notRead === 0 || hasWords(document)) return;
  reading.pictures.notRead -= notRead;
  const scans = await reading.scans(0);
  scans.leaveUnread(1);
  for (const warning of await scans.finish()) showing.warn(located(warning));
}

async function textOfObject(
  object: Attachment<Content>,
  holder: TextDocument,
  showing: Showing,
): Promise<PictureText> {
  const { document, warnings } = await showing.readObject(object);
  for (const mention of document.mentions ?? []) (holder.mentions ??= []).push(mention);
  return { blocks: runningTextOf(document), warnings };
}

/** Pictures with the same fault share one warning. */
function warningsOf(read: Map<Picture, PictureText>, positionsOf: (inline: Picture) => Positions): Warning[] {
  const groups = new Map<string, { warning: Warning; positions: Positions }>();
  for (const [inline, { warnings }] of read) {
    for (const warning of warnings) {
      if (!groups.has(warning.message)) groups.set(warning.message, { warning, positions: [] });
      for (const position of positionsOf(inline)) groups.get(warning.message)!.positions.push(position);
    }
  }
  return Array.from(groups.values(), ({ warning, positions }) => located(warning, positions));
}

async function readPicture(bytes: Buffer, picture: InnerFile, showing: Showing): Promise<PictureText> {
  try {
    const { document, warnings } = await showing.readPicture(bytes, picture);
    return { blocks: runningTextOf(document), warnings };
  } catch (error) {
    const isLimit = error instanceof ConversionError && error.code === 'too_large';
    const isTooSmall = !isLimit && bytes.length < minWordyPictureBytes;
    return isTooSmall ? { blocks: [], warnings: [], isUnread: true } : unreadPicture(error);
  }
}

function unreadPicture(error: unknown): PictureText {
  const failure = error instanceof ConversionError ? error : undefined;
  if (failure?.holdsNoText) return { blocks: [], warnings: [] };
  const cause = messageOf(error)
    .replace(/^The file/, 'it')
    .replace(usualAdvice.damaged, adviceOnPicture)
    .replace(usualAdvice.unread, adviceOnPicture);
  const code = failure?.code === 'too_large' ? failure.code : 'partial';
  const message = `A picture was not read, and may show words: ${cause}`;
  return { blocks: [], warnings: [{ code, message }], isUnread: true };
}
