// Spans as Markdown in which a document's own characters stay text (GitHub Flavored Markdown 0.29).
import type { Span } from './outline.js';

/** An underscore inside a word starts no emphasis (§6.4), and `&` matters only in an entity (§6.2). */
const markupAnywhere = /[\\`*[\]<|~]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|&(?=#?\w{1,32};)/gu;
/** Headings and their underlines, quotes, bullets, rules, and the row under a table's head. */
const markupAtLineStart = /^(>|(#+|[+-])(?=\s|$)|[=:-](?=[\s=:-]*$))/;
const listNumberAtLineStart = /^(\d{1,9})([.)])(?=\s|$)/;
const markupInAddress = /[()]|&(?=#?\w{1,32};)/g;

/** The lines of a passage, trimmed, because an indent would make a line code. */
export function markdownLines(spans: Span[]): string[] {
  const lines: string[] = [];
  let start = 0;
  for (let end = 0; end <= spans.length; end++) {
    if (end < spans.length && spans[end]?.kind !== 'lineBreak') continue;
    lines.push(lineOf(spans.slice(start, end)));
    start = end + 1;
  }
  const hasText = (line: string): boolean => line !== '';
  return lines.slice(Math.max(lines.findIndex(hasText), 0), lines.findLastIndex(hasText) + 1);
}

function lineOf(spans: Span[]): string {
  const pieces = spans.map((span, index) => {
    let piece = markdownOf(span);
    // `[^1](` would be a link, `[^1]:` a note's text, and `![` a picture.
    if (spans[index - 1]?.kind === 'note') piece = piece.replace(/^[(:]/, '\\$&');
    if (index < spans.length - 1) piece = piece.replace(/!$/, '\\$&');
    return piece;
  });
  return pieces.join('').trim();
}

/** Escapes what is markup only where a block may start. */
export function asLineStart(line: string): string {
  return line.replace(markupAtLineStart, '\\$&').replace(listNumberAtLineStart, '$1\\$2');
}

function markdownOf(span: Span): string {
  switch (span.kind) {
    case 'text':
      if (span.target === undefined) return escaped(span.text);
      return `${bracketed(span.text)}(${span.target.replace(markupInAddress, '\\$&')})`;
    case 'lineBreak':
      return ' ';
    case 'note':
      return `[^${span.number}]`;
    case 'picture':
      return `!${bracketed(span.description)}()`;
  }
}

/** `[^` would start a note's reference. */
function bracketed(text: string): string {
  return `[${escaped(text).replace(/^\^/, '\\^')}]`;
}

function escaped(text: string): string {
  return text.replace(markupAnywhere, '\\$&');
}
