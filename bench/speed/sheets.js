// Spreadsheets and slides: many of them beside anydoc, and one very long workbook.
import { join } from 'node:path';
import { newFolder } from '../support/processes.js';
import { writeXlsx } from '../support/workbooks.js';
import { compare, peakMegabytesOf, printMemory } from './converting.js';
import { copiesOf, namesIn } from './copies.js';
import { convertWithTextmill, peers } from './peers.js';
import { alternate, printRatio, timed } from './rounds.js';

const sheetsAndSlides = /\.(xlsx?|ods|pptx?|odp)$/i;
const roundCount = 3;

async function folderOfWorkbooks(rowCounts) {
  const folder = newFolder();
  for (const [index, rowCount] of rowCounts.entries())
    await writeXlsx(join(folder, `${index}.xlsx`), rowCount);
  return folder;
}

/** A folder without any is replaced by workbooks of 10 to 1,000 rows. */
export async function manySheets(given) {
  const rowCounts = Array.from({ length: 100 }, (_, index) => 10 * (index + 1));
  const folder = namesIn(given, sheetsAndSlides).length > 0 ? given : await folderOfWorkbooks(rowCounts);
  const copies = await copiesOf(folder, namesIn(folder, sheetsAndSlides), 10);
  await compare('Spreadsheets and slides, 10 times over', copies, peers.anydoc, 1, roundCount);
}

export async function longSheet() {
  const million = await folderOfWorkbooks([1_000_000]);
  const tenth = await folderOfWorkbooks([100_000]);
  const seconds = await alternate(
    roundCount,
    [million, tenth].map((folder) => timed(() => convertWithTextmill(folder))),
  );
  printRatio('A workbook of a million rows and ten columns', seconds, 'a tenth of it', 12);
  printMemory('Peak memory of all processes for that workbook', await peakMegabytesOf(million));
}
