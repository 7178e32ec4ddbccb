import { toUtf8 } from '../markup/xml-characters.js';
import type { ZipArchive } from '../containers/zip.js';
import type { Input } from '../extractor.js';

export type OdfFormat = 'odt' | 'ods' | 'odp' | 'odg';

/** Documents, templates and master documents, of ODF and of OpenOffice.org 1. */
const mediaType = /application\/(?:x-)?vnd\.(?:oasis\.opendocument|sun\.xml)\.([a-z]+)/i;
/** By the word in the media type. Formulas and charts are met as objects in other files, and read as a short text. */
const formats = new Map<string, OdfFormat>([
  ['text', 'odt'],
  ['writer', 'odt'],
  ['formula', 'odt'],
  ['math', 'odt'],
  ['chart', 'odt'],
  ['spreadsheet', 'ods'],
  ['calc', 'ods'],
  ['presentation', 'odp'],
  ['impress', 'odp'],
  ['graphics', 'odg'],
  ['draw', 'odg'],
]);

const officeNamespace =
  /urn:oasis:names:tc:opendocument:xmlns:office:|http:\/\/openoffice\.org\/2000\/office/;
const flatRoot = /^(?:[\w.-]+:)?document(?:-content)?\s/;
const statedMediaType = /:mimetype\s*=\s*["']([^"']+)/;

/** The name and content of a first entry `mimetype` lie here (ODF 1.2 part 3, §3.3). */
const firstEntry = { start: 30, end: 100 };
/** Room for a licence comment and a root tag with all its namespaces. */
const headBytes = 16_384;

/** Each of the four extractors asks in turn. */
const answers = new WeakMap<Input, OdfFormat | undefined>();

/** A file that states no media type passes for a text, until the reader sees its body. */
export function odfFormatOf(input: Input): OdfFormat | undefined {
  if (!answers.has(input))
    answers.set(input, input.peekZip() ? packageFormatOf(input) : flatFormatOf(input.head));
  return answers.get(input);
}

function formatNamedIn(text: string): OdfFormat | undefined {
  return formats.get(mediaType.exec(text)?.[1]?.toLowerCase() ?? '');
}

function packageFormatOf(input: Input): OdfFormat | undefined {
  const first = input.head.toString('latin1', firstEntry.start, firstEntry.end);
  const stated = first.startsWith('mimetypeapplication/') ? formatNamedIn(first) : undefined;
  try {
    return stated ?? formatOfEntries(input.zip());
  } catch {
    // Past a limit or under a ZIP password, so that the content is unknown.
    return undefined;
  }
}

function formatOfEntries(zip: ZipArchive): OdfFormat | undefined {
  const stated = zip.read('mimetype')?.bytes.toString('latin1', 0, headBytes);
  if (stated?.includes('application/vnd.')) return formatNamedIn(stated);
  const content = zip.readLarge('content.xml')?.content;
  if (!content) return undefined;
  const [start = Buffer.alloc(0)] = Buffer.isBuffer(content) ? [content] : content;
  if (officeNamespace.test(headOf(start))) return 'odt';
  const manifest = zip.read('META-INF/manifest.xml');
  return manifest && formatNamedIn(headOf(manifest.bytes));
}

function flatFormatOf(bytes: Buffer): OdfFormat | undefined {
  if (!/^[\0\s\xef\xbb\xbf\xfe\xff]*(?:<|$)/.test(bytes.toString('latin1', 0, 16))) return undefined;
  const head = headOf(bytes);
  if (!officeNamespace.test(head)) return undefined;
  const tags = head.replace(/<!--[^]*?(?:-->|$)/g, '').split('<');
  const root = tags.slice(1).find((tag) => !/^[?!]/.test(tag)) ?? '';
  if (!flatRoot.test(root) || !officeNamespace.test(root)) return undefined;
  const stated = statedMediaType.exec(root)?.[1];
  return stated === undefined ? 'odt' : formatNamedIn(stated);
}

function headOf(bytes: Buffer): string {
  return toUtf8(bytes.subarray(0, headBytes)).toString('latin1');
}
