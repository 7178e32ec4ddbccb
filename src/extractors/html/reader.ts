import { corrupt, partial } from '../../document/errors.js';
import { metadataOf } from '../../document/metadata.js';
import { documentOf, type Metadata } from '../../document/model.js';
import type { Extraction, Reading } from '../extractor.js';
import { childOf, textOf } from '../markup/xml-tree.js';
import { decodeFile } from '../markup/plain-text.js';
import { isStatedAs, statedCharset } from '../../document/stated.js';
import { descendantsOf, parseHtml, type HtmlTree } from './tree.js';
import { Walker } from './walker.js';

/** Word puts long lists of styles before its `meta` elements, so more is searched than a browser would. */
const declarationBytes = 64 * 1024;
const ownCharset = /<(?:meta|\?xml)\b[^<>]{0,200}?(?:charset|encoding)\s?=\s?["']?([\w.:-]+)/i;

/** The standard's own, then those of Dublin Core and Open Graph. */
const authorNames = ['author', 'dc.creator', 'dcterms.creator', 'article:author'];

export function readHtml(bytes: Buffer, reading: Reading): Extraction {
  const declared = ownCharset.exec(bytes.toString('latin1', 0, declarationBytes))?.[1];
  const { text: source, charset, warnings } = decodeFile(bytes, statedCharset(reading), declared);
  const start = source.slice(0, declarationBytes);
  const tree = parseHtml(source);
  const document = documentOf({ metadata: { ...metadataOfTree(tree), charset } });
  // The hidden rows and columns of a sheet are read, as in any other workbook.
  const isSheet = isStatedAs('xls', reading) || /content="?Excel\.Sheet/i.test(start);
  document.body = new Walker(tree.root, document, { ...reading, hidden: reading.hidden || isSheet }).body();

  // The end tags are optional, but a word processor always writes them.
  const isFromWord = /<meta name="?ProgId/i.test(start);
  const isCutShort = tree.isCutShort || (isFromWord && !/<\/(?:body|html)>/i.test(source));
  if (isCutShort && document.body.length === 0) throw corrupt('it ends before its text begins');
  if (isCutShort) warnings.push(partial('the file is cut short'));
  return { document, warnings, engine: 'native' };
}

function metadataOfTree({ root, wordProperties }: HtmlTree): Metadata {
  const named = new Map(
    descendantsOf(root, 'meta').map(({ attributes }) => [
      (attributes.get('name') ?? attributes.get('property') ?? attributes.get('http-equiv'))?.toLowerCase(),
      attributes.get('content'),
    ]),
  );
  const property = (name: string): string => textOf(childOf(wordProperties, `o:${name}`));
  const page = descendantsOf(root, 'html')[0]?.attributes;
  return metadataOf({
    title: textOf(descendantsOf(root, 'title')[0]).replace(/\s+/g, ' '),
    author: authorNames.map((name) => named.get(name)).find(Boolean) ?? property('author'),
    subject: named.get('subject') ?? property('subject'),
    keywords: named.get('keywords') ?? property('keywords'),
    description: named.get('description') ?? property('description'),
    language: page?.get('lang') ?? page?.get('xml:lang') ?? named.get('content-language'),
    generator: named.get('generator'),
    lastAuthor: named.get('changedby') ?? property('lastauthor'),
    revision: property('revision'),
    created: named.get('created') ?? property('created'),
    modified: named.get('changed') ?? property('lastsaved'),
  });
}
