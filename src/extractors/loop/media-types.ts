// The exact media type of a file, for those who ask for it. A format's templates and macro forms have their own.
import { extname } from 'node:path';
import { formats, type Format } from '../../document/formats.js';
import { Input } from '../containers/input.js';
import { foreignKindOf } from './foreign.js';
import { detect } from './registry.js';
import type { Stated } from '../../document/stated.js';

/** What is read as plain text, CSV, HTML or XML, and which only its name tells apart. */
const typesByExtension = new Map(
  Object.entries({
    '.md': 'text/markdown',
    '.tsv': 'text/tab-separated-values',
    '.json': 'application/json',
    '.css': 'text/css',
    '.js': 'text/javascript',
    '.ics': 'text/calendar',
    '.vcf': 'text/x-vcard',
    '.xhtml': 'application/xhtml+xml',
  }),
);

export function mediaTypeOf(file: Input | Buffer, stated: Stated, known?: Format): string {
  const input = Buffer.isBuffer(file) ? new Input(file) : file;
  if (input.size === 0) return 'application/octet-stream';
  const format = known ?? detect(input, stated)?.format;
  if (!format) return foreignKindOf(input, stated.name).mediaType;
  const { group, mediaType } = formats[format];
  if (format === 'xml' && /<svg[\s>]/.test(input.head.toString('latin1', 0, 1024))) return 'image/svg+xml';
  if (group === 'text') return typesByExtension.get(extname(stated.name ?? '').toLowerCase()) ?? mediaType;
  if (group === 'archives') return mediaType;
  if (input.peekStorage()?.has('encryptedpackage')) return 'application/x-tika-ooxml-protected';
  return typeInPackage(input) ?? mediaType;
}

function typeInPackage(input: Input): string | undefined {
  try {
    const zip = input.peekZip();
    const openDocument = zip?.read('mimetype')?.bytes.toString('latin1', 0, 100).trim();
    if (openDocument !== undefined)
      return /^application\/vnd\.[\w.-]+$/.test(openDocument) ? openDocument : undefined;
    const types = zip?.read('[Content_Types].xml')?.bytes.toString('latin1') ?? '';
    const main = /"(application\/vnd\.[\w.-]+)\.main\+xml"/.exec(types)?.[1];
    return main?.replace(/macroEnabled(?:Template)?$/, 'macroenabled.12');
  } catch {
    // The reader reports what is wrong with it.
    return undefined;
  }
}
