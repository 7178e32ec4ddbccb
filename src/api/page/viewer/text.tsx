// Lays out a document's text, with its hits marked.
import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { adjust, numberIn } from '../address.js';
import type { Hit } from '../answers.js';
import { Button, Failure, Marked } from '../controls.js';
import { useAnswer } from '../hooks.js';
import { addressOf, request } from '../server.js';
import { state } from '../state.js';
import { pageWordOf, positionOf } from '../wording.js';
import type { Mark } from './marks.js';
import type { Spot } from './viewer.js';

interface Line {
  number: number;
  text: string;
  /** Where a page starts: its heading, which is empty if its number is not known. */
  pageHeading?: string;
}

interface MarkedLine extends Line {
  spans: Mark[];
  /** What a hit on it calls its place, such as `row 40`. */
  position?: string;
}

/** A long text is laid out a part at a time. */
const linesAtOnce = 400;
/** Less than the margin that an excerpt keeps before a match. */
const leadLength = 40;

export function TextView({ path, hits, hit }: Spot): VNode {
  const { value: lines, error } = useAnswer(path, async (signal) =>
    linesOf(await (await request(addressOf('text', path), { signal })).text(), pageWordOf(path)),
  );
  const [earlier, later] = [numberIn(state.view.earlier, 0), numberIn(state.view.later, 0)];
  const start = Math.max((hit?.line ?? 1) - 1 - linesAtOnce / 2, 0);
  const [first, end] = [Math.max(start - earlier * linesAtOnce, 0), start + (1 + later) * linesAtOnce];

  useLayoutEffect(() => {
    const [mark, line] = [
      document.querySelector('.line mark.current'),
      document.querySelector('[aria-current]'),
    ];
    (mark ?? line ?? document.querySelector('.line'))?.scrollIntoView({ block: 'center' });
  }, [path, hit?.line, hit?.text, lines === undefined]);
  if (!lines) return error ? <Failure error={error} /> : <p class="muted">Loading…</p>;

  const shown = lines.slice(first, end).map((line): MarkedLine => ({ ...line, spans: [] }));
  for (const each of hits) markHit(shown, each.line - 1 - first, each, each === hit);
  const more = (field: 'earlier' | 'later', count: number) => (): void => {
    const firstLine = field === 'earlier' ? document.querySelector('.line') : null;
    // The button moves or goes.
    document.querySelector<HTMLElement>('.viewer-content')?.focus();
    adjust({ [field]: String(count + 1) });
    requestAnimationFrame(() => firstLine?.scrollIntoView({ block: 'center' }));
  };
  return (
    <div class="text">
      {first > 0 && <Button onClick={more('earlier', earlier)}>Show earlier text</Button>}
      {shown.map(({ number, text, pageHeading, spans, position }) => (
        <div key={number}>
          {pageHeading !== undefined && <p class="page-start">{pageHeading}</p>}
          <div
            class="line"
            dir="auto"
            data-position={position}
            aria-current={number === hit?.line || undefined}
          >
            <Marked text={text} spans={spans} />
          </div>
        </div>
      ))}
      {end < lines.length && <Button onClick={more('later', later)}>Show more text</Button>}
    </div>
  );
}

function linesOf(text: string, pageWord: string): Line[] {
  let page = 1;
  // An attachment counts its own pages, and the text alone does not tell for sure where one begins.
  let isCounting = true;
  const rawLines = text.replace(/\r?\n$/, '').split(/\r?\n/);
  return rawLines.map((raw, index) => {
    const shown = raw.replaceAll('\f', '');
    page += raw.length - shown.length;
    isCounting &&= !shown.startsWith('[attachment] ');
    const heading = isCounting ? `${pageWord} ${page}` : '';
    return { number: index + 1, text: shown, pageHeading: raw === shown ? undefined : heading };
  });
}

/** A hit's text is an excerpt, so each match is looked up by itself and the words that lead to it. */
function markHit(lines: MarkedLine[], index: number, hit: Hit, isCurrent: boolean): void {
  const { text, matches } = hit;
  const own = lines[index];
  if (!own) return;
  own.position = positionOf(hit);
  const parts: { offset: number; line: MarkedLine }[] = [];
  let joined = '';
  // A match may run on into later lines, which the hit joins with a space.
  for (const line of lines.slice(index)) {
    if (joined.length > own.text.length + text.length) break;
    if (line.text === '') continue;
    parts.push({ offset: joined.length, line });
    joined += `${line.text} `;
  }
  let from = 0;
  for (const { start, end } of matches) {
    const lead = Math.min(start, leadLength);
    const found = joined.indexOf(text.slice(start - lead, end), from - lead);
    if (found < 0) continue;
    from = found + lead + end - start;
    for (const part of parts) addSpan(part.line, found + lead - part.offset, from - part.offset, isCurrent);
  }
}

function addSpan({ text, spans }: MarkedLine, start: number, end: number, isCurrent: boolean): void {
  const span = { start: Math.max(start, spans.at(-1)?.end ?? 0), end: Math.min(end, text.length), isCurrent };
  if (span.end > span.start) spans.push(span);
}
