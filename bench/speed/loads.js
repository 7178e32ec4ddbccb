// The rows for a server under load: each load on a fresh server, beside a tenth of it.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeDocument } from '../support/documents.js';
import { newFolder, peakMegabytesUntil, postJson, startServer } from '../support/processes.js';
import { folderOfTinyFiles } from './everyday.js';
import { convertWithTextmill } from './peers.js';
import { printRatio, printRow, secondsOf } from './rounds.js';

const maxHealthMs = 1000;
const maxMegabytes = 300;

function folderWith(text) {
  const folder = newFolder();
  writeDocument(folder, 'a.txt', text);
  return folder;
}

function alikeNames(count) {
  const lettersOf = (number) => [...String(number)].map((digit) => 'abcdefghik'[digit]).join('');
  return Array.from({ length: count }, (_, number) => `Anna Ander${lettersOf(number)}`);
}

const oneName = () => folderWith('To Anna Anderb.\n');
const lines = (count) =>
  folderWith(Array.from({ length: count }, (_, row) => `${row}\tAda Quill\n`).join(''));
const oneLine = (count) => folderWith('Ada Quill, '.repeat(count));
const search = ['search', { q: ['Ada Quill'], limit: 1 }];
const names = (limit) => ['names', { names: ['Ada Quill'], limit }];

/** What is counted, the full count, the folder, and the requests that are sent at once. */
const cases = [
  ['files, 20 searches at once', 50_000, folderOfTinyFiles, () => Array(20).fill(search)],
  ['names that begin alike', 100_000, oneName, (count) => [['names', { names: alikeNames(count) }]]],
  ['patterns', 10_000, oneName, (count) => [['search', { q: alikeNames(count) }]]],
  ['hits on adjacent lines, a search for the first', 1_000_000, lines, () => [search]],
  ['hits of a name, the first listed', 1_000_000, lines, () => [names(1)]],
  ['hits of a name, all listed', 1_000_000, lines, () => [names()]],
  ['hits on one line, a search', 200_000, oneLine, () => [search]],
  ['hits of a name on one line', 200_000, oneLine, () => [names(1)]],
];

async function ask({ url }, [route, body]) {
  const response = await postJson(`${url}/v1/${route}`, body);
  if (!response.ok) throw new Error(await response.text());
  await response.body.pipeTo(new WritableStream());
}

async function slowestHealthMsUntil(ending, { url }) {
  let [slowest, hasEnded] = [0, false];
  void ending.catch(() => {}).then(() => (hasEnded = true));
  while (!hasEnded) {
    slowest = Math.max(slowest, 1000 * (await secondsOf(async () => (await fetch(`${url}/health`)).text())));
    await sleep(20);
  }
  return slowest;
}

async function measure(folder, requests) {
  await convertWithTextmill(folder, join(folder, 'txt'));
  const server = await startServer(['--root', folder, '--workers', '1']);
  const work = secondsOf(() => Promise.all(requests.map((request) => ask(server, request))));
  const [seconds, healthMs, megabytes] = await Promise.all([
    work,
    slowestHealthMsUntil(work, server),
    peakMegabytesUntil(work, server.pid),
  ]);
  await server.stop();
  return { seconds, healthMs, megabytes };
}

function printLimited(subject, [full, tenth], unit, limit) {
  const verdict = `${limit} ${unit}${full > limit ? ', missed' : ''}`;
  printRow(subject, `${Math.round(full)} ${unit}`, `a tenth ${Math.round(tenth)} ${unit}`, '', verdict);
}

export async function loads() {
  for (const [subject, fullCount, folderOf, requestsOf] of cases) {
    const results = [];
    for (const count of [fullCount, fullCount / 10])
      results.push(await measure(folderOf(count), requestsOf(count)));
    const both = (field) => results.map((result) => result[field]);
    printRatio(`${fullCount.toLocaleString('en-US')} ${subject}`, both('seconds'), 'a tenth', 12);
    printLimited('The slowest `/health` meanwhile', both('healthMs'), 'ms', maxHealthMs);
    printLimited('Peak memory, with ripgrep', both('megabytes'), 'MB', maxMegabytes);
  }
}
