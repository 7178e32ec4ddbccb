// The rows that hold ten times the work against the work itself.
import { docx, odt, pdf, pdfOf, pdfPage, rtf, writeDocument } from '../support/documents.js';
import { newFolder, run } from '../support/processes.js';
import { jobSeconds, peakMegabytesOf } from './converting.js';
import { folderOfTinyFiles } from './everyday.js';
import { convertArguments } from './peers.js';
import { alternate, printRatio, printRow, timed } from './rounds.js';

/** A page grows in both directions, at 7 glyphs a word. */
function densePage(glyphCount) {
  const lineCount = Math.round(Math.sqrt((glyphCount / 7) * 4));
  return pdfOf([pdfPage(0, lineCount, Math.round(lineCount / 4))]);
}

const growing = [
  ['pages of a PDF', 500, 'pdf', pdf],
  ['glyphs on a page', 300_000, 'pdf', densePage],
  ...Object.entries({ odt, docx, rtf }).flatMap(([format, make]) => [
    [`rows, ${format.toUpperCase()}`, 20_000, format, (rows) => make({ rows })],
    [`list items, ${format.toUpperCase()}`, 30_000, format, (items) => make({ items })],
  ]),
];

async function compareSizes(subject, count, small, large) {
  const conversions = [large, small].map((folder) =>
    timed(() => run(process.execPath, convertArguments(folder))),
  );
  printRatio(
    `${(count * 10).toLocaleString('en-US')} ${subject}`,
    await alternate(3, conversions),
    'a tenth',
    12,
  );
}

async function folderWith(name, content) {
  const folder = newFolder();
  writeDocument(folder, name, await content);
  return folder;
}

export async function growth() {
  for (const [subject, count, format, make] of growing) {
    const small = await folderWith(`small.${format}`, make(count));
    await compareSizes(subject, count, small, await folderWith(`large.${format}`, make(count * 10)));
  }
}

export async function manyFiles() {
  const [small, large] = [folderOfTinyFiles(2000), folderOfTinyFiles(20_000)];
  await compareSizes('tiny files', 2000, small, large);
  const [more, fewer] = [await peakMegabytesOf(large), await peakMegabytesOf(small)];
  printRow(
    'Their peak memory',
    `${Math.round(more)} MB`,
    `a tenth ${Math.round(fewer)} MB`,
    (more / fewer).toFixed(2),
    '',
  );
  const seconds = await alternate(3, [() => jobSeconds(large, true), () => jobSeconds(large, false)]);
  printRatio('The same files through BullMQ', seconds, 'embedded');
}
