// The work of one task, inside a child.
import { closeSync, fstatSync, openSync, readFileSync, readSync, writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { ConversionError, unsupportedFormat, type Warning } from '../document/errors.js';
import { readFailure, writeFailure } from '../document/file-errors.js';
import { fingerprintOf } from '../document/fingerprint.js';
import { limits, tooLarge } from '../document/limits.js';
import { readOptionsOf } from '../document/options.js';
import { write } from '../document/writers/index.js';
import { detect, extract } from '../extractors/extract.js';
import type { Extractor } from '../extractors/extractor.js';
import { documentFormats } from './readers.js';
import type { Task, TaskResult } from './task.js';

const headBytes = 8192;
/** ZIP and OLE files say what they hold anywhere in the file, so their start decides nothing. */
const containerSignatures = ['PK\x03\x04', '\xd0\xcf\x11\xe0'];

export async function perform(task: Task, onOcrPage: () => void): Promise<TaskResult> {
  const bytes = 'bytes' in task.source ? Buffer.from(task.source.bytes) : readSource(task.source.path, task);
  if (task.documentsOnly) requireDocument(bytes);
  if (task.detectOnly) return detection(bytes);

  const extraction = await extract(bytes, { ...readOptionsOf(task.options), onOcrPage });
  const { document, engine, extractor } = extraction;
  const { format, mediaType } = extractor;
  const warnings = [...extraction.warnings, ...extensionWarnings(task.name, extractor)];
  const output = await write(task.writer, { document, format, engine, warnings }, task.options);
  if (Buffer.byteLength(output) > limits.maxTextBytes) throw tooLarge('maxTextBytes');

  const result = { format, mediaType, engine, warnings, metadata: document.metadata };
  if (task.outputPath === undefined) return { ...result, output, fingerprint: '' };
  try {
    writeFileSync(task.outputPath, output);
  } catch (error) {
    throw writeFailure('The text', error);
  }
  return { ...result, output: Buffer.alloc(0), fingerprint: fingerprintOf(output) };
}

function detection(bytes: Buffer): TaskResult {
  const extractor = bytes.length > 0 ? detect(bytes) : undefined;
  if (!extractor) throw unsupportedFormat('not a document');
  const { format, mediaType } = extractor;
  return {
    format,
    mediaType,
    engine: 'native',
    warnings: [],
    metadata: {},
    output: Buffer.alloc(0),
    fingerprint: '',
  };
}

function readSource(path: string | Buffer, task: Task): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    if (task.documentsOnly) requirePromisingStart(descriptor);
    if (fstatSync(descriptor).size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
    return readFileSync(descriptor);
  } catch (error) {
    throw error instanceof ConversionError ? error : readFailure('The file', error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Spares reading all of a film or a disk image that has no extension. */
function requirePromisingStart(descriptor: number): void {
  const buffer = Buffer.alloc(headBytes);
  const head = buffer.subarray(0, readSync(descriptor, buffer, 0, headBytes, 0));
  if (!containerSignatures.includes(head.toString('latin1', 0, 4))) requireDocument(head);
}

function requireDocument(bytes: Buffer): void {
  const format = detect(bytes)?.format;
  if (!format || !documentFormats.has(format)) throw unsupportedFormat('not a document');
}

function extensionWarnings(name: string | undefined, extractor: Extractor): Warning[] {
  const extension = extname(name ?? '').toLowerCase();
  if (extension === '' || extractor.extensions.includes(extension)) return [];
  const message = `The name ends in ${extension}, but the file is ${extractor.format.toUpperCase()} and was read as that.`;
  return [{ code: 'wrong_extension', message }];
}
