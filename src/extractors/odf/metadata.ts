import { metadataOf } from '../../document/metadata.js';
import type { Metadata } from '../../document/model.js';
import { childOf, childrenOf, textOf, type XmlElement } from '../markup/xml-tree.js';
import { wholeNumber } from './context.js';

/** Takes `office:meta` (ODF 1.2 part 1, chapter 4). */
export function metadataFrom(meta: XmlElement): Metadata {
  const field = (name: string): string => textOf(childOf(meta, name)).trim();
  const keywords = childrenOf(childOf(meta, 'meta:keywords') ?? meta, 'meta:keyword');
  const metadata = metadataOf({
    title: field('dc:title'),
    // In ODF, dc:creator is whoever saved last.
    author: field('meta:initial-creator') || field('dc:creator'),
    lastAuthor: field('dc:creator'),
    subject: field('dc:subject'),
    keywords: keywords.map(textOf).join(', '),
    description: field('dc:description'),
    language: field('dc:language'),
    revision: field('meta:editing-cycles'),
    generator: field('meta:generator'),
    created: field('meta:creation-date'),
    modified: field('dc:date'),
  });
  const statedPageCount = wholeNumber(
    childOf(meta, 'meta:document-statistic')?.attributes.get('meta:page-count'),
  );
  if (statedPageCount) metadata.statedPageCount = statedPageCount;
  return metadata;
}
