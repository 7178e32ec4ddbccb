// The inside of an XHTML body, for Tika's clients. Many of them only strip the tags, so labels are text
// and white space keeps blocks and cells apart. Haystack ends a page at any </div>, so only pages are divs.
import type { TextDocument } from '../model.js';
import { element, escapeMarkup } from './markup.js';
import { isBlank, labelledSpans, outlineOf, type Part, type Section, type Span } from './outline.js';

const deepestHeading = 6;

export function writeXhtmlBody(document: TextDocument): string {
  const { headers, sections, notes, footers } = outlineOf(document);
  return [
    headers.map((parts) => container('header', undefined, markupOf(parts))),
    sections.map(sectionMarkup),
    notes.map((parts, index) => container('aside', 'note', `[${index + 1}] ${markupOf(parts)}`)),
    footers.map((parts) => container('footer', undefined, markupOf(parts))),
  ]
    .flat()
    .join('');
}

function sectionMarkup({ page, parts, comments }: Section): string {
  const asides = comments.map((comment) => container('aside', 'comment', `[comment] ${markupOf(comment)}`));
  const markup = markupOf(parts) + asides.join('');
  return page === undefined ? markup : container('div', 'page', markup);
}

function container(name: string, className: string | undefined, markup: string): string {
  return `${element(name, { class: className }, markup)}\n`;
}

function markupOf(parts: Part[]): string {
  return parts.map((part) => (isBlank(part) ? '' : partMarkup(part))).join('');
}

function partMarkup(part: Part): string {
  if (part.kind === 'table') {
    const rows = part.rows.map((row) => container('tr', undefined, row.map(cellMarkup).join('\t')));
    return container('table', undefined, element('tbody', {}, rows.join('')));
  }
  const name = part.kind === 'heading' ? `h${Math.min(part.level, deepestHeading)}` : 'p';
  const className = part.kind === 'listItem' ? `list-item level-${part.level}` : undefined;
  return container(name, className, labelledSpans(part).map(spanMarkup).join(''));
}

function cellMarkup(parts: Part[]): string {
  return element('td', {}, markupOf(parts).trimEnd());
}

function spanMarkup(span: Span): string {
  switch (span.kind) {
    case 'text': {
      const text = escapeMarkup(span.text);
      return span.target === undefined ? text : element('a', { href: span.target }, text);
    }
    case 'lineBreak':
      return '<br/>\n';
    case 'note':
      return `[${span.number}]`;
    case 'picture':
      return element('img', { alt: span.description });
  }
}
