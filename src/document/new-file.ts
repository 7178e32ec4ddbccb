// What `-o` or `--report` names is never overwritten.
import { createWriteStream, existsSync, writeFileSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { ConversionError, systemCodeOf } from './errors.js';
import { writeFailure } from './file-errors.js';

export function requireNewFile(path: string): void {
  if (existsSync(path)) throw existsAlready(path);
}

export function writeNewFile(path: string, content: Buffer | string): void {
  try {
    writeFileSync(path, content, { flag: 'wx' });
  } catch (error) {
    throw failureOf(path, error);
  }
}

export async function streamToNewFile(path: string, content: Readable): Promise<void> {
  try {
    await pipeline(content, createWriteStream(path, { flags: 'wx' }));
  } catch (error) {
    throw failureOf(path, error);
  }
}

function failureOf(path: string, error: unknown): Error {
  return systemCodeOf(error) === 'EEXIST' ? existsAlready(path) : writeFailure(path, error);
}

function existsAlready(path: string): ConversionError {
  return new ConversionError('output_exists', `${path} exists already. Remove it, or name another file.`);
}
