// Compares the two PDF engines on a folder: what the native engine declines and why, and which words
// pdf.js finds that it does not. Usage: npm run build && node bench/compare-engines.js FOLDER
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defaultReadOptions } from '../dist/document/options.js';
import { writeText } from '../dist/document/writers/text.js';
import { Input } from '../dist/extractors/containers/input.js';
import { readSource } from '../dist/extractors/loop/read.js';
import { detect } from '../dist/extractors/loop/registry.js';

const shownWordCount = 12;

async function readWith(engine, bytes) {
  const start = process.cpuUsage();
  const outcome = await readSource(bytes, { ...defaultReadOptions, ocr: 'off', engine }).then(
    ({ document, warnings }) => ({ text: writeText(document), warnings: warnings.map(({ code }) => code) }),
    (error) => ({ error }),
  );
  const { user, system } = process.cpuUsage(start);
  return { ...outcome, cpuMs: (user + system) / 1000 };
}

/** Chinese and Japanese have no spaces, so each of their characters counts as a word. */
function wordsOf(text) {
  return new Set(
    text.toLowerCase().match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{M}\p{N}]{3,}/gu),
  );
}

/** The words of `text` that a search in `other` would miss. */
function missingFrom(other, text) {
  const known = wordsOf(other);
  const lowerCase = other.toLowerCase();
  return [...wordsOf(text)].filter((word) => !known.has(word) && !lowerCase.includes(word));
}

function describeWords(label, words) {
  return `${words.length} ${label}: ${words.slice(0, shownWordCount).join(' ')}`;
}

async function compare(name, bytes, totals) {
  const native = await readWith('native', bytes);
  const pdfjs = await readWith('pdfjs', bytes);
  totals.files++;
  if (native.error) {
    const { cause, code, message } = native.error;
    const isDeclined = cause?.name === 'Declined';
    totals[isDeclined ? 'declined' : 'failed']++;
    const other = pdfjs.error ? `fails with ${pdfjs.error.code}` : 'reads it';
    const reason = isDeclined ? `declined, because ${cause.message}` : `${code}: ${message}`;
    console.log(`${name}\n  ${reason}\n  pdf.js ${other}`);
    return;
  }
  totals.native++;
  totals.nativeMs += native.cpuMs;
  totals.pdfjsMs += pdfjs.cpuMs;
  const lost = missingFrom(native.text, pdfjs.text ?? '');
  const gained = missingFrom(pdfjs.text ?? '', native.text);
  if (lost.length > 0) totals.losing++;
  if (gained.length > 0) totals.gaining++;
  console.log(`${name}: native${native.warnings.map((code) => `, ${code}`).join('')}`);
  if (pdfjs.error) console.log(`  pdf.js fails with ${pdfjs.error.code}`);
  if (lost.length > 0) console.log(`  ${describeWords('only from pdf.js', lost)}`);
  if (gained.length > 0) console.log(`  ${describeWords('only from native', gained)}`);
}

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('Usage: node bench/compare-engines.js FOLDER');
  process.exit(2);
}

const totals = {
  files: 0,
  native: 0,
  declined: 0,
  failed: 0,
  losing: 0,
  gaining: 0,
  nativeMs: 0,
  pdfjsMs: 0,
};
const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => join(entry.parentPath, entry.name));
for (const path of paths.sort()) {
  const bytes = readFileSync(path);
  if (detect(new Input(bytes))?.format === 'pdf') await compare(path, bytes, totals);
}

const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(1)} s`;
console.log(`
${totals.files} PDF files: native reads ${totals.native}, declines ${totals.declined}, and fails on ${totals.failed}.
Of those it reads, ${totals.losing} have words only from pdf.js, and ${totals.gaining} have words only from native.
Processor time for those, with layout: native ${seconds(totals.nativeMs)}, pdf.js ${seconds(totals.pdfjsMs)}.`);
