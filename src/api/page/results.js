// Shows hits, the list of documents, or why there are none.
import { button, byId, counted, element, markedText, numberOf, pathLabel } from './elements.js';
import { openText } from './viewer.js';

/** So that one document with many hits does not push the others out of sight. */
const hitsBeforeFold = 4;

function show(summary, content, hasMore = false) {
  byId('summary').replaceChildren(...summary);
  byId('results').replaceChildren(...content);
  byId('more').hidden = !hasMore;
}

export function showProblem({ message }) {
  const reason = message.replace(
    'search for it as plain text with -F (fixedStrings over HTTP)',
    'turn off “Regex”',
  );
  show([element('p', { className: 'notice error' }, reason)], []);
}

/** `unfolded` holds the paths of the documents that show all their hits. */
export function showResults({ request, items, unfolded, nextOffset, documents }, conversion) {
  const hasMore = nextOffset !== null;
  const searched = counted(documents.searched, 'document');
  const soFar = conversion.isRunning ? '. More are being converted.' : '';
  const summaryOf = (line) => [element('p', { className: 'muted' }, line + soFar), ...gapsIn(documents)];
  if (documents.searched === 0) {
    show(gapsIn(documents), [nothingToSearch(request, conversion)]);
  } else if (request.files) {
    show(summaryOf(`${searched} ready to search`), items.length > 0 ? [documentList(items)] : [], hasMore);
  } else if (items.length === 0) {
    show(summaryOf(`No hits in ${searched}`), [nothingFound(request)]);
  } else {
    const cards = documentCards(items, unfolded);
    const hits = counted(items.length, 'hit');
    const found = hasMore
      ? `More than ${hits} in ${searched}`
      : `${hits} in ${numberOf(cards.length)} of ${searched}`;
    show(summaryOf(found), cards, hasMore);
  }
}

function gapsIn({ failed, needsOcr, partial }) {
  const gaps = [
    [failed, 'failed'],
    [needsOcr, `${needsOcr === 1 ? 'needs' : 'need'} OCR`],
    [partial, `${partial === 1 ? 'was' : 'were'} read in part`],
  ].filter(([count]) => count > 0);
  if (gaps.length === 0) return [];
  const phrases = gaps.map(
    ([count, phrase], index) => `${index === 0 ? counted(count, 'document') : numberOf(count)} ${phrase}`,
  );
  return [element('p', { className: 'notice' }, `Hits may be missing: ${phrases.join(', ')}.`)];
}

function emptyState(title, advice, ...actions) {
  return element(
    'div',
    { className: 'card empty' },
    element('h2', {}, title),
    element('p', {}, advice),
    ...actions,
  );
}

function nothingToSearch({ job }, conversion) {
  if (conversion.isRunning)
    return emptyState(
      'Converting…',
      'The documents will be listed here. You can already search those that are done.',
    );
  if (job)
    return emptyState(
      'No text here',
      'This conversion has given no text. Choose “All documents” to search the rest.',
    );
  const advice =
    'Convert the documents in the server’s folder, or add some of your own. The originals are never changed.';
  return emptyState(
    'Nothing to search yet',
    advice,
    button('primary', conversion.start, 'Convert the server’s folder'),
  );
}

function nothingFound({ q, ignoreCase, wholeWords, exact, job }) {
  const narrowing = Object.entries({ 'Match case': !ignoreCase, 'Whole words': wholeWords, Exact: exact })
    .filter(([, isOn]) => isOn)
    .map(([name]) => `“${name}”`);
  const advice = ['Try a shorter part of it, such as the surname alone.'];
  if (narrowing.length > 0) advice.push(`Turning off ${narrowing.join(' and ')} finds more.`);
  if (job) advice.push('“All documents” searches everywhere.');
  return emptyState(`“${q}” was not found`, advice.join(' '));
}

function documentList(files) {
  const rows = files.map(({ path }) =>
    element(
      'li',
      {},
      button('row', () => openText(path), pathLabel(path)),
    ),
  );
  return element('ul', { className: 'card plain' }, ...rows);
}

function documentCards(hits, unfolded) {
  const hitsByPath = new Map();
  for (const hit of hits) {
    if (!hitsByPath.has(hit.path)) hitsByPath.set(hit.path, []);
    hitsByPath.get(hit.path).push(hit);
  }
  return Array.from(hitsByPath, ([path, own]) => {
    const rowsOf = (some) => some.map((hit) => element('li', {}, hitButton(hit, own)));
    const isFolded = own.length > hitsBeforeFold + 1 && !unfolded.has(path);
    const rows = rowsOf(isFolded ? own.slice(0, hitsBeforeFold) : own);
    const unfold = () => {
      unfolded.add(path);
      return rowsOf(own.slice(hitsBeforeFold));
    };
    if (isFolded) rows.push(foldOf(own.length - hitsBeforeFold, unfold));
    const list = element('ul', { className: 'plain' }, ...rows);
    return element('section', { className: 'card document' }, element('h3', {}, pathLabel(path)), list);
  });
}

function foldOf(count, makeRows) {
  const unfold = () => {
    const rows = makeRows();
    fold.replaceWith(...rows);
    rows[0].firstChild.focus();
  };
  const fold = element('li', {}, button('row rest', unfold, `Show ${numberOf(count)} more in this document`));
  return fold;
}

function hitButton(hit, hitsOfDocument) {
  const place = hit.page === null ? `line ${hit.line}` : `page ${hit.page}`;
  return button(
    'row hit',
    () => openText(hit.path, hit, hitsOfDocument),
    element('span', { className: 'place', title: `Line ${hit.line} of the text` }, place),
    element('span', { className: 'excerpt', dir: 'auto' }, markedText(hit.text, hit.matches)),
  );
}
