// The rows that convert the given folder, or a part of it.
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findProgram } from '../../dist/document/programs.js';
import {
  newFolder,
  peakMegabytesUntil,
  runFolderJob,
  start,
  startRedis,
  startServer,
  startWorker,
} from '../support/processes.js';
import { against } from './against.js';
import { copiesOf, namesIn } from './copies.js';
import { convertArguments, convertWithTextmill, peers } from './peers.js';
import { alternate, compareWithPeer, printRatio, printRow, quickPatience, secondsOf } from './rounds.js';

const roundCount = 5;
const largeRoundCount = 3;
const minWrittenShare = 0.6;
const longPdfPages = 30;
const pdfName = /\.pdf$/i;
const officeName = /\.(odt|docx?|rtf)$/i;

export async function longPdfsIn(folder) {
  const out = newFolder();
  await convertWithTextmill(folder, out);
  const pagesOf = (path) => (existsSync(path) ? readFileSync(path, 'utf8').split('\f').length : 0);
  return namesIn(folder, pdfName).filter((name) => pagesOf(join(out, `${name}.txt`)) >= longPdfPages);
}

const textsIn = (out) => readdirSync(out).filter((name) => name.endsWith('.txt'));

/** A tool that fails at once must not pass for quick. Any real folder has a few files that a tool refuses. */
async function secondsToConvert(files, name, convert) {
  const out = newFolder();
  const seconds = await secondsOf(() => convert(out));
  const written = textsIn(out).filter((text) => statSync(join(out, text)).size > 0).length;
  if (written < files.length * minWrittenShare)
    throw new Error(`${name} has written a text for only ${written} of ${files.length} files.`);
  rmSync(out, { recursive: true });
  return seconds;
}

function compareOn(work, files, measureOurs, peer, target, rounds = roundCount) {
  if (files.length === 0) return;
  if (!peer.isInstalled && !against.isQuick)
    return printRow(work, '', `No ${peer.name}: ${peer.remedy}`, '', '');
  const measure = () => secondsToConvert(files, peer.name, (out) => peer.convert(files, out));
  return compareWithPeer(
    `${work} (${files.length})`,
    rounds,
    measureOurs,
    { name: peer.name, measure },
    target,
  );
}

export function compare(work, { folder, files }, peer, target, rounds) {
  const measureOurs = (script) =>
    secondsToConvert(files, script, (out) => convertWithTextmill(folder, out, script));
  return compareOn(work, files, measureOurs, peer, target, rounds);
}

export async function longPdfs(folder) {
  const { mutool } = peers;
  const names = await longPdfsIn(folder);
  const count = against.isQuick ? 3 : 17;
  await compare(
    `Long PDFs, ${count} times over`,
    await copiesOf(folder, names, count),
    mutool,
    0.6,
    largeRoundCount,
  );
  await compare('Long PDFs', await copiesOf(folder, names), mutool, 1.2);
}

export async function officeFiles(folder) {
  const { anydoc } = peers;
  const names = namesIn(folder, officeName);
  const count = against.isQuick ? 2 : 5;
  await compare(
    `Office files, ${count} times over`,
    await copiesOf(folder, names, count),
    anydoc,
    0.85,
    largeRoundCount,
  );
  if (!against.isQuick) await compare('Office files', await copiesOf(folder, names), anydoc);
}

const bothPeers = {
  name: 'MuPDF and anydoc',
  isInstalled: peers.mutool.isInstalled && peers.anydoc.isInstalled,
  remedy: 'see the rows for PDFs and office files',
  convert: async (files, out) => {
    const pdfs = files.filter((file) => pdfName.test(file));
    const others = files.filter((file) => officeName.test(file));
    if (pdfs.length > 0) await peers.mutool.convert(pdfs, out);
    if (others.length > 0) await peers.anydoc.convert(others, out);
  },
};

/** OCR is on, and the run is stopped once so many texts are there, or ends with fewer. Infinity past `maxSeconds`. */
async function secondsUntilTexts(script, folder, count, maxSeconds) {
  const out = newFolder();
  const deadlineMs = performance.now() + maxSeconds * 1000;
  let child;
  const seconds = await secondsOf(async () => {
    child = start(process.execPath, [script, 'convert', folder, '--out', out]);
    while (child.exitCode === null && textsIn(out).length < count && performance.now() < deadlineMs)
      await sleep(25);
  });
  await child.stop();
  if (seconds >= maxSeconds) return Infinity;
  if (textsIn(out).length < count * minWrittenShare) throw new Error(`${script} has written too few texts.`);
  return seconds;
}

export async function mixedFolder(source) {
  const copies = await copiesOf(source, [...namesIn(source, pdfName), ...namesIn(source, officeName)]);
  await compare('PDFs and office files together', copies, bothPeers, 0.9);
  const { folder, files } = copies;
  let lastSeconds;
  const measureOurs = async (script) => {
    // A commit that reads scans before other documents may take minutes.
    const maxSeconds = against.isQuick && script === against.script ? quickPatience * lastSeconds : Infinity;
    lastSeconds = await secondsUntilTexts(script, folder, Math.ceil(files.length * 0.97), maxSeconds);
    return lastSeconds;
  };
  await compareOn(
    'The same with the default options, until 97% have their text',
    files,
    measureOurs,
    bothPeers,
    1.1,
  );
}

export async function againstOtherPeers(folder) {
  const copiesLike = (pattern) => copiesOf(folder, namesIn(folder, pattern));
  await compare('All PDFs', await copiesLike(pdfName), peers.pdftotext, undefined, largeRoundCount);
  await compare('DOC', await copiesLike(/\.doc$/i), peers.antiword);
  await compare('Office files', await copiesLike(officeName), peers.libreOffice, undefined, 1);
}

/** From the request to the finished job. The services are new and have no child yet. */
export async function jobSeconds(folder, hasRedis) {
  const redis = hasRedis ? await startRedis() : undefined;
  const places = ['--root', folder, '--out', newFolder(), ...(redis ? ['--redis', redis.url] : [])];
  const services = [await startServer([...places, ...(redis ? ['--workers', '0'] : [])])];
  if (redis) services.push(await startWorker(places), redis);
  const seconds = await secondsOf(() => runFolderJob(services[0], { ocr: 'off' }));
  for (const service of services) await service.stop();
  return seconds;
}

export async function throughBullMq(folder) {
  const work = 'The whole folder through BullMQ';
  if (!findProgram('redis-server'))
    return printRow(work, '', 'No Redis: apt-get install redis-server', '', '');
  const seconds = await alternate(roundCount, [
    () => jobSeconds(folder, true),
    () => jobSeconds(folder, false),
  ]);
  printRatio(work, seconds, 'embedded', 1.15);
}

export function peakMegabytesOf(folder) {
  const child = start(process.execPath, [...convertArguments(folder), '--workers', '2']);
  return peakMegabytesUntil(child.exited, child.pid);
}

export async function memory(folder) {
  const [megabytes] = await alternate(3, [() => peakMegabytesOf(folder)]);
  printMemory('Peak memory of all processes, two workers', megabytes);
}

export function printMemory(work, megabytes) {
  const verdict = `600 MB${megabytes > 600 ? ', missed' : ''}`;
  printRow(work, `${Math.round(megabytes)} MB`, '', '', verdict);
}
