// The report as one page that needs no other file, and prints well.
import { printable } from '../../document/printable.js';
import type { Gap } from '../../search/coverage/gaps.js';
import { placeInWords, type NameHit } from '../hits.js';
import type { PackedAnswer } from '../report.js';
import type { Evidence } from './evidence.js';

type Entry = PackedAnswer['names'][number];

const style = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1b1f23; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.7rem } h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 2px solid } h3 { margin: 1.8rem 0 .2rem }
h2, h3, h3 + p { break-after: avoid } tr, li { break-inside: avoid }
table { width: 100%; border-collapse: collapse } th, td { padding: .3rem .6rem .3rem 0; border-bottom: 1px solid #d4d8dc; text-align: start; vertical-align: top }
td, dd, li, p, h3 { overflow-wrap: anywhere } .hits { table-layout: fixed } .hits th:first-child { width: 28% } .hits th:last-child { width: 18% }
.people :is(th, td):nth-child(n + 3) { text-align: end } .people td + td { white-space: nowrap }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1.2rem } dt { font-weight: 600 } dd { margin: 0 }
small { display: block; color: #565d64 } a { color: inherit } mark { background: #ffe58a; font-weight: 600 }
.verdict { padding: .6rem .9rem; border: 1px solid; border-left-width: 6px } .files { columns: 17rem; padding: 0; list-style: none; font-size: .85em }
@page { margin: 18mm }
@media print { body { margin: 0; padding: 0; max-width: none; font-size: 10pt } a { text-decoration: none } mark { text-decoration: underline } }`;

const neverSearched = [
  'Handwriting, and the words that OCR misread in a scan by more than a look-alike letter.',
  'Pictures that seemed to show no words, and what photographs, sound and video show or say.',
  'Text that was deleted with tracked changes, earlier versions of a file, macros and formulas.',
  'Programs, fonts, and what operating systems and version control leave behind.',
  'A given name alone, nicknames and former names that are not listed with a person, and mentions such as "the manager".',
];

function escaped(text: string | number): string {
  return printable(String(text)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A name or path from right to left must not reorder what stands around it. */
function isolated(text: string): string {
  return `<bdi>${escaped(text)}</bdi>`;
}

function tableStart(className: string, headings: string[]): string {
  return `<table class="${className}"><thead><tr>${headings.map((each) => `<th>${each}`).join('')}</thead>\n`;
}

function rowOf(cells: (string | number)[]): string {
  return `<tr>${cells.map((cell) => `<td>${cell}`).join('')}\n`;
}

export function* htmlPieces(answer: PackedAnswer, evidence: Evidence): Generator<string> {
  yield `<!doctype html><html lang="en"><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width"><title>Report on a list of names</title>
<style>${style}</style>\n<main><h1>Report on a list of names</h1>\n`;
  yield summaryOf(answer, evidence);
  yield* overviewOf(answer.names);
  yield '<h2>What was found for each person</h2>\n';
  for (const [index, entry] of answer.names.entries()) yield* sectionOf(entry, index);
  yield* gapsOf(evidence);
  yield `<h2>What is never searched</h2><ul>${neverSearched.map((each) => `<li>${escaped(each)}`).join('')}</ul>\n`;
  const paths = evidence.searchedPaths().filter((path) => !answer.setAside.includes(path));
  const withGaps = new Set([...evidence.gaps, ...evidence.accepted].map(({ path }) => path));
  yield `<h2>Files searched (${paths.length})</h2><ul class="files">\n`;
  for (const path of paths)
    yield `<li>${isolated(path)}${withGaps.has(path) ? ' (not whole: see the gaps)' : ''}\n`;
  yield '</ul></main></html>\n';
}

function summaryOf({ names, understood, notes, setAside }: PackedAnswer, evidence: Evidence): string {
  const { checkedAt, root, version, options, limitedTo, complete, gapCount, accepted, picturesNotRead } =
    evidence;
  const facts = {
    Date: checkedAt.replace(/T(\d\d:\d\d).*/, ' $1 UTC'),
    Folder: root,
    Scope: limitedTo,
    Program: `textmill ${version}`,
    Options: options.join('; '),
    List: understood,
    'Set aside': setAside.join(', '),
    Files: `${evidence.fileCount} that hold text, or may`,
  };
  const sentences = [
    `Found ${names.filter(({ count }) => count > 0).length} of ${names.length} on the list.`,
    complete
      ? `Every file was searched whole${accepted.length > 0 ? ', apart from the accepted gaps below' : ''}.`
      : `The search is not complete: a name may also stand in the ${gapCount === 1 ? 'gap' : `${gapCount} gaps`} below.`,
    ...(picturesNotRead > 0
      ? [
          `Pictures that were not read, because they seemed to show no words or OCR was off: ${picturesNotRead}.`,
        ]
      : []),
    ...notes,
  ];
  const items = Object.entries(facts).map(([label, value]) =>
    value ? `<dt>${label}<dd>${escaped(value)}` : '',
  );
  return `<p class="verdict">${escaped(sentences.join(' '))}</p><dl>${items.join('')}</dl>\n`;
}

function* overviewOf(names: Entry[]): Generator<string> {
  const changes = names[0]?.gone ? ['New', 'Gone'] : [];
  yield `<h2>People</h2>${tableStart('people', ['Name', 'Result', 'Hits', 'Of these, possible', 'Documents', ...changes])}`;
  for (const [index, { name, count, counts, documents, newCount = 0, gone }] of names.entries()) {
    const result = count === 0 ? 'not found' : count === counts.possible ? 'to check' : '<b>found</b>';
    const link = `<a href="#person-${index + 1}">${isolated(name)}</a>`;
    yield rowOf([link, result, count, counts.possible, documents, ...(gone ? [newCount, gone.length] : [])]);
  }
  yield '</table>\n';
}

function* sectionOf({ name, spellings, count, hits, gone = [] }: Entry, index: number): Generator<string> {
  yield `<h3 id="person-${index + 1}">${isolated(name)}</h3>`;
  yield `<p>${count === 0 ? 'Not found. ' : ''}Searched for: ${spellings.map(isolated).join('; ')}</p>\n`;
  if (count + gone.length === 0) return;
  yield tableStart('hits', ['Where', 'Words', 'Match']);
  for (const hit of hits) yield hitRowOf(hit, hit.isNew ? `<b>new</b>, ${hit.match}` : hit.match, name);
  for (const hit of gone) yield hitRowOf(hit, '<b>gone</b>', name);
  yield '</table>\n';
}

function hitRowOf(hit: NameHit, label: string, name: string): string {
  const { path, text, matches, via, why } = hit;
  const { start = 0, end = 0 } = matches?.[0] ?? {};
  const words = `${escaped(text.slice(0, start))}<mark>${escaped(text.slice(start, end))}</mark>${escaped(text.slice(end))}`;
  const remarks = [why, via !== name && `as ${via}`, hit.isFromOcr && 'read by OCR']
    .filter(Boolean)
    .join('; ');
  return rowOf([
    `${isolated(path)}<small>${placeInWords(hit).map(isolated).join(', ')}</small>`,
    `<bdi>${words.replaceAll('\t', ' | ')}</bdi>`,
    `${label}<small>${escaped(remarks)}</small>`,
  ]);
}

function* gapsOf({ gaps, accepted }: Evidence): Generator<string> {
  const placeOf = ({ path, part }: Gap): string =>
    isolated(path) + (part === null ? '' : `<small>part ${isolated(part)}</small>`);
  yield `<h2>Gaps: what was not searched (${gaps.length})</h2>`;
  yield gaps.length > 0 ? tableStart('hits', ['File', 'Why', 'Reason']) : '<p>There are none.</p>\n';
  for (const gap of gaps) yield rowOf([placeOf(gap), escaped(gap.message), gap.reason]);
  if (gaps.length > 0) yield '</table>\n';
  if (accepted.length === 0) return;
  yield `<h2>Accepted gaps (${accepted.length})</h2>${tableStart('hits', ['File', 'Note', 'Accepted on'])}`;
  for (const gap of accepted)
    yield rowOf([
      placeOf(gap),
      `${isolated(gap.note)}<small>${escaped(gap.message)}</small>`,
      escaped(gap.at.slice(0, 'yyyy-mm-dd'.length)),
    ]);
  yield '</table>\n';
}
