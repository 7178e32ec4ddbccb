// One very long PDF.
import { join } from 'node:path';
import { pdf, writeDocument } from '../support/documents.js';
import { newFolder, run } from '../support/processes.js';
import { compare, longPdfsIn } from './converting.js';
import { peers } from './peers.js';

const pageCount = 2000;
/** So many files of 30 pages and more always have enough. */
const maxParts = 70;

/** Its pages are those of the folder's long PDFs, or made-up prose where the folder has none. */
async function writeLongPdf(source, folder) {
  const names = peers.mutool.isInstalled ? await longPdfsIn(source) : [];
  if (names.length === 0) return writeDocument(folder, 'long.pdf', pdf(pageCount));
  const parts = Array.from({ length: maxParts }, (_, index) => join(source, names[index % names.length]));
  const [joined, file] = [join(newFolder(), 'joined.pdf'), join(folder, 'long.pdf')];
  await run('mutool', ['merge', '-o', joined, ...parts]);
  await run('mutool', ['merge', '-o', file, joined, `1-${pageCount}`]);
  return file;
}

export async function oneLongPdf(source) {
  const folder = newFolder();
  const files = [await writeLongPdf(source, folder)];
  await compare('A PDF of 2,000 pages', { folder, files }, peers.mutool, 0.6);
}
