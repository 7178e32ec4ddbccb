// The one loop that reads a source and the files inside it. Extractors never call each other; they ask here.
import { ConversionError, corrupt, messageOf, partial, type Warning } from '../../document/errors.js';
import type { Format } from '../../document/formats.js';
import { limits, tooLarge } from '../../document/limits.js';
import type { Picture, TextDocument } from '../../document/model.js';
import type { ReadOptions } from '../../document/options.js';
import type { ReadDocument, ReadPart, ReadSource } from '../../document/read-source.js';
import { requireWritableSize } from '../../document/writers/size.js';
import { nameInLine } from '../../document/writers/text.js';
import { withAdviceForPart } from './advice.js';
import { Budget } from './budget.js';
import { Input } from '../containers/input.js';
import type { Built, Content, Extraction, InnerFile, Known, Reading, Shown, Stated } from '../extractor.js';
import { Holder, type Part } from './holder.js';
import { keyOfPart, knownParts } from './known-parts.js';
import { opened, type Opening } from './opening.js';
import { fileOf, waysTo, type WantedPart } from './part-files.js';
import { detect, detectPicture, extractorOf } from './registry.js';
import type { Surroundings } from './scans.js';
import type { ShownFiles } from './shown.js';
import { SourcePictures } from './source-pictures.js';
import { located, type Positions } from './positions.js';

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

/** Where a file stands in the source. */
interface Place {
  holder: Holder;
  /** The source itself is at 0. */
  depth: number;
  isPicture?: boolean;
}

/**
 * Reads a document of any format. Every failure is a `ConversionError`. Parts are read as they are asked for,
 * so the input's file must stay open until they have ended.
 */
export function readSource(source: Buffer | Input, options: SourceOptions): Promise<ReadSource> {
  const input = Buffer.isBuffer(source) ? new Input(source) : source;
  return new Loop(options, options.pictures ?? new SourcePictures(), new Budget(input.size)).readSource(
    input,
  );
}

/** Gives those of the named parts that the source has. Only the files on the way to them are read. */
export function partFiles(
  source: Input,
  options: SourceOptions,
  names: string[],
): AsyncGenerator<WantedPart> {
  return new Loop(options, new SourcePictures(true), new Budget(source.size)).partFiles(source, names);
}

/** Most sources have none, and a generator takes long to start. */
const noParts: AsyncIterable<ReadPart> = {
  [Symbol.asyncIterator]: () => ({ next: () => Promise.resolve({ done: true, value: undefined }) }),
};

class Loop {
  private readonly formatsUsed = new Set<Format>();
  private readonly allWarnings: Warning[] = [];
  private partCount = 0;
  private shownFiles: ShownFiles | undefined;

  constructor(
    private readonly options: SourceOptions,
    private readonly pictures: SourcePictures,
    private readonly budget: Budget,
  ) {}

  async readSource(source: Input): Promise<ReadSource> {
    const place: Place = { holder: new Holder(), depth: 0 };
    const read = await this.readTop(source, place);
    this.reportWarnings(read, place.holder);
    const { document, engine, format } = read;
    const { allWarnings: warnings, formatsUsed } = this;
    const hasMore = place.holder.attachments.length > 0 || this.budget.exhaustion;
    return {
      document,
      warnings,
      engine,
      format,
      parts: hasMore ? this.partsWithinBudget(place) : noParts,
      formatsUsed,
    };
  }

  async *partFiles(source: Input, names: string[]): AsyncGenerator<WantedPart> {
    const top: Place = { holder: new Holder(), depth: 0 };
    await this.readTop(source, top);
    const wanted = new Set(names);
    const ways = waysTo(names);
    for await (const { file, path, place } of this.walk(top)) {
      const name = nameInLine(path);
      let open = async (): Promise<Content> => file.open();
      if (ways.has(name)) {
        const content = this.open(file, place);
        open = () => content;
        try {
          await this.readFile(await content, file, place);
        } catch (error) {
          for (const lost of wanted) {
            if (lost.startsWith(`${name}/`) && wanted.delete(lost))
              yield { name: lost, open: () => Promise.reject(error) };
          }
        }
      }
      if (wanted.delete(name))
        yield { name, open: async () => fileOf(await open(), this.openingOf(file, place)) };
      if (wanted.size === 0) return;
    }
  }

  private async readTop(source: Input, place: Place): Promise<ReadDocument> {
    const { name, mediaType } = this.options;
    try {
      const read = await this.readFile(source, { name, mediaType }, place);
      place.holder.format = read.format;
      return read;
    } catch (error) {
      await place.holder.release();
      throw error;
    } finally {
      if (place.holder.attachments.length === 0) await place.holder.release();
    }
  }

  /** Whatever the budget leaves unread, at any depth, is one gap. */
  private async *partsWithinBudget(top: Place): AsyncGenerator<ReadPart> {
    let last: string | undefined;
    for await (const { file, path, place } of this.walk(top)) {
      this.partCount += 1;
      this.options.onPart?.(this.partCount);
      yield await this.readPart(file, path, place);
      this.options.onPart?.(0);
      last = path;
      if (this.budget.exhaustion) break;
    }
    if (!this.budget.exhaustion) return;
    const { code, message } = this.budget.exhaustion;
    const rest = last === undefined ? 'The rest was not read' : `Reading stopped at ${last}`;
    this.warn(top.holder, { code, message: `${rest}. ${message}` });
  }

  /** Each part, and then those that reading it has attached. */
  private async *walk({ holder, depth }: Place): AsyncGenerator<{ file: Part; path: string; place: Place }> {
    try {
      for (const files of holder.attachments) {
        try {
          for await (const file of files) {
            const place: Place = { holder: holder.holderOf(file), depth: depth + 1 };
            try {
              yield { file, path: place.holder.path!, place };
              if (place.holder.attachments.length > 0) yield* this.walk(place);
            } finally {
              await place.holder.release();
            }
          }
        } catch (error) {
          this.warnOfFailure(holder, error);
        }
      }
    } finally {
      await holder.release();
    }
  }

  private async readPart(file: Part, path: string, place: Place): Promise<ReadPart> {
    const part: ReadPart = { name: path };
    this.options.onProgress?.();
    try {
      const fatal = this.options.fatalParts?.get(this.partCount);
      if (fatal) throw new ConversionError(fatal.code, fatal.message);
      const content = await this.open(file, place);
      if (!(content instanceof Input)) part.asFile = () => content.asFile();
      else if (content.size <= limits.maxDocumentBytes) part.asFile = () => content.bytes();
      if (content instanceof Input && content.size === 0) return part;
      const read = await this.readOrRecall(content, file, place);
      place.holder.format = read.format;
      part.read = { ...read, warnings: this.reportWarnings(read, place.holder) };
    } catch (error) {
      this.warnOfFailure(place.holder, error, file.positions);
    }
    return part;
  }

  private async readOrRecall(content: Input | Built, file: Part, place: Place): Promise<ReadDocument> {
    // What a holder or a request adds to a file, its bytes do not tell.
    const isAlone = !file.format && !file.linked && !this.options.pdfOcr;
    const key =
      isAlone && content instanceof Input && content.isLoaded
        ? keyOfPart(content.bytes(), file, { ...this.options, pictures: this.pictures })
        : undefined;
    const known = key === undefined ? undefined : knownParts.get(key);
    const { pictures } = this;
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

  private openingOf({ name, mediaType }: Stated, { holder }: Place): Opening {
    const onProgress = (): void => this.options.onProgress?.();
    return { name, mediaType, budget: this.budget, onProgress, atEnd: (release) => holder.atEnd(release) };
  }

  private async open(file: InnerFile<Content>, place: Place): Promise<Input | Built> {
    this.budget.enter(place.depth);
    const content = await opened(await file.open(), this.openingOf(file, place));
    if (!file.isDamaged) return content;
    const fault = 'it is cut short, or fails its checksum';
    if (content instanceof Input && content.size === 0) throw corrupt(fault);
    place.holder.warnings.push(partial(fault));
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
    const extract = async (reading: Reading): Promise<Extraction> =>
      (await extractor.read(input, reading)) ?? refuse();
    const read = await this.run(extractor.format, extract, known, place);
    // A short stream may parse as a whole one, so only the container knows of the loss.
    if (input.peekStorage()?.damaged && !read.warnings.some(({ code }) => code === 'partial'))
      read.warnings.push(partial('some of its streams are cut short'));
    return read;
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

  private readingOf(format: Format, known: Known, place: Place, shown: Map<Picture, Shown>): Reading {
    const { name, mediaType, linked } = known;
    const { holder, depth, isPicture = false } = place;
    const { pdfOcr, skipsEmbedded } = this.options;
    const options = format === 'pdf' && pdfOcr ? { ...this.options, ocr: pdfOcr } : this.options;
    const { budget, onProgress, atEnd } = this.openingOf(known, place);
    // No spread, which would give each reading a hidden class of its own and slow down all code that looks at one.
    return {
      passwords: options.passwords,
      hidden: options.hidden,
      engine: options.engine,
      ocr: options.ocr,
      ocrLanguage: options.ocrLanguage,
      isPlain: options.isPlain,
      pictures: this.pictures,
      name,
      mediaType,
      budget,
      onProgress,
      atEnd,
      linked,
      isPicture,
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
      scans: async (pageCount) =>
        new (await import('./scans.js')).Scans(
          { ...options, pictures: this.pictures },
          pageCount,
          depth === 0,
        ),
    };
  }

  private async readInner(file: InnerFile<Content>, place: Place): Promise<ReadDocument> {
    return this.readFile(await this.open(file, place), file, place);
  }

  private async include(file: InnerFile<Content>, place: Place): Promise<TextDocument> {
    const { document, warnings } = await this.readInner(file, place);
    for (const warning of warnings) place.holder.warnings.push(located(warning));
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
      reading,
      readPicture: (bytes, { name, mediaType, format, linked }) =>
        this.readInner(
          { name, mediaType, format, linked, open: () => bytes },
          { holder, depth: depth + 1, isPicture: true },
        ),
      readObject: (object) => this.readInner(object, { holder, depth: depth + 1 }),
      warn: (warning) => void holder.warnings.push(warning),
    });
  }

  /** Adds the warnings of a holder to those of the source, each once, and gives them. */
  private reportWarnings(read: ReadDocument, holder: Holder): Warning[] {
    if (holder.warnings.length + read.warnings.length === 0) return [];
    const distinct = new Map([...holder.warnings, ...read.warnings].map((each) => [each.message, each]));
    for (const warning of distinct.values()) this.warn(holder, warning);
    return [...distinct.values()];
  }

  private warnOfFailure(holder: Holder, error: unknown, positions?: Positions): void {
    const failure = error instanceof ConversionError ? error : corrupt(messageOf(error), error);
    if (failure.holdsNoText || failure === this.budget.exhaustion) return;
    const code = failure.code === 'unsupported_format' ? 'unread_format' : failure.code;
    const warning: Warning = { code, message: failure.message };
    this.warn(holder, positions?.length ? located(warning, positions) : warning);
  }

  private warn({ path, parent }: Holder, warning: Warning): void {
    const message = parent?.format ? withAdviceForPart(warning.message, parent.format) : warning.message;
    this.allWarnings.push(path === undefined ? warning : { ...warning, message, part: path });
  }
}
