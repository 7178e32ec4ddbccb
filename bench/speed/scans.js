// OCR: one long scan beside pdftoppm and tesseract, and the pictures that must be passed over.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { findProgram } from '../../dist/document/programs.js';
import { pdfOf, pdfPage, writeDocument } from '../support/documents.js';
import { newFolder, run, textmill } from '../support/processes.js';
import { scanPage } from '../support/scans.js';
import { copiesOf, namesIn } from './copies.js';
import { alternate, compareWithPeer, printRatio, printRow, secondsOf, timed } from './rounds.js';

const pageCounts = { converted: 20, printed: 8 };
const linesOnPage = 40;
const photographCount = 200;
const ticksInSecond = 100;

function convert(folder, { out = newFolder(), env, flags = [] } = {}) {
  return run(process.execPath, [textmill, 'convert', folder, '--out', out, ...flags], {
    env,
    okCodes: [0, 1],
  });
}

/** Of the processes that have ended, with their own children. */
function childCpuSeconds() {
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  return (Number(fields[13]) + Number(fields[14])) / ticksInSecond;
}

async function measured(work) {
  const before = childCpuSeconds();
  const seconds = await secondsOf(work);
  return { seconds, cpuSeconds: childCpuSeconds() - before };
}

/** A PDF of grey JPEG pages, each fed a little askew. */
async function scanOf(pages, dotsInInch) {
  const printed = pdfOf(pages);
  const [width, height] = [8.5 * dotsInInch, 11 * dotsInInch];
  const images = [];
  for (let page = 1; page <= pages.length; page++) {
    const askew = (await scanPage(printed, page, dotsInInch)).rotate(0.3, { background: 'white' });
    const sheet = askew.extract({ left: 0, top: 0, width, height }).blur(0.6);
    const entries = `/Width ${width} /Height ${height} /ColorSpace /DeviceGray /BitsPerComponent 8`;
    images.push({ entries: `${entries} /Filter /DCTDecode`, data: await sheet.jpeg().toBuffer() });
  }
  return pdfOf(
    images.map((_, index) => `612 0 0 792 0 0 cm /I${index} Do`),
    images,
  );
}

function popplerAndTesseract(file, pageCount, out) {
  const script =
    'pdftoppm -r 300 -gray -f "$2" -l "$2" -singlefile "$0" "$1/$2" && tesseract "$1/$2.pgm" "$1/$2"';
  const input = Array.from({ length: pageCount }, (_, index) => index + 1).join('\n');
  const args = ['-P', `${availableParallelism()}`, '-n', '1', 'sh', '-c', script, file, out];
  return run('xargs', args, { input, env: { ...process.env, OMP_THREAD_LIMIT: '1' } });
}

function wordsIn(folder) {
  const names = readdirSync(folder).filter((name) => name.endsWith('.txt'));
  return names.flatMap((name) => readFileSync(join(folder, name), 'utf8').match(/\S+/g) ?? []);
}

/** How many of the expected words were found, each as often as it is expected. */
function foundCount(expected, found) {
  const counts = new Map();
  for (const word of found) counts.set(word, (counts.get(word) ?? 0) + 1);
  return expected.filter((word) => counts.set(word, (counts.get(word) ?? 0) - 1).get(word) >= 0).length;
}

const peerName = 'pdftoppm and tesseract';

function pagesOf(count) {
  return Array.from({ length: count }, (_, page) => pdfPage(page, linesOnPage, 10));
}

function lacksPeer(work) {
  if (findProgram('pdftoppm') && findProgram('tesseract')) return false;
  printRow(work, '', 'No peer: apt-get install poppler-utils tesseract-ocr', '', '');
  return true;
}

export async function catOfScan() {
  const pageCount = pageCounts.printed;
  const work = `\`cat\` of one scan of ${pageCount} pages`;
  if (lacksPeer(work)) return;
  const file = writeDocument(newFolder(), 'scan.pdf', await scanOf(pagesOf(pageCount), 300));
  const ours = (script) => secondsOf(() => run(process.execPath, [script, 'cat', file]));
  const peer = { name: peerName, measure: timed(() => popplerAndTesseract(file, pageCount, newFolder())) };
  await compareWithPeer(work, 1, ours, peer, 1);
}

export async function longScan() {
  if (lacksPeer('One scan')) return;
  const pageCount = pageCounts.converted;
  const pages = pagesOf(pageCount);
  const expected = pages.flatMap((page) =>
    [...page.matchAll(/\((.*?)\)/g)].flatMap(([, text]) => text.split(' ')),
  );
  const folder = newFolder();
  writeDocument(folder, 'scan.pdf', await scanOf(pages, 300));

  const read = async (work) => {
    const out = newFolder();
    return { ...(await measured(() => work(out))), words: foundCount(expected, wordsIn(out)) };
  };
  const peer = await read((out) => popplerAndTesseract(join(folder, 'scan.pdf'), pageCount, out));
  for (const [engine, env, target] of [
    ["the system's tesseract", process.env, 0.9],
    ['the shipped engine', { ...process.env, PATH: '' }],
  ]) {
    const ours = await read((out) => convert(folder, { out, env }));
    printRatio(`One scan of ${pageCount} pages, ${engine}`, [ours.seconds, peer.seconds], peerName, target);
    printRatio('The same, CPU time', [ours.cpuSeconds, peer.cpuSeconds], peerName);
    printRow(`The same, right words of ${expected.length}`, ours.words, `${peerName} ${peer.words}`, '', '');
  }
}

/** Twelve megapixels of coloured shapes under a grain, which pack to about as much as a phone's picture. */
async function photograph() {
  const noise = (width, height, sigma) =>
    sharp({ create: { width, height, channels: 3, noise: { type: 'gaussian', mean: 128, sigma } } }).png({
      compressionLevel: 0,
    });
  const shapes = sharp(await noise(200, 150, 50).toBuffer()).resize(4000, 3000);
  const grain = { input: await noise(4000, 3000, 8).toBuffer(), blend: 'overlay' };
  return shapes.composite([grain]).jpeg({ quality: 90 }).toBuffer();
}

export async function photographs() {
  const folder = newFolder();
  const picture = await photograph();
  // Bytes after the end make each file another.
  for (let index = 0; index < photographCount; index++)
    writeDocument(folder, `${index}.jpg`, Buffer.concat([picture, Buffer.from(`${index}`)]));
  const { cpuSeconds } = await measured(() => convert(folder));
  printRow(
    `${photographCount} photographs of 12 megapixels, CPU time`,
    `${cpuSeconds.toFixed(1)} s`,
    '',
    '',
    '30 s',
  );

  const huge = Buffer.from(await sharp(picture).resize(400).png().toBuffer());
  for (const offset of [16, 20]) huge.writeUInt32BE(100_000, offset);
  const file = writeDocument(newFolder(), 'huge.png', huge);
  const refusal = await secondsOf(() => run(process.execPath, [textmill, 'cat', file], { okCodes: [1] }));
  printRow('Refusing a picture of 100,000 pixels a side', `${Math.round(refusal * 1000)} ms`, '', '', '');
}

/** Of the files that are read whole with OCR off, and so hold no scan. */
async function namesWithoutGaps(folder) {
  const out = newFolder();
  await convert(folder, { out, flags: ['--ocr', 'off'] });
  const { stdout } = spawnSync(process.execPath, [textmill, 'status', folder, '--out', out, '--json']);
  const withGaps = new Set(JSON.parse(stdout).gaps.map(({ path }) => path));
  return namesIn(folder, /\.(pdf|odt|docx?|rtf)$/i).filter((name) => !withGaps.has(name));
}

/** The target holds for a folder that has no scans. */
export async function costOfOcr(given) {
  const { folder, files } = await copiesOf(given, await namesWithoutGaps(given));
  const seconds = await alternate(5, [
    timed(() => convert(folder)),
    timed(() => convert(folder, { flags: ['--ocr', 'off'] })),
  ]);
  printRatio(`Files without scans, with OCR on (${files.length})`, seconds, '`--ocr off`', 1.05);
}
