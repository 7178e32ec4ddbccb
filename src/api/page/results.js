// Shows hits, the list of documents, or why there are none.
import { button, byId, counted, element, markedText, numberOf, pathLabel } from './elements.js';
import { openText } from './viewer.js';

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

export function showResults({ request, items, nextOffset, documents }, convertAll) {
  const hasMore = nextOffset !== null;
  const searched = counted(documents.searched, 'document');
  const summaryOf = (line) => [element('p', { className: 'muted' }, line), ...gapsIn(documents)];
  if (documents.searched === 0) {
    show(gapsIn(documents), [nothingToSearch(request, convertAll)]);
  } else if (request.files) {
    show(summaryOf(`${searched} ready to search`), items.length > 0 ? [documentList(items)] : [], hasMore);
  } else if (items.length === 0) {
    show(summaryOf(`No hits in ${searched}`), [nothingFound(request)]);
  } else {
    const cards = documentCards(items);
    const found = `${hasMore ? 'The first ' : ''}${counted(items.length, 'hit')}, in ${numberOf(cards.length)} of ${searched}`;
    show(summaryOf(found), cards, hasMore);
  }
}

function gapsIn({ failed, needsOcr, partial }) {
  const gaps = [
    [failed, 'could not be read'],
    [needsOcr, `${needsOcr === 1 ? 'has' : 'have'} scanned pages that need OCR`],
    [partial, `${partial === 1 ? 'was' : 'were'} read only in part`],
  ].filter(([count]) => count > 0);
  if (gaps.length === 0) return [];
  const phrases = gaps.map(
    ([count, phrase], index) => `${index === 0 ? counted(count, 'document') : numberOf(count)} ${phrase}`,
  );
  return [element('p', { className: 'notice' }, `Some words cannot be found: ${phrases.join(', ')}.`)];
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

function nothingToSearch({ job }, convertAll) {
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
    button('primary', convertAll, 'Convert the server’s folder'),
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

function documentCards(hits) {
  const hitsByPath = new Map();
  for (const hit of hits) hitsByPath.set(hit.path, [...(hitsByPath.get(hit.path) ?? []), hit]);
  return Array.from(hitsByPath, ([path, own]) => {
    const rows = own.map((hit) => element('li', {}, hitButton(hit, own)));
    const heading = element('h3', {}, pathLabel(path));
    return element(
      'section',
      { className: 'card document' },
      heading,
      element('ul', { className: 'plain' }, ...rows),
    );
  });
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
