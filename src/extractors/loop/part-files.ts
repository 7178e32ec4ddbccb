// A part's own bytes, for someone who wants a copy of it.
import { chunksOf } from '../containers/byte-source.js';
import { Input } from '../containers/input.js';
import type { Content } from '../extractor.js';
import { counted, isBuilt, type Opening } from './opening.js';

export interface PartFile {
  chunks: Iterable<Buffer> | AsyncIterable<Buffer>;
  /** It has no bytes of its own, and comes as a mail that was written for it. */
  isBuilt: boolean;
}

export interface WantedPart {
  name: string;
  /** Rejects where the part, or a file on the way to it, cannot be unpacked. */
  open: () => Promise<PartFile>;
}

const chunkBytes = 1024 * 1024;

export async function fileOf(content: Content, opening: Opening): Promise<PartFile> {
  if (isBuilt(content)) return { chunks: [await content.asFile()], isBuilt: true };
  if (Symbol.asyncIterator in content) return { chunks: counted(content, opening), isBuilt: false };
  const input = content instanceof Input ? content : new Input(content);
  return { chunks: input.isStorage ? [input.bytes()] : chunksOf(input, chunkBytes), isBuilt: false };
}

/** The paths of the files that may hold these parts. */
export function waysTo(names: string[]): Set<string> {
  return new Set(
    names.flatMap((name) => Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index))),
  );
}
