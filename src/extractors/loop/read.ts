// The one loop that reads a source and the files inside it. Extractors never call each other; they ask here.
import { ConversionError, corrupt, messageOf, partial, type Warning } from '../../document/errors.js';
import type { Format } from '../../document/formats.js';
import { limits, tooLarge } from '../../document/limits.js';
import type { Picture, TextDocument } from '../../document/model.js';
import type { ReadOptions } from '../../document/options.js';
import type { ReadDocument, ReadPart, ReadSource } from '../../document/read-source.js';
import { requireWritableSize } from '../../document/writers/size.js';
import { Budget } from './budget.js';
import type { ByteSource } from '../containers/byte-source.js';
import type { Attachment, Extraction, InnerFile, Known, Reading, Shown, Stated } from '../extractor.js';
import { keyOfPart, recallPart, rememberPart } from './known-parts.js';
import { detect, detectPicture, detectStreamed, extractorOf } from './registry.js';
import type { Surroundings } from './scans.js';
import type { ShownFiles } from './shown.js';

/** Lets a part fail alone even where it ends the process. Parts are counted from 1, in the order of reading. */
export interface PartWatch {
  /** 0 is for the time between two parts. */
  onPart?: (number: number) => void;
  /** Those that ended an earlier attempt. They are named with that failure, and not opened. */
  fatalParts?: Map<number, Pick<ConversionError, 'code' | 'message'>>;
}

export interface SourceOptions extends ReadOptions, Stated, Surroundings, PartWatch {}

/** A file that has a text of its own: the source, or a part. What it includes or shows counts as its own. */
interface Holder {
  /** From the source, such as `old.zip/invoice.pdf`. The source itself has none. */
  path?: string;
  attachments: (Iterable<Attachment> | AsyncIterable<Attachment>)[];
  warnings: Warning[];
}

/** Where a file stands in the source. */
interface Place {
  holder: Holder;
  /** The source itself is at 0. */
  depth: number;
  isPicture?: boolean;
}

/** A smaller file is loaded whole, which is quicker. */
const minStreamedBytes = 8 * 1024 * 1024;

/**
 * Reads a document of any format. Every failure is a `ConversionError`. Parts are read as they are asked for,
 * so a `ByteSource` must stay open until they have ended.
 */
export function readSource(source: Buffer | ByteSource, options: SourceOptions): Promise<ReadSource> {
  const budget = new Budget(Buffer.isBuffer(source) ? source.length : source.size);
  return new Loop(options, budget).readSource(source);
}

class Loop {
  private readonly formatsUsed = new Set<Format>();
  private readonly allWarnings: Warning[] = [];
  private partCount = 0;
  private shownFiles: ShownFiles | undefined;

  constructor(
    private readonly options: SourceOptions,
    private readonly budget: Budget,
  ) {}

  async readSource(source: Buffer | ByteSource): Promise<ReadSource> {
    const place: Place = { holder: { attachments: [], warnings: [] }, depth: 0 };
    const { name, mediaType } = this.options;
    const read = Buffer.isBuffer(source)
      ? await this.readFile(source, { name, mediaType }, place)
      : await this.readInPieces(source, { name, mediaType }, place);
    this.reportWarnings(read, place.holder);
    const { allWarnings, formatsUsed } = this;
    return { ...read, parts: this.partsWithinBudget(place), warnings: allWarnings, formatsUsed };
  }

  /** Whatever the budget leaves unread, at any depth, is one gap. */
  private async *partsWithinBudget(place: Place): AsyncGenerator<ReadPart> {
    let last: string | undefined;
    for await (const part of this.partsOf(place)) {
      yield part;
      last = part.name;
      if (this.budget.exhaustion) break;
    }
    if (!this.budget.exhaustion) return;
    const { code, message } = this.budget.exhaustion;
    const rest = last === undefined ? 'The rest was not read' : `Reading stopped at ${last}`;
    this.warn(undefined, { code, message: `${rest}. ${message}` });
  }

  private async *partsOf({ holder, depth }: Place): AsyncGenerator<ReadPart> {
    for (const files of holder.attachments) {
      try {
        for await (const file of files) {
          const path = holder.path === undefined ? file.name : `${holder.path}/${file.name}`;
          const place: Place = { holder: { path, attachments: [], warnings: [] }, depth: depth + 1 };
          this.partCount += 1;
          this.options.onPart?.(this.partCount);
          yield await this.readPart(file, path, place);
          this.options.onPart?.(0);
          if (place.holder.attachments.length > 0) yield* this.partsOf(place);
        }
      } catch (error) {
        this.warnOfFailure(holder.path, error);
      }
    }
  }

  private async readPart(file: Attachment, path: string, place: Place): Promise<ReadPart> {
    const part: ReadPart = { name: path };
    this.options.onProgress?.();
    try {
      const fatal = this.options.fatalParts?.get(this.partCount);
      if (fatal) throw new ConversionError(fatal.code, fatal.message);
      part.bytes = await this.open(file, place);
      if (part.bytes.length === 0) return part;
      const read = await this.readOrRecall(part.bytes, file, place);
      part.read = { ...read, warnings: this.reportWarnings(read, place.holder) };
    } catch (error) {
      this.warnOfFailure(path, error);
    }
    return part;
  }

  private async readOrRecall(bytes: Buffer, file: Attachment, place: Place): Promise<ReadDocument> {
    // What a holder adds to a file, its bytes do not tell.
    const key = file.format || file.linked ? undefined : keyOfPart(bytes, file, this.options);
    const known = key === undefined ? undefined : recallPart(key);
    if (known) {
      for (const format of known.formatsUsed) this.formatsUsed.add(format);
      return known.read;
    }
    const read = await this.readFile(bytes, file, place);
    // In the writer, a text that is too long would end the whole source.
    const size = requireWritableSize(read.document);
    const { attachments, warnings } = place.holder;
    const isWhole =
      attachments.length + warnings.length + read.warnings.length === 0 && !this.budget.exhaustion;
    if (key !== undefined && isWhole) rememberPart(key, { read, size, formatsUsed: [...this.formatsUsed] });
    return read;
  }

  private async open(file: InnerFile, { holder, depth }: Place): Promise<Buffer> {
    this.budget.enter(depth);
    const bytes = await file.open();
    this.budget.spend(bytes.length);
    if (!file.isDamaged) return bytes;
    const fault = 'it is cut short, or fails its checksum';
    if (bytes.length === 0) throw corrupt(fault);
    holder.warnings.push(partial(fault));
    return bytes;
  }

  private readInPieces(file: ByteSource, stated: Stated, place: Place): Promise<ReadDocument> {
    const isLarge = file.size > Math.min(minStreamedBytes, limits.maxDocumentBytes);
    const extractor = isLarge ? detectStreamed(file, stated) : undefined;
    if (extractor)
      return this.run(
        extractor.format,
        (reading) => extractor.streamed.extract(file, reading),
        stated,
        place,
      );
    if (file.size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
    return this.readFile(file.read(0, file.size), stated, place);
  }

  private async readFile(bytes: Buffer, known: Known, place: Place): Promise<ReadDocument> {
    if (bytes.length > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
    if (bytes.length === 0) throw corrupt('it is empty (0 bytes)');
    const chosen = known.format && extractorOf(known.format);
    const extractor = chosen ?? (place.isPicture ? detectPicture(bytes) : detect(bytes, known));
    if (!extractor) throw (await import('./foreign.js')).foreignFileError(bytes, known.name);
    return this.run(extractor.format, (reading) => extractor.extract(bytes, reading), known, place);
  }

  private async run(
    format: Format,
    extract: (reading: Reading) => Promise<Extraction>,
    known: Known,
    place: Place,
  ): Promise<ReadDocument> {
    this.formatsUsed.add(format);
    const shown = new Map<Picture, Shown>();
    const reading = this.readingOf(known, place, shown);
    let extraction: Extraction;
    try {
      extraction = await extract(reading);
    } catch (error) {
      if (error instanceof ConversionError) throw error;
      throw corrupt(`it cannot be read as ${format.toUpperCase()} (${messageOf(error)})`, error);
    }
    const { document, warnings, engine } = extraction;
    if (shown.size > 0) await this.addShown(document, shown, reading, place);
    return { document, warnings, engine, format: extraction.format ?? format };
  }

  private readingOf({ name, mediaType, linked }: Known, place: Place, shown: Map<Picture, Shown>): Reading {
    const { holder, depth, isPicture = false } = place;
    return {
      ...this.options,
      name,
      mediaType,
      linked,
      isPicture,
      budget: this.budget,
      attach: (files) => void holder.attachments.push(files),
      include: (file) => this.include(file, { holder, depth: depth + 1 }),
      show: (what) => {
        const picture: Picture = { kind: 'picture', description: what.description ?? '' };
        shown.set(picture, what);
        return picture;
      },
      unwrap: async (bytes) => this.readOpened(bytes, { name, mediaType }, { ...place, depth: depth + 1 }),
      scans: async (pageCount) =>
        new (await import('./scans.js')).Scans(this.options, pageCount, depth === 0),
      onProgress: () => this.options.onProgress?.(),
    };
  }

  private readOpened(bytes: Buffer, known: Known, place: Place): Promise<ReadDocument> {
    this.budget.enter(place.depth);
    this.budget.spend(bytes.length);
    return this.readFile(bytes, known, place);
  }

  private async include(file: InnerFile, place: Place): Promise<TextDocument> {
    const { document, warnings } = await this.readFile(await this.open(file, place), file, place);
    for (const warning of warnings) adopt(warning, place.holder);
    return document;
  }

  private async addShown(
    document: TextDocument,
    shown: Map<Picture, Shown>,
    { attach, include, budget }: Reading,
    { holder, depth }: Place,
  ): Promise<void> {
    this.shownFiles ??= new (await import('./shown.js')).ShownFiles();
    await this.shownFiles.addTo(document, shown, {
      attach,
      include,
      budget,
      readPicture: (bytes, file) =>
        this.readOpened(bytes, file, { holder, depth: depth + 1, isPicture: true }),
      warn: (warning) => adopt(warning, holder),
    });
  }

  /** Adds the warnings of a holder to those of the source, each once, and gives them. */
  private reportWarnings(read: ReadDocument, holder: Holder): Warning[] {
    const distinct = new Map([...holder.warnings, ...read.warnings].map((each) => [each.message, each]));
    for (const warning of distinct.values()) this.warn(holder.path, warning);
    return [...distinct.values()];
  }

  private warnOfFailure(part: string | undefined, error: unknown): void {
    const failure = error instanceof ConversionError ? error : corrupt(messageOf(error), error);
    if (failure.holdsNoText || failure === this.budget.exhaustion) return;
    const code = failure.code === 'unsupported_format' ? 'unread_format' : failure.code;
    this.warn(part, { code, message: failure.message });
  }

  private warn(part: string | undefined, warning: Warning): void {
    this.allWarnings.push(part === undefined ? warning : { ...warning, part });
  }
}

/** Makes a warning of an included file its holder's, whose pages are other ones. */
function adopt(warning: Warning, holder: Holder): void {
  holder.warnings.push({ ...warning, pages: undefined });
}
