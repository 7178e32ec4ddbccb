// Cuts one part, and some of its pages, out of a text of the mirror.
import { createReadStream } from 'node:fs';
import { text as textOf } from 'node:stream/consumers';
import { RequestError } from '../document/errors.js';
import { formats } from '../document/formats.js';
import type { Mirror } from '../mirror/mirror.js';
import { locationOfText } from '../mirror/text-location.js';

export interface Wanted {
  path: string;
  part?: string | null;
  firstPage?: number;
  lastPage?: number;
}

export interface Excerpt {
  /** Each page begins with a line such as `[page 3]`. */
  text: string;
  /** Null in formats that have no pages. */
  pageCount: number | null;
  /** All those of the source. */
  parts: string[];
}

/** Nothing where the source has no text. */
export async function excerptOf(mirror: Mirror, wanted: Wanted): Promise<Excerpt | undefined> {
  const entry = mirror.record.entries.get(wanted.path);
  const location = entry && locationOfText(mirror, entry);
  if (!entry?.format || !location) return undefined;

  const partStarts = mirror.details
    .read(entry)
    .landmarks.filter(({ part, sheet }) => part !== null && sheet === null);
  const starts = [{ part: null, offset: 0, hasPages: formats[entry.format].hasPages }, ...partStarts];
  const index = starts.findIndex(({ part }) => part === (wanted.part || null));
  const start = starts[index];
  if (!start)
    throw new RequestError(
      'not_found',
      `There is no part "${wanted.part}". Read the file to list its parts.`,
    );

  const end = starts[index + 1]?.offset ?? Infinity;
  const stored =
    end > start.offset ? await textOf(createReadStream(location, { start: start.offset, end: end - 1 })) : '';
  const lines = stored.replaceAll('\r\n', '\n');
  const text = start.part === null ? lines : lines.slice(lines.indexOf('\n') + 1);
  const parts = partStarts.map(({ part }) => part!);
  return start.hasPages ? { ...pagesOf(text, wanted), parts } : { text, pageCount: null, parts };
}

function pagesOf(text: string, { firstPage = 1, lastPage = Infinity }: Wanted): Omit<Excerpt, 'parts'> {
  const pages = text.split('\f');
  const chosen = pages.slice(firstPage - 1, lastPage);
  if (chosen.length === 0)
    throw new RequestError('bad_request', `The pages are 1 to ${pages.length}. Choose some of those.`);
  return {
    text: chosen.map((page, index) => `[page ${firstPage + index}]\n${page}`).join(''),
    pageCount: pages.length,
  };
}
