// The work of one task, inside a child.
import { basename } from 'node:path';
import { ConversionError, type Warning } from '../document/errors.js';
import { formats, type Format, extensionOf } from '../document/formats.js';
import { readOptionsOf } from '../document/options.js';
import type { ReadSource } from '../document/read-source.js';
import type { Stated } from '../document/stated.js';
import { write, type WriterName } from '../document/writers/index.js';
import { Input } from '../extractors/containers/input.js';
import { readSource, type PartWatch } from '../extractors/loop/read.js';
import type { Surroundings } from '../extractors/loop/scans.js';
import type { IdleCores } from '../extractors/loop/side-by-side.js';
import { SourcePictures } from '../extractors/loop/source-pictures.js';
import { gathering, type Asides } from './asides.js';
import { Output } from './output.js';
import { SourceFile } from './source-file.js';
import type { Summaries } from './summaries.js';
import type { OpenedFile, Task, TaskResult } from './task.js';

/** What the child offers to a task. */
export interface Offers extends Pick<Surroundings, 'onOcrPage'>, Pick<PartWatch, 'onPart'> {
  cores?: IdleCores;
  /** Called at the end of a task for a mirror or for copies, also of one that fails. */
  onOpened?: (file: OpenedFile) => void;
}

/** A message for each member of an archive would cost more than reading a small one. */
const progressIntervalMs = 50;
/** A larger file is not read whole just to tell a template from a document. */
const maxRereadBytes = 32 * 1024 * 1024;
/** A larger file that is refused may be a film, which is not read to its end for a fingerprint. */
const maxRefusedHashedBytes = 1024 * 1024;

/** `share` is how far into the source the task has come, or 0 where none can say. */
export async function perform(
  task: Task,
  onProgress: (share: number) => void,
  offers: Offers = {},
): Promise<TaskResult> {
  const { source, isForMirror } = task;
  if ('bytes' in source) {
    const advance = throttled(() => onProgress(0));
    return performOn(new Input(Buffer.from(source.bytes)), task, advance, offers);
  }
  const file = new SourceFile(source.path, isForMirror);
  const advance = throttled(() => onProgress(file.share));
  let isFilm = false;
  try {
    if (isForMirror && !file.isRegular) throw noFile();
    return await performOn(new Input(file.isRegular ? file : file.readToEnd()), task, advance, offers);
  } catch (error) {
    const isRefused = error instanceof ConversionError && error.code === 'unsupported_format';
    isFilm = isRefused && file.size > maxRefusedHashedBytes;
    throw error;
  } finally {
    try {
      if ((isForMirror || task.copies) && file.isRegular)
        offers.onOpened?.({
          fingerprint: isFilm || !isForMirror ? undefined : file.finishFingerprint(advance),
          ...file.opened(),
        });
    } finally {
      file.close();
    }
  }
}

async function performOn(
  input: Input,
  task: Task,
  onProgress: () => void,
  offers: Offers,
): Promise<TaskResult> {
  const { name, mediaType, fatalParts, pdfOcr, skipsEmbedded, ocrFolder } = task;
  if (task.detectOnly) return detection(input, { name, mediaType });
  if (task.copies) {
    const options = { ...readOptionsOf(task.options), name, mediaType, onProgress, isPlain: true };
    return {
      ...noText(),
      copies: await (await import('./copying.js')).writeCopies(input, options, task.copies),
    };
  }
  if (task.groups) (await import('./choosing.js')).requireGroup(input, name ?? '', task.groups);

  const { onPart, onOcrPage, cores } = offers;
  const pictures = new SourcePictures(task.putsOffPictures, cores);
  const source = await readSource(input, {
    name,
    mediaType,
    fatalParts,
    pdfOcr,
    skipsEmbedded,
    ocrFolder,
    onProgress,
    onPart,
    onOcrPage,
    pictures,
    isPlain: isPlain(task.writer) && isPlain(task.summaries?.writer ?? 'nothing'),
    ...readOptionsOf(task.options),
  });
  const output = new Output(task.outputPath, input.size);
  try {
    const summaries = await summariesOf(source, input, task);
    const asides: Asides | undefined = task.isForMirror ? { properties: [], ocrLines: [] } : undefined;
    let parts = output.partsThatFit(source.parts, source.warnings);
    if (summaries) parts = summaries.passing(parts);
    if (asides) parts = gathering(source, parts, pictures, asides);
    const landmarks = await write(
      task.writer,
      { ...source, parts },
      Object.assign({}, task.options, { path: name }),
      (piece) => output.put(piece),
    );
    const { document, format, engine } = source;
    return {
      // First, because the parts that it reads add to the warnings.
      summaries: await summaries?.finish(parts),
      ...output.result(),
      format,
      mediaType: formats[format].mediaType,
      engine,
      warnings: [...source.warnings, ...extensionWarnings(name, format)],
      metadata: document.metadata,
      landmarks,
      formatsUsed: [...source.formatsUsed],
      pictures: pictures.since(),
      asides,
    };
  } finally {
    output.close();
  }
}

function isPlain(writer: WriterName): boolean {
  return writer === 'text' || writer === 'nothing';
}

function noFile(): ConversionError {
  return new ConversionError(
    'unreadable',
    'The file has been replaced by something that is no file. Convert again.',
  );
}

async function summariesOf(source: ReadSource, input: Input, task: Task): Promise<Summaries | undefined> {
  if (!task.summaries) return undefined;
  const summaries = new (await import('./summaries.js')).Summaries(task.summaries, task.options);
  if (task.summaries.ofPartsOnly) return summaries;
  const { mediaTypeOf } = await import('../extractors/loop/media-types.js');
  const { size } = input;
  const mediaType =
    size > maxRereadBytes ? formats[source.format].mediaType : mediaTypeOf(input, task, source.format);
  await summaries.addSource(source, mediaType, size);
  return summaries;
}

function throttled(onProgress: () => void): () => void {
  let lastMs = performance.now();
  return () => {
    if (performance.now() - lastMs < progressIntervalMs) return;
    lastMs = performance.now();
    onProgress();
  };
}

/** Only `mediaType` means anything. */
async function detection(input: Input, stated: Stated): Promise<TaskResult> {
  const { mediaTypeOf } = await import('../extractors/loop/media-types.js');
  return { ...noText(), mediaType: mediaTypeOf(input, stated) };
}

function noText(): TaskResult {
  return {
    format: 'text',
    mediaType: formats.text.mediaType,
    landmarks: [],
    formatsUsed: [],
    pictures: { noted: 0, notRead: 0 },
    engine: 'native',
    warnings: [],
    metadata: {},
    output: Buffer.alloc(0),
    fingerprint: '',
  };
}

function extensionWarnings(name: string | undefined, format: Format): Warning[] {
  const extension = extensionOf(basename(name ?? ''));
  if (extension === '' || formats[format].extensions.includes(extension)) return [];
  // Plain text and XML go by countless names, such as `.log` and `.svg`.
  const isOfAnotherFormat = Object.values(formats).some(({ extensions }) => extensions.includes(extension));
  if (formats[format].group === 'text' && !isOfAnotherFormat) return [];
  const message = `The name ends in ${extension}, but the file is ${format.toUpperCase()} and was read as that.`;
  return [{ code: 'wrong_extension', message }];
}
