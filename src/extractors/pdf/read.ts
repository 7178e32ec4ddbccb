import { corrupt, partial } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { documentOf, paragraphOf, type Block, type Mention, type Page } from '../../document/model.js';
import type { Extraction, Reading } from '../extractor.js';
import { pagesPhrase } from '../../document/pages-phrase.js';
import { Engines } from './engine-choice.js';
import type { Glyphs } from '../../layout/glyphs.js';
import { layOut, printedPageOf, type PrintedPage } from '../../layout/index.js';
import { readMetadata } from './metadata.js';
import { PdfScans } from './scans/index.js';
import type { PageFacts } from './source.js';

export async function readPdf(bytes: Buffer, reading: Reading): Promise<Extraction> {
  const engines = new Engines(bytes, reading);
  let scans: PdfScans | undefined;
  try {
    const { pageCount, info } = await engines.open();
    if (pageCount === 0) throw corrupt('it has no pages');
    scans = new PdfScans(bytes, pageCount, reading);
    const { pages, damagedPages, mentions } = await readPages(pageCount, engines, scans, !reading.isPlain);
    const warnings = scans.warnings();
    if (damagedPages.length > 0) {
      const hasText = pages.some((page) => page.blocks.length + page.comments.length > 0);
      if (!hasText && damagedPages.length === pageCount) throw corrupt('none of its pages can be read');
      warnings.unshift(partial(`the file is damaged on ${pagesPhrase(damagedPages)}`, damagedPages));
    }
    reading.attach(await engines.attachments());
    const metadata = readMetadata(info, pageCount);
    const document = documentOf({ metadata, body: pages, mentions, ocrLines: scans.lines });
    return { document, warnings, engine: engines.used };
  } finally {
    await scans?.close();
    await engines.close();
  }
}

async function readPages(
  pageCount: number,
  engines: Engines,
  scans: PdfScans,
  structure: boolean,
): Promise<{ pages: Page[]; damagedPages: number[]; mentions: Mention[] }> {
  const pages: Page[] = [];
  const printed = new Array<PrintedPage | undefined>(pageCount);
  const damagedPages: number[] = [];
  const mentions = new Map<string, Mention>();
  /** OCR runs beside this loop, and may add words to these. */
  const waiting = new Map<number, PageFacts>();
  const printedOf = (facts: PageFacts): PrintedPage =>
    printedPageOf(facts.glyphs, structure || !facts.links ? facts : { ...facts, links: undefined });
  let glyphCount = 0;
  let spent: Glyphs | undefined;
  for (let number = 1; number <= pageCount; number++) {
    const page: Page = { kind: 'page', number, blocks: [], comments: [] };
    pages.push(page);
    const facts = await engines.readPage(number, spent);
    if (!facts || facts.isPartial) damagedPages.push(number);
    if (!facts) continue;
    const { glyphs } = facts;
    // Pages may share their content, so a small file can stand for a huge text.
    glyphCount += glyphs.count;
    if (glyphCount > limits.maxTextBytes) throw tooLarge('maxTextBytes');
    page.comments = facts.notes.filter((note) => note.trim() !== '').map(noteBlocks);
    for (const mention of mentionsOf(facts)) mentions.set(`${mention.label} ${mention.value}`, mention);
    if (facts.paragraphs) {
      page.blocks = facts.paragraphs.map(paragraphOf);
      continue;
    }
    if (await scans.consider(number, facts, glyphs)) waiting.set(number, facts);
    else printed[number - 1] = printedOf(facts);
    spent = waiting.has(number) ? undefined : glyphs;
  }

  const withWords = new Set(await scans.finish());
  for (const [number, facts] of waiting)
    printed[number - 1] = printedOf(
      withWords.has(number) ? scans.addWords(number, facts, facts.glyphs) : facts,
    );
  const outline = structure ? await engines.readOutline() : [];
  for (const [index, blocks] of layOut(printed, { structure, outline }).entries()) {
    if (scans.ocrPages.has(index + 1)) for (const block of blocks) block.isFromOcr = true;
    if (blocks.length > 0) pages[index]!.blocks = blocks;
  }
  return { pages, damagedPages, mentions: [...mentions.values()] };
}

function mentionsOf({ authors, links = [] }: PageFacts): Mention[] {
  const addresses = links.filter(({ target }) => /^mailto:/i.test(target));
  return [
    ...authors.map((value): Mention => ({ label: 'comment author', value })),
    ...addresses.map(({ target }): Mention => ({ label: 'mailto', value: target })),
  ];
}

function noteBlocks(note: string): Block[] {
  return note.split(/[\r\n]+/).map(paragraphOf);
}
