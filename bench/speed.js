// Measures textmill beside its peers, on Linux: npm run bench -- [FOLDER] [--against COMMIT] [--sheets FOLDER] [--all | --only PART...]
import { availableParallelism, cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { against, buildCommit } from './speed/against.js';
import {
  againstOtherPeers,
  longPdfs,
  memory,
  mixedFolder,
  officeFiles,
  throughBullMq,
} from './speed/converting.js';
import { searching, secondRun, startUp } from './speed/everyday.js';
import { growth, manyFiles } from './speed/growth.js';
import { loads } from './speed/loads.js';
import { listOfNames } from './speed/names.js';
import { oneLongPdf } from './speed/long-pdf.js';
import { printRow } from './speed/rounds.js';
import { catOfScan, costOfOcr, longScan, photographs } from './speed/scans.js';
import { longSheet, manySheets } from './speed/sheets.js';
import { writeSampleFolder } from './support/documents.js';
import { newFolder } from './support/processes.js';

const usualParts = {
  pdfs: longPdfs,
  book: oneLongPdf,
  office: officeFiles,
  mixed: mixedFolder,
  sheets: (folder) => manySheets(values.sheets ? usersPath(values.sheets) : folder),
  pages: catOfScan,
  cat: startUp,
  search: searching,
  names: listOfNames,
  memory,
};

/** What `--against` compares when no part is named. */
const quickParts = ['pdfs', 'office', 'mixed'];

const parts = {
  ...usualParts,
  again: secondRun,
  bullmq: throughBullMq,
  loads,
  growth,
  files: manyFiles,
  rows: longSheet,
  scan: longScan,
  photographs,
  ocr: costOfOcr,
  others: againstOtherPeers,
};

/** npm runs scripts in the project's folder, but the user's path is relative to their own. */
function usersPath(path) {
  return resolve(process.env.INIT_CWD ?? '.', path);
}

// Where it is set, it makes every start of Node slower, which would flatter the ratio to `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;

const options = {
  only: { type: 'string', multiple: true },
  all: { type: 'boolean' },
  sheets: { type: 'string' },
  against: { type: 'string' },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
against.isQuick = values.against !== undefined && !values.only && !values.all;
const chosen = values.only ?? (against.isQuick ? quickParts : Object.keys(values.all ? parts : usualParts));
if (chosen.some((name) => !(name in parts))) {
  console.error(`--only takes one of: ${Object.keys(parts).join(', ')}.`);
  process.exit(2);
}

const [given] = positionals;
const folder = given ? usersPath(given) : await writeSampleFolder(newFolder());

if (values.against !== undefined) await buildCommit(values.against);

const gibibytes = Math.round(totalmem() / 2 ** 30);
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, ${gibibytes} GiB, Node.js ${process.version}\n`,
);
const head = ['Work', 'textmill', 'Beside it', 'Ratio', 'Target'];
if (against.commit && !against.isQuick) head.push(against.commit, 'Its ratio');
printRow(...head);
printRow(...head.map(() => '---'));
for (const name of chosen) await parts[name](folder);
