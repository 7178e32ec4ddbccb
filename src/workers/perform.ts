// The work of one task, inside a child.
import { basename } from 'node:path';
import { type Warning } from '../document/errors.js';
import { formats, type Format, extensionOf } from '../document/formats.js';
import { limits, tooLarge } from '../document/limits.js';
import { readOptionsOf } from '../document/options.js';
import type { ReadSource } from '../document/read-source.js';
import { write } from '../document/writers/index.js';
import { readSource } from '../extractors/loop/read.js';
import type { Surroundings } from '../extractors/loop/scans.js';
import type { Stated } from '../document/stated.js';
import { Output } from './output.js';
import { SourceFile } from './source-file.js';
import type { Summaries } from './summaries.js';
import type { Task, TaskResult } from './task.js';

/** A message for each member of an archive would cost more than reading a small one. */
const progressIntervalMs = 50;
/** A larger file is not read a second time just to tell a template from a document. */
const maxRereadBytes = 32 * 1024 * 1024;

export async function perform(
  task: Task,
  onProgress: () => void,
  offers: Surroundings = {},
): Promise<TaskResult> {
  const surroundings = { ...offers, ocrFolder: task.ocrFolder, onProgress: throttled(onProgress) };
  if ('bytes' in task.source) return performOn(Buffer.from(task.source.bytes), task, surroundings);
  const file = new SourceFile(task.source.path);
  try {
    return await performOn(file.isRegular ? file : file.readToEnd(), task, surroundings);
  } finally {
    file.close();
  }
}

async function performOn(
  input: Buffer | SourceFile,
  task: Task,
  surroundings: Surroundings,
): Promise<TaskResult> {
  const { name, mediaType, fatalParts } = task;
  if (task.detectOnly) return detection(wholeOf(input), { name, mediaType });

  const options = { ...readOptionsOf(task.options), ...surroundings, name, mediaType, fatalParts };
  const source = await readSource(input, options);
  const output = new Output(task.outputPath);
  try {
    const summaries = await summariesOf(source, input, task);
    const fitting = output.partsThatFit(source.parts, source.warnings);
    const parts = summaries?.passing(fitting) ?? fitting;
    const landmarks = await write(task.writer, { ...source, parts }, task.options, (piece) =>
      output.put(piece),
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
    };
  } finally {
    output.close();
  }
}

async function summariesOf(
  source: ReadSource,
  input: Buffer | SourceFile,
  task: Task,
): Promise<Summaries | undefined> {
  if (!task.summaries) return undefined;
  const summaries = new (await import('./summaries.js')).Summaries(task.summaries, task.options);
  if (task.summaries.ofPartsOnly) return summaries;
  const { mediaTypeOf } = await import('../extractors/loop/media-types.js');
  const size = Buffer.isBuffer(input) ? input.length : input.size;
  const mediaType =
    size > maxRereadBytes
      ? formats[source.format].mediaType
      : mediaTypeOf(wholeOf(input), task, source.format);
  await summaries.addSource(source, mediaType, size);
  return summaries;
}

function wholeOf(input: Buffer | SourceFile): Buffer {
  if (Buffer.isBuffer(input)) return input;
  if (input.size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
  return input.read(0, input.size);
}

function throttled(onProgress: () => void): () => void {
  let lastMs = -Infinity;
  return () => {
    if (performance.now() - lastMs < progressIntervalMs) return;
    lastMs = performance.now();
    onProgress();
  };
}

/** Only `mediaType` means anything. */
async function detection(bytes: Buffer, stated: Stated): Promise<TaskResult> {
  return {
    format: 'text',
    mediaType: (await import('../extractors/loop/media-types.js')).mediaTypeOf(bytes, stated),
    landmarks: [],
    formatsUsed: [],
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
