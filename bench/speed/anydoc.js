// Converts the files named on standard input with anydoc, into the given folder.
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { toMarkdown } from '@firecrawl/anydoc';

const remaining = readFileSync(0, 'utf8').split('\0').entries();

async function convertRemaining() {
  for (const [index, file] of remaining) {
    const text = await toMarkdown(file).catch(() => undefined);
    if (text !== undefined) writeFileSync(join(process.argv[2], `${index}.txt`), text);
  }
}

// More than its threads run, so that each finds its next file waiting.
await Promise.all(Array.from({ length: availableParallelism() * 2 }, convertRemaining));
