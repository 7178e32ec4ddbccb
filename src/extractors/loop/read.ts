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
import { Input } from '../containers/input.js';
import type { Spool } from '../containers/spool.js';
import type {
  Attachment,
  Built,
  Content,
  Extraction,
  InnerFile,
  Known,
  Reading,
  Shown,
  Stated,
} from '../extractor.js';
import { keyOfPart, knownParts } from './known-parts.js';
import { opened } from './opening.js';
import { detect, detectPicture, extractorOf } from './registry.js';
import type { Surroundings } from './scans.js';
import type { ShownFiles } from './shown.js';
import { SourcePictures } from './source-pictures.js';

/** Lets a part fail alone even where it ends the process. Parts are counted from 1, in the order of reading. */
export interface PartWatch {
  /** 0 is for the time between two parts. */
  onPart?: (number: number) => void;
  /** Those that ended an earlier attempt. They are named with that failure, and not opened. */
  fatalParts?: Map<number, Pick<ConversionError, 'code' | 'message'>>;
}

export interface SourceOptions extends ReadOptions, Stated, Partial<Surroundings>, PartWatch {
  /** Stands in for `ocr` while a PDF is read. */
  pdfOcr?: ReadOptions['ocr'];
  /** Leaves out the files that a document attaches or shows, with no warning. */
  skipsEmbedded?: boolean;
}

/** A file that has a text of its own: the source, or a part. What it includes or shows counts as its own. */
interface Holder {
  /** From the source, such as `old.zip/invoice.pdf`. The source itself has none. */
  path?: string;
  attachments: (Iterable<Attachment<Content>> | AsyncIterable<Attachment<Content>>)[];
  warnings: Warning[];
  /** The temporary files from which it and its parts are read. */
  spools: Spool[];
}

/** Where a file stands in the source. */
interface Place {
  holder: Holder;
  /** The source itself is at 0. */
  depth: number;
  isPicture?: boolean;
}

/**
 * Reads a document of any format. Every failure is a `ConversionError`. Parts are read as they are asked for,
 * so a `ByteSource` must stay open until they have ended.
 */
export function readSource(source: Buffer | ByteSource, options: SourceOptions): Promise<ReadSource> {
  const input = source instanceof Input ? source : new Input(source);
  const { pictures = new SourcePictures() } = options;
  return new Loop({ ...options, pictures }, new Budget(input.size)).readSource(input);
}

class Loop {
  private readonly formatsUsed = new Set<Format>();
  private readonly allWarnings: Warning[] = [];
  private partCount = 0;
  private shownFiles: ShownFiles | undefined;

  constructor(
    private readonly options: SourceOptions & Surroundings,
    private readonly budget: Budget,
  ) {}

  async readSource(source: Input): Promise<ReadSource> {
    const place: Place = { holder: newHolder(), depth: 0 };
    const { name, mediaType } = this.options;
    const read = await this.readFile(source, { name, mediaType }, place);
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
          const place: Place = { holder: newHolder(path), depth: depth + 1 };
          this.partCount += 1;
          this.options.onPart?.(this.partCount);
          try {
            yield await this.readPart(file, path, place);
            this.options.onPart?.(0);
            if (place.holder.attachments.length > 0) yield* this.partsOf(place);
          } finally {
            for (const spool of place.holder.spools) spool.close();
          }
        }
      } catch (error) {
        this.warnOfFailure(holder.path, error);
      }
    }
  }

  private async readPart(file: Attachment<Content>, path: string, place: Place): Promise<ReadPart> {
    const part: ReadPart = { name: path };
    this.options.onProgress?.();
    try {
      const fatal = this.options.fatalParts?.get(this.partCount);
      if (fatal) throw new ConversionError(fatal.code, fatal.message);
      const content = await this.open(file, place);
      if (content instanceof Input && content.size <= limits.maxDocumentBytes)
        Object.defineProperty(part, 'bytes', { get: () => content.bytes() });
      if (content instanceof Input && content.size === 0) return part;
      const read = await this.readOrRecall(content, file, place);
      part.read = { ...read, warnings: this.reportWarnings(read, place.holder) };
    } catch (error) {
      this.warnOfFailure(path, error);
    }
    return part;
  }

  private async readOrRecall(
    content: Input | Built,
    file: Attachment<Content>,
    place: Place,
  ): Promise<ReadDocument> {
    // What a holder or a request adds to a file, its bytes do not tell.
    const isAlone = !file.format && !file.linked && !this.options.pdfOcr;
    const key =
      isAlone && content instanceof Input && content.isLoaded
        ? keyOfPart(content.bytes(), file, this.options)
        : undefined;
    const known = key === undefined ? undefined : knownParts.get(key);
    const { pictures } = this.options;
    if (known) {
      for (const format of known.formatsUsed) this.formatsUsed.add(format);
      pictures.add(known.pictures);
      return known.read;
    }
    const before = pictures.since();
    const read = await this.readFile(content, file, place);
    // In the writer, a text that is too long would end the whole source.
    const size = requireWritableSize(read.document);
    const { attachments, warnings } = place.holder;
    const isWhole =
      attachments.length + warnings.length + read.warnings.length === 0 && !this.budget.exhaustion;
    if (key !== undefined && isWhole)
      knownParts.set(key, {
        read,
        size,
        formatsUsed: [...this.formatsUsed],
        pictures: pictures.since(before),
      });
    return read;
  }

  private async open(file: InnerFile<Content>, { holder, depth }: Place): Promise<Input | Built> {
    const { budget, options } = this;
    budget.enter(depth);
    const content = await opened(await file.open(), {
      name: file.name,
      mediaType: file.mediaType,
      budget,
      spools: holder.spools,
      onProgress: () => options.onProgress?.(),
    });
    if (!file.isDamaged) return content;
    const fault = 'it is cut short, or fails its checksum';
    if (content instanceof Input && content.size === 0) throw corrupt(fault);
    holder.warnings.push(partial(fault));
    return content;
  }

  private async readFile(input: Input | Built, known: Known, place: Place): Promise<ReadDocument> {
    if (!(input instanceof Input))
      return this.run(input.format, (reading) => input.read(reading), known, place);
    if (input.size === 0) throw corrupt('it is empty (0 bytes)');
    const refuse = async (): Promise<never> => {
      throw (await import('./foreign.js')).foreignFileError(input, known.name);
    };
    const chosen = known.format && extractorOf(known.format);
    const extractor = chosen ?? (place.isPicture ? detectPicture(input) : detect(input, known));
    if (!extractor) return refuse();
    if (!extractor.holdsFiles && input.size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
    const read = async (reading: Reading): Promise<Extraction> =>
      (await extractor.read(input, reading)) ?? refuse();
    return this.run(extractor.format, read, known, place);
  }

  private async run(
    format: Format,
    extract: (reading: Reading) => Promise<Extraction>,
    known: Known,
    place: Place,
  ): Promise<ReadDocument> {
    this.formatsUsed.add(format);
    const shown = new Map<Picture, Shown>();
    const reading = this.readingOf(format, known, place, shown);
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

  private readingOf(
    format: Format,
    { name, mediaType, linked }: Known,
    place: Place,
    shown: Map<Picture, Shown>,
  ): Reading {
    const { holder, depth, isPicture = false } = place;
    const { pdfOcr, skipsEmbedded } = this.options;
    const options = format === 'pdf' && pdfOcr ? { ...this.options, ocr: pdfOcr } : this.options;
    return {
      ...options,
      name,
      mediaType,
      linked,
      isPicture,
      budget: this.budget,
      attach: (files) => {
        if (!skipsEmbedded) holder.attachments.push(files);
      },
      include: (file) => this.include(file, { holder, depth: depth + 1 }),
      show: (what) => {
        const picture: Picture = { kind: 'picture', description: what.description ?? '' };
        if (!skipsEmbedded) shown.set(picture, what);
        return picture;
      },
      unwrap: (content) =>
        this.readInner({ name, mediaType, open: () => content }, { ...place, depth: depth + 1 }),
      scans: async (pageCount) => new (await import('./scans.js')).Scans(options, pageCount, depth === 0),
      onProgress: () => this.options.onProgress?.(),
    };
  }

  private async readInner(file: InnerFile<Content>, place: Place): Promise<ReadDocument> {
    return this.readFile(await this.open(file, place), file, place);
  }

  private async include(file: InnerFile<Content>, place: Place): Promise<TextDocument> {
    const { document, warnings } = await this.readInner(file, place);
    for (const warning of warnings) adopt(warning, place.holder);
    return document;
  }

  private async addShown(
    document: TextDocument,
    shown: Map<Picture, Shown>,
    reading: Reading,
    { holder, depth }: Place,
  ): Promise<void> {
    this.shownFiles ??= new (await import('./shown.js')).ShownFiles();
    await this.shownFiles.addTo(document, shown, {
      ...reading,
      readPicture: (bytes, file) =>
        this.readInner(
          { ...file, open: () => bytes, isDamaged: false },
          { holder, depth: depth + 1, isPicture: true },
        ),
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

function newHolder(path?: string): Holder {
  return { path, attachments: [], warnings: [], spools: [] };
}

/** Makes a warning of an included file its holder's, whose pages are other ones. */
function adopt(warning: Warning, holder: Holder): void {
  holder.warnings.push({ ...warning, pages: undefined });
}
