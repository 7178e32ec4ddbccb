import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Warning, withFileName } from '../document/errors.js';
import type { Format } from '../document/formats.js';
import { limits, tooLarge } from '../document/limits.js';
import type { Metadata } from '../document/model.js';
import type { ConvertOptions, Engine } from '../document/options.js';
import type { Chunk } from '../document/writers/chunks/index.js';
import type { JsonDocument } from '../document/writers/json-shape.js';
import type { Task, TaskResult } from '../workers/task.js';
import { checkedOptions, requireChoice } from './options.js';
import { sharedPool } from './shared-pool.js';

const textForms = ['text', 'markdown', 'json', 'chunks'] as const;

type Source = string | URL | Uint8Array;

export interface ExtractOptions extends ConvertOptions {
  to?: (typeof textForms)[number];
  signal?: AbortSignal;
}

/** An attachment, a member of an archive, or an embedded file. */
export interface ExtractedPart {
  /** From the document, such as `old.zip/invoice.pdf`. */
  name: string;
  mediaType: string;
  /** Its own, without that of its parts. These two are absent where it could not be read. */
  text?: string;
  format?: Format;
  warnings: Warning[];
  metadata: Metadata;
}

export interface Extracted {
  /** With that of the parts. */
  text: string;
  format: Format;
  engine: Engine;
  /** Where there are any, words may be missing from the text. */
  warnings: Warning[];
  metadata: Metadata;
  parts: ExtractedPart[];
  /** With `to: 'json'`: what `text` spells out. */
  document?: JsonDocument;
  /** With `to: 'chunks'`: the lines of `text`. */
  chunks?: Chunk[];
}

/** Reads one document, given by its path or its bytes, in a child process. Rejects with a `ConversionError`. */
export function extract(
  source: Source,
  options: ExtractOptions & { to: 'json' },
): Promise<Extracted & { document: JsonDocument }>;
export function extract(
  source: Source,
  options: ExtractOptions & { to: 'chunks' },
): Promise<Extracted & { chunks: Chunk[] }>;
export function extract(source: Source, options?: ExtractOptions): Promise<Extracted>;
export async function extract(source: Source, options: ExtractOptions = {}): Promise<Extracted> {
  requireChoice('to', options.to, textForms);
  const writer = options.to ?? 'text';
  const summaries = {
    writer: writer === 'chunks' ? 'markdown' : writer,
    parts: 'content',
    ofPartsOnly: true,
  } as const;
  const task: Task = { ...inputOf(source), options: checkedOptions(options), writer, summaries };
  try {
    const result = await sharedPool.run(task, { signal: options.signal, urgent: true });
    const { output, format, engine, warnings, metadata } = result;
    const text = output.toString();
    return { text, format, engine, warnings, metadata, parts: partsOf(result), ...parsed(text, writer) };
  } catch (error) {
    throw withFileName(error, task.name);
  }
}

function parsed(text: string, form: ExtractOptions['to']): Pick<Extracted, 'document' | 'chunks'> {
  if (form === 'json') return { document: JSON.parse(text) as JsonDocument };
  if (form !== 'chunks') return {};
  const lines = text.split('\n').filter((line) => line !== '');
  return { chunks: lines.map((line) => JSON.parse(line) as Chunk) };
}

function partsOf({ summaries = [], warnings }: TaskResult): ExtractedPart[] {
  return summaries.map(({ part: name = '', mediaType, content, format, metadata }) => {
    return {
      name,
      mediaType,
      text: content,
      format,
      metadata,
      warnings: warnings.filter(({ part }) => part === name),
    };
  });
}

function inputOf(source: Source): Pick<Task, 'source' | 'name'> {
  if (source instanceof Uint8Array) {
    if (source.length > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
    return { source: { bytes: source } };
  }
  const name = source instanceof URL ? fileURLToPath(source) : source;
  // The child keeps the working directory that the program had when it started.
  return { source: { path: resolve(name) }, name };
}
