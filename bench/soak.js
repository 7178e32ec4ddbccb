// Converts 20,000 documents while 32 clients upload and processes are killed at random, on each back end.
// Usage, on Linux with redis-server: npm run build && node bench/soak.js
import { randomInt } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from './soak/client.js';
import { deployEmbedded, deployOnRedis } from './soak/sites.js';
import { median } from './speed/rounds.js';
import { docx, odt, pdf, rtf, writeDocument } from './support/documents.js';
import { convertWithTextmill } from './speed/peers.js';
import { newFolder, ownMegabytes } from './support/processes.js';

const documentCount = 20_000;
const clientCount = 32;
const allowedGrowth = 1.2;

/** A hundred different documents, each with the text that an undisturbed run gives. */
async function makeSamples() {
  const [folder, out] = [newFolder(), newFolder()];
  const samples = [];
  for (let size = 1; size <= 25; size++) {
    const shape = { paragraphs: size * 4, rows: size, items: size };
    const files = {
      odt: await odt(shape),
      docx: await docx(shape),
      rtf: rtf(shape),
      pdf: pdf(1 + (size % 5)),
    };
    for (const [format, bytes] of Object.entries(files)) samples.push({ name: `${size}.${format}`, bytes });
  }
  for (const { name, bytes } of samples) writeDocument(folder, name, bytes);
  await convertWithTextmill(folder, out);
  return samples.map((sample) => ({
    ...sample,
    text: readFileSync(join(out, `${sample.name}.txt`), 'utf8'),
  }));
}

async function killAtRandom(site, isOver) {
  const kills = {};
  while (!isOver()) {
    await sleep(randomInt(500, 4000));
    const victim = await site.killOne();
    kills[victim] = (kills[victim] ?? 0) + 1;
  }
  return kills;
}

/** Gives the finished job, and the memory of the lasting processes around the first tenth and in the last. */
async function followFolderJob(site, client) {
  const { id } = await client.submit(JSON.stringify({ folder: '.' }), { 'content-type': 'application/json' });
  const memory = { early: [], late: [] };
  for (;;) {
    const job = await client.json(`/v1/jobs/${id}`);
    const share = job.counts.converted / documentCount;
    const megabytes = site.lasting.reduce((sum, { pid }) => sum + ownMegabytes(pid), 0);
    if (share >= 0.1 && share < 0.15) memory.early.push(megabytes);
    if (share >= 0.95) memory.late.push(megabytes);
    if (job.finishedAt) return { job, early: median(memory.early), late: median(memory.late) };
    await sleep(100);
  }
}

function textAt(path) {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

async function soak(name, deploy, root, expected, samples) {
  const out = newFolder();
  const site = await deploy(['--root', root, '--out', out]);
  const tally = { uploads: 0, refusals: 0, faults: [] };
  const startMs = Date.now();
  let isOver = false;
  const uploading = Array.from({ length: clientCount }, () =>
    new Client(site.urls, tally).upload(samples, () => isOver),
  );
  const killing = killAtRandom(site, () => isOver);
  const { job, early, late } = await followFolderJob(site, new Client(site.urls, tally));
  isOver = true;
  const [kills] = await Promise.all([killing, ...uploading]);
  await site.stop();

  const { faults } = tally;
  const wrong = [...expected].filter(([path, text]) => textAt(join(out, `${path}.txt`)) !== text);
  const leftovers = readdirSync(join(out, '.textmill', 'tmp'));
  if (job.counts.converted !== documentCount) faults.push(`The job counts ${JSON.stringify(job.counts)}.`);
  if (wrong.length > 0) faults.push(`${wrong.length} texts are missing or wrong.`);
  if (leftovers.length > 0) faults.push(`Temporary files are left: ${leftovers.join(', ')}.`);
  if (!(late <= early * allowedGrowth)) faults.push('Memory has grown by more than 20%.');

  console.log(`${name}: ${job.counts.converted} documents and ${tally.uploads} uploads in ${Math.round((Date.now() - startMs) / 1000)} s
  killed: ${JSON.stringify(kills)}; answered with 503: ${tally.refusals}
  memory of the processes never killed: ${Math.round(early)} MB after the first tenth, ${Math.round(late)} MB at the end
  ${faults.length === 0 ? 'Nothing was lost.' : faults.slice(0, 20).join('\n  ')}`);
  if (faults.length > 0) process.exitCode = 1;
}

const samples = await makeSamples();
const root = newFolder();
const expected = new Map();
for (let number = 0; number < documentCount; number++) {
  const { name, bytes, text } = samples[number % samples.length];
  const path = `${Math.floor(number / samples.length)}/${name}`;
  writeDocument(root, path, bytes);
  expected.set(path, text);
}
await soak('Embedded', deployEmbedded, root, expected, samples);
await soak('BullMQ', deployOnRedis, root, expected, samples);
