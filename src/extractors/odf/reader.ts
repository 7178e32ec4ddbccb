import { corrupt, partial, unsupportedFormat } from '../../document/errors.js';
import { documentOf, paragraphOf, type Block, type TextDocument } from '../../document/model.js';
import type { Extraction, Input, Reading } from '../extractor.js';
import { TextBudget, type OdfFile } from './context.js';
import type { OdfFormat } from './detect.js';
import { OdfDocument } from './document.js';
import { openPackage, type OdfPackage } from './package/package.js';
import { hasText } from './text-content/blocks.js';
import { Mentions } from '../office/metadata/mentions.js';

/** A file with a fault in each of many objects gets one message of a readable length. */
const maxFaultsNamed = 5;

export async function readOdf(input: Input, statedFormat: OdfFormat, reading: Reading): Promise<Extraction> {
  const file: OdfFile = {
    reading,
    parts: input.peekZip() ? await openPackage(input.zip(), reading.passwords) : undefined,
    showsHidden: reading.hidden,
    isFromOpenOffice: false,
    budget: new TextBudget(),
    mentions: new Mentions(),
    faults: new Set(),
    objects: new Map(),
  };
  const source = new OdfDocument(file, '', 0, statedFormat);
  if (file.parts) {
    readPackage(source, file.parts, file.faults);
  } else {
    const damage = source.readXml(input.bytes());
    if (damage) file.faults.add(`its XML cannot be read in full (${damage})`);
  }

  if (source.isDatabase) throw unsupportedFormat('an OpenDocument database');
  const faults = [...file.faults].slice(0, maxFaultsNamed).join('; ');
  if (!source.hasBody) throw corrupt(faults || 'it has no body');
  const document = textDocumentOf(source, reading.hidden);
  document.mentions = file.mentions.all;
  if (source.isDamaged && !storiesOf(document).some(hasText)) throw corrupt(faults);
  return { document, warnings: faults ? [partial(faults)] : [], engine: 'native', format: source.format };
}

function readPackage(source: OdfDocument, parts: OdfPackage, faults: Set<string>): void {
  if (!parts.has('content.xml')) throw corrupt('its content.xml is missing');
  if (parts.recovered && !parts.has('styles.xml')) {
    faults.add('the file is cut off, and styles.xml with the headers and footers is missing');
  }
  source.readStoredPart('meta.xml');
  source.readStoredParts();
}

function textDocumentOf(source: OdfDocument, showsHidden: boolean): TextDocument {
  const { metadata, body, formula, format, masterPages } = source;
  if (format !== 'odt') {
    masterPages.withdrawUnused();
    return documentOf({
      metadata: format === 'ods' ? metadata : { ...metadata, pageCount: body.length },
      body,
    });
  }
  const pages = masterPages.useForText(source.usedMasterPages, showsHidden);
  masterPages.withdrawUnused();
  return {
    metadata,
    headers: pages.flatMap((page) => page.headers),
    body: formula === undefined ? body : [paragraphOf(formula)],
    comments: source.comments.concat(pages.flatMap((page) => page.comments)),
    footers: pages.flatMap((page) => page.footers),
  };
}

function storiesOf({ body, headers, comments, footers }: TextDocument): Block[][] {
  return [body.flatMap(contentOf), ...headers, ...comments, ...footers];
}

/** A sheet with rows counts as text itself. */
function contentOf(block: Block): Block[] {
  return block.kind === 'page' || (block.kind === 'sheet' && block.rows.length === 0)
    ? block.blocks
    : [block];
}
