// Scores the texts of a mirror against a folder's expectations.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { judge } from './score/marks.js';

const usage = `Usage: node bench/score.js SET MIRROR [--show FILE] [--worst N] [--gaps FILE] [--json]

SET is a folder with .jsonl or .jsonl.gz files, such as test/fixtures/cases. Each line names a "file", whose
text is MIRROR/FILE.txt. The line has either
  "words" that must be there, "allowed" counts of words, and perhaps "phrases" of five words, or
  the whole "text", or lists of strings that must stand "once", "never" or "in_order", and perhaps "gap".

The table has a row for each first folder of the files, in percent:
  read       files that gave any word
  found      expected words that are there
  whole      files with at least 99% of their words
  clean      words that are allowed as many times as they were written
  order      phrases that are there
  greppable  phrases that stand on one line
  right      files that give the text or the strings that they must
  tidy       files in NFC with no control characters, soft hyphens or ligatures

  --show FILE  all that one file lacks, and has too much
  --worst N    how many of the worst files to list; 15 by default
  --gaps FILE  also check "gap" against what "textmill status --json" printed
  --json       only the table, as JSON`;

const maxNoteLength = 240;

function fail(message) {
  console.error(message);
  process.exit(2);
}

function expectationsIn(folder) {
  const names = readdirSync(folder).filter((name) => /\.jsonl(\.gz)?$/.test(name));
  return names.flatMap((name) => {
    const bytes = readFileSync(join(folder, name));
    const lines = (name.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().split('\n');
    return lines.filter((line) => line.trim() !== '').map((line) => JSON.parse(line));
  });
}

function rowOf(results) {
  const row = { files: results.length };
  for (const name of new Set(results.flatMap(({ marks }) => Object.keys(marks)).sort())) {
    const given = results.map(({ marks }) => marks[name]).filter((mark) => mark !== undefined);
    row[name] = Math.round((1000 * given.reduce((sum, mark) => sum + mark)) / given.length) / 10;
  }
  return row;
}

function tableOf(results) {
  const groupOf = ({ file }) => file.split('/')[0];
  const groups = [...new Set(results.map(groupOf))].sort();
  const membersOf = (group) => results.filter((result) => groupOf(result) === group);
  return Object.fromEntries(groups.map((group) => [group, rowOf(membersOf(group))]));
}

/** `whole` only repeats `found`. */
function lowestMarkOf({ marks }) {
  return Math.min(...Object.values({ ...marks, whole: 1 }));
}

function printFaults({ file, marks, notes }, maxLength) {
  const lowMarks = Object.entries(marks).filter(([, mark]) => mark < 1);
  console.log(`\n${file}: ${lowMarks.map(([name, mark]) => `${name} ${Math.round(100 * mark)}`).join(', ')}`);
  for (const [label, items] of Object.entries(notes))
    if (items.length > 0) console.log(`  ${label}: ${items.join(' | ').slice(0, maxLength)}`);
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    show: { type: 'string' },
    worst: { type: 'string', default: '15' },
    gaps: { type: 'string' },
    json: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});
if (flags.help || positionals.length !== 2) fail(usage);
for (const folder of positionals) if (!existsSync(folder)) fail(`There is no folder ${folder}.`);

const [set, mirror] = positionals;
const gaps = flags.gaps && new Set(JSON.parse(readFileSync(flags.gaps, 'utf8')).gaps.map(({ path }) => path));
const results = expectationsIn(set)
  .filter(({ file }) => file === (flags.show ?? file))
  .map((expected) => {
    const path = join(mirror, `${expected.file}.txt`);
    return {
      file: expected.file,
      ...judge(expected, existsSync(path) ? readFileSync(path, 'utf8') : '', gaps),
    };
  });
if (results.length === 0) fail(`${set} has no expectations for ${flags.show ?? 'any file'}.`);

if (flags.json) {
  console.log(JSON.stringify(tableOf(results)));
} else {
  console.table(tableOf(results));
  const faulty = results.filter((result) => lowestMarkOf(result) < 1);
  faulty.sort((a, b) => lowestMarkOf(a) - lowestMarkOf(b));
  for (const result of faulty.slice(0, Number(flags.worst)))
    printFaults(result, flags.show ? Infinity : maxNoteLength);
}
