// A book in EPUB 2 or 3: its chapters, in the order of the spine.
import { posix } from 'node:path';
import {
  ConversionError,
  corrupt,
  messageOf,
  partial,
  unsupportedEncryption,
  type Warning,
} from '../../document/errors.js';
import { metadataOf } from '../../document/metadata.js';
import { documentOf, type Metadata } from '../../document/model.js';
import { appendDocument } from '../../document/placing.js';
import { unescaped } from '../containers/mime-headers.js';
import type { ZipArchive } from '../containers/zip.js';
import type { Extraction, InnerFile, Reading } from '../extractor.js';
import { childOf, childrenOf, parseXml, textOf, type XmlElement } from '../markup/xml-tree.js';
import { Namespaces } from '../markup/xml.js';
import { fileOfPart } from '../containers/part-file.js';

interface Chapter {
  path: string;
  mediaType: string;
}

const namespaces = new Namespaces({
  '': [
    'urn:oasis:names:tc:opendocument:xmlns:container',
    'http://www.idpf.org/2007/opf',
    'http://openebook.org/namespaces/oeb-package/1.0/',
    'http://www.w3.org/2001/04/xmlenc#',
  ],
  dc: 'http://purl.org/dc/elements/1.1/',
});

export async function readEpub(zip: ZipArchive, reading: Reading): Promise<Extraction> {
  const path = packagePathOf(zip);
  const { root, damage } = xmlOf(zip, path);
  const chapters = chaptersOf(root, path);
  if (chapters.length === 0) throw corrupt('its list of chapters is missing');
  // Fonts are listed there too, when they are only obfuscated.
  const encrypted = encryptedPathsOf(zip);
  if (chapters.some((chapter) => encrypted.has(chapter.path))) throw unsupportedEncryption('DRM');

  const document = documentOf({ metadata: metadataOfBook(childOf(root, 'metadata')) });
  const warnings: Warning[] = damage ? [partial('its list of chapters is damaged')] : [];
  for (const chapter of chapters) {
    reading.onProgress();
    try {
      appendDocument(document, await reading.include(chapterFile(zip, chapter)));
    } catch (error) {
      if (error instanceof ConversionError && error.code === 'too_large') throw error;
      warnings.push({
        code: 'partial',
        message: `The chapter ${chapter.path} was not read. ${messageOf(error)}`,
      });
    }
  }
  return { document, warnings, engine: 'native' };
}

function xmlOf(zip: ZipArchive, path: string): ReturnType<typeof parseXml> {
  const part = zip.read(path);
  return part ? parseXml(part.bytes, namespaces) : {};
}

function packagePathOf(zip: ZipArchive): string {
  const { root } = xmlOf(zip, 'META-INF/container.xml');
  const stated = childOf(childOf(root, 'rootfiles'), 'rootfile')?.attributes.get('full-path') ?? '';
  return zip.has(stated) ? stated : (zip.names.find((name) => /\.opf$/i.test(name)) ?? '');
}

function chaptersOf(root: XmlElement | undefined, packagePath: string): Chapter[] {
  const items = new Map(
    childrenOf(childOf(root, 'manifest'), 'item').map(({ attributes }) => [attributes.get('id'), attributes]),
  );
  const ids = childrenOf(childOf(root, 'spine'), 'itemref').map(({ attributes }) => attributes.get('idref'));
  return [...new Set(ids)].map((id) => ({
    path: resolved(items.get(id)?.get('href') ?? id ?? '', packagePath),
    mediaType: items.get(id)?.get('media-type') ?? '',
  }));
}

function encryptedPathsOf(zip: ZipArchive): Set<string> {
  const { root } = xmlOf(zip, 'META-INF/encryption.xml');
  const references = childrenOf(root, 'EncryptedData').map((data) =>
    childOf(childOf(data, 'CipherData'), 'CipherReference'),
  );
  return new Set(references.map((reference) => resolved(reference?.attributes.get('URI') ?? '', '')));
}

function resolved(address: string, fromPath: string): string {
  const path = unescaped(address.replace(/#.*/, ''), '%').toString();
  return posix.resolve('/', posix.dirname(fromPath), path).slice(1);
}

function chapterFile(zip: ZipArchive, { path, mediaType }: Chapter): InnerFile {
  const file = fileAt(zip, path);
  // A page of a comic may be a bare picture.
  file.format = /html|oeb1-document/.test(mediaType) ? 'html' : undefined;
  file.linked = (address) => {
    const target = resolved(address, path);
    return zip.has(target) ? fileAt(zip, target) : undefined;
  };
  return file;
}

function fileAt(zip: ZipArchive, path: string): InnerFile {
  return fileOfPart(path, () => {
    const part = zip.read(path);
    if (!part) throw corrupt('the book lacks it');
    return part;
  });
}

function metadataOfBook(metadata: XmlElement | undefined): Metadata {
  const all = (name: string): string[] =>
    childrenOf(metadata, `dc:${name}`).map((each) => textOf(each).trim());
  const modified = childrenOf(metadata, 'meta').find(
    ({ attributes }) => attributes.get('property') === 'dcterms:modified',
  );
  return metadataOf({
    title: all('title')[0],
    author: all('creator').join('; '),
    keywords: all('subject').join(', '),
    description: all('description')[0],
    language: all('language')[0],
    created: all('date')[0],
    modified: textOf(modified),
  });
}
