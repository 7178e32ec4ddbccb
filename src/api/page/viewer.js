// Shows the text of one document, at a hit.
import { button, byId, element, markedText, pathLabel, reportingIn, saveAs } from './elements.js';
import { request } from './server.js';

/** A long text is laid out a part at a time. */
const linesAtOnce = 400;
/** Less than the margin that an excerpt keeps before a match. */
const leadLength = 40;

let controller;

export function openText(path, hit, hits = []) {
  controller?.abort();
  controller = new AbortController();
  const { signal } = controller;
  const download = byId('download-text');
  download.disabled = true;
  byId('viewer-title').replaceChildren(pathLabel(path));
  byId('viewer-text').replaceChildren(element('p', { className: 'muted' }, 'Loading…'));
  byId('viewer').showModal();

  return reportingIn(byId('viewer-error'), async () => {
    const address = `v1/text/${path.split('/').map(encodeURIComponent).join('/')}`;
    const blob = await (
      await request(address, { signal }).finally(() => byId('viewer-text').replaceChildren())
    ).blob();
    download.onclick = () => saveAs(`${path.split('/').at(-1)}.txt`, blob);
    download.disabled = false;
    const lines = linesOf(await blob.text(), hit?.page);
    signal.throwIfAborted();
    for (const each of hits) markHit(lines, each);
    showLines(lines, hit?.line);
  });
}

function linesOf(text, pageOfHit) {
  let page = 1;
  const hasPages = Boolean(pageOfHit) || text.includes('\f');
  return text
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)
    .map((raw, index) => {
      const shown = raw.replaceAll('\f', '');
      page += raw.length - shown.length;
      const startsPage = hasPages && (index === 0 || raw !== shown);
      return { number: index + 1, text: shown, page: startsPage ? page : undefined, spans: [] };
    });
}

/** A hit's text is an excerpt, so each match is looked up by itself and the words that lead to it. */
function markHit(lines, { line, text, matches }) {
  const parts = [];
  let joined = '';
  // A match may run on into later lines, which the hit joins with a space.
  const wantedLength = (lines[line - 1]?.text.length ?? 0) + text.length;
  for (let index = line - 1; index < lines.length && joined.length <= wantedLength; index += 1) {
    if (lines[index].text === '') continue;
    parts.push({ offset: joined.length, line: lines[index] });
    joined += `${lines[index].text} `;
  }
  let from = 0;
  for (const { start, end } of matches) {
    const lead = Math.min(start, leadLength);
    const found = joined.indexOf(text.slice(start - lead, end), from - lead);
    if (found < 0) continue;
    from = found + lead + end - start;
    for (const part of parts) addSpan(part.line, found + lead - part.offset, from - part.offset);
  }
}

function addSpan({ text, spans }, start, end) {
  const span = { start: Math.max(start, spans.at(-1)?.end ?? 0), end: Math.min(end, text.length) };
  if (span.end > span.start) spans.push(span);
}

function showLines(lines, currentLine) {
  const view = byId('viewer-text');
  let first = Math.max((currentLine ?? 1) - 1 - linesAtOnce / 2, 0);
  let end = first + linesAtOnce;
  const elementsOf = (from, to) => lines.slice(from, to).flatMap((line) => lineElements(line, currentLine));
  const hideSpentButtons = () => {
    earlier.hidden = first === 0;
    later.hidden = end >= lines.length;
  };
  const earlier = button(
    '',
    () => {
      const heightBefore = view.scrollHeight;
      earlier.after(...elementsOf(Math.max(first - linesAtOnce, 0), first));
      first = Math.max(first - linesAtOnce, 0);
      hideSpentButtons();
      view.scrollTop = view.scrollHeight - heightBefore;
    },
    'Show earlier text',
  );
  const later = button(
    '',
    () => {
      later.before(...elementsOf(end, end + linesAtOnce));
      end += linesAtOnce;
      hideSpentButtons();
    },
    'Show more text',
  );

  view.replaceChildren(earlier, ...elementsOf(first, end), later);
  hideSpentButtons();
  view.scrollTop = 0;
  const current = view.querySelector('[aria-current]');
  (current?.querySelector('mark') ?? current)?.scrollIntoView({ block: 'center' });
}

function lineElements({ number, text, page, spans }, currentLine) {
  const line = element('div', { className: 'line', dir: 'auto' }, markedText(text, spans));
  line.dataset.line = number;
  if (number === currentLine) line.ariaCurrent = 'true';
  return page ? [element('h3', { className: 'page-start' }, `Page ${page}`), line] : [line];
}
