// What a job must know of the extractors without running one.
import type { Format } from '../document/formats.js';
import { extractors } from '../extractors/registry.js';

/** The formats that a folder is searched for. The others are read only under one of these formats' names. */
export const documentFormats: ReadonlySet<Format> = new Set(['odt', 'docx', 'doc', 'rtf', 'pdf']);

export const documentExtensions: ReadonlySet<string> = new Set(
  extractors.filter(({ format }) => documentFormats.has(format)).flatMap(({ extensions }) => extensions),
);

export const extractorVersions: ReadonlyMap<Format, number> = new Map(
  extractors.map(({ format, version }) => [format, version]),
);
