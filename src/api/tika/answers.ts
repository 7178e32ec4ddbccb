// What textmill has read, under Tika's names.
import type { ConversionError, ErrorCode } from '../../document/errors.js';
import { element, escapeMarkup } from '../../document/writers/markup.js';
import { cleanMetadata } from '../../document/writers/outline.js';
import type { TaskResult } from '../../workers/task.js';

/** Tika's values are strings, or lists of them. Keys that are `undefined` are left out of the JSON. */
export type TikaMetadata = Record<string, string | string[] | undefined>;

/** Clients tell failures apart by these names. */
const exceptionNames: Partial<Record<ErrorCode, string>> = {
  encrypted: 'org.apache.tika.exception.EncryptedDocumentException',
  corrupt: 'org.apache.tika.exception.TikaException',
  unsupported_format: 'org.apache.tika.exception.UnsupportedFormatException',
};

const namesInTika4 = {
  'X-TIKA:content': 'tk:content',
  'X-TIKA:Parsed-By': 'tk:parsed-by',
  'X-TIKA:EXCEPTION:container_exception': 'tk:exception:container-exception',
  resourceName: 'tk:resource-name',
};

export function metadataOf(result: TaskResult, name: string | undefined): TikaMetadata {
  const metadata = cleanMetadata(result.metadata);
  // The name says nothing of the text, and tika-python sends it as b'report.pdf'.
  const warnings = result.warnings.filter(({ code }) => code !== 'wrong_extension');
  return {
    'Content-Type': result.mediaType,
    'X-TIKA:Parsed-By': ['textmill', `textmill.${result.format}.${result.engine}`],
    'X-TIKA:EXCEPTION:warn':
      warnings.map(({ code, message }) => `${code}: ${message}`).join('\n') || undefined,
    resourceName: name,
    'dc:title': metadata.title,
    'dc:creator': metadata.author,
    'dc:subject': metadata.subject,
    'meta:keyword': metadata.keywords,
    'dcterms:created': metadata.created,
    'dcterms:modified': metadata.modified,
    'xmpTPg:NPages': metadata.pageCount?.toString(),
  };
}

/** None for a failure that is not the document's own, such as a time-out or a full disk. */
export function exceptionOf({ code, message }: ConversionError): string | undefined {
  const name = exceptionNames[code];
  return name && `${name}: ${message}`;
}

export function failureMetadata(
  exception: string,
  mediaType: string,
  name: string | undefined,
): TikaMetadata {
  return {
    'Content-Type': mediaType,
    'X-TIKA:Parsed-By': ['textmill'],
    'X-TIKA:EXCEPTION:container_exception': exception,
    resourceName: name,
  };
}

/** For routes that clients of both versions call: one that missed its key would take the text to be empty. */
export function withTika4Names(metadata: TikaMetadata): TikaMetadata {
  const renamed = Object.entries(namesInTika4).map(([oldName, newName]) => [newName, metadata[oldName]]);
  return { ...metadata, ...Object.fromEntries(renamed) };
}

export function xhtmlDocument(metadata: TikaMetadata, body: string): string {
  const tags = Object.entries(metadata).flatMap(([name, values = []]) => {
    return [values].flat().map((content) => element('meta', { name, content }));
  });
  const title = element('title', {}, escapeMarkup(String(metadata['dc:title'] ?? '')));
  const content = `${element('head', {}, tags.join('') + title)}\n${element('body', {}, body)}`;
  return `${element('html', { xmlns: 'http://www.w3.org/1999/xhtml' }, content)}\n`;
}
