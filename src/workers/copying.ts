// The child's side of `copyParts`.
import { createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import { posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ConversionError, corrupt, messageOf, systemCodeOf } from '../document/errors.js';
import { writeFailure } from '../document/file-errors.js';
import { formats } from '../document/formats.js';
import type { Input } from '../extractors/containers/input.js';
import { partFiles, type SourceOptions } from '../extractors/loop/read.js';
import type { PartFile } from '../extractors/loop/part-files.js';
import type { PartCopy, WantedCopy } from './part-copies.js';

export async function writeCopies(
  input: Input,
  options: SourceOptions,
  wanted: WantedCopy[],
): Promise<PartCopy[]> {
  const copies: PartCopy[] = wanted.map(({ part }) => ({ part, failure: missing(part) }));
  const indexes = new Map(wanted.map(({ part }, index) => [part, index]));
  for await (const { name, open } of partFiles(input, options, [...indexes.keys()])) {
    const index = indexes.get(name)!;
    const { outputPath } = wanted[index]!;
    try {
      copies[index] = await writeCopy(name, await open(), outputPath);
    } catch (error) {
      await rm(outputPath, { force: true }).catch(() => undefined);
      const { code, message } = failureOf(error);
      copies[index] = { part: name, failure: { code, message } };
    }
  }
  return copies;
}

async function writeCopy(part: string, { chunks, isBuilt }: PartFile, outputPath: string): Promise<PartCopy> {
  let start: string | undefined;
  async function* noted(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      start ??= chunk.toString('latin1', 0, 5);
      yield chunk;
    }
  }
  await pipeline(noted, createWriteStream(outputPath));
  const fileName = posix.basename(part);
  if (isBuilt)
    return { part, fileName: `${fileName.replace(/\.msg$/i, '')}.eml`, mediaType: formats.eml.mediaType };
  return {
    part,
    fileName,
    mediaType: start === '%PDF-' ? formats.pdf.mediaType : 'application/octet-stream',
  };
}

function failureOf(error: unknown): ConversionError {
  if (error instanceof ConversionError) return error;
  const isOfSystem = /^E[A-Z]+$/.test(systemCodeOf(error) ?? '');
  return isOfSystem ? writeFailure('The copy', error) : corrupt(messageOf(error), error);
}

function missing(part: string): NonNullable<PartCopy['failure']> {
  const message = `The file has no part "${part}". Name it as a hit does, and convert the file again if it has changed.`;
  return { code: 'unreadable', message, isMissing: true };
}
