// One page of an original, with its hits marked.
import { render, type VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Hit, OcrLine } from '../answers.js';
import { Failure, Marked } from '../controls.js';
import { useAnswer } from '../hooks.js';
import { addressOf, requestJson } from '../server.js';
import { state } from '../state.js';
import { marksOnPage, type Mark } from './marks.js';
import type { Drawing, Original } from './original.js';
import type { Spot } from './viewer.js';

/** In CSS pixels, as in viewer.css. */
const maxSheetWidth = 920;
const maxPhoneWidth = 576;
const margins = { phone: 16, wide: 112 };

export function Sheet(props: Spot & { original: Original; part: string | null; page: number }): VNode {
  const { original, path, part, page, hit } = props;
  const { windowWidth } = state;
  const width = Math.min(
    windowWidth - margins[windowWidth > maxPhoneWidth ? 'wide' : 'phone'],
    maxSheetWidth,
  );
  const hits = props.hits.filter((each) => each.line > 0 && each.part === part && (each.page ?? 1) === page);
  const isScanned = hits.some(({ isFromOcr }) => isFromOcr);

  const { value: drawing, error } = useAnswer([path, part, page, width], () => original.draw(page, width), {
    isLasting: true,
  });
  const linesAddress = addressOf('ocr-lines', path, { part, page });
  const scan = useAnswer(
    linesAddress,
    (signal) => requestJson<{ lines: OcrLine[] }>(linesAddress, { signal }),
    {
      isWanted: isScanned,
    },
  );
  if (error) return <Failure error={new Error('This page cannot be drawn. Press “Show as text”.')} />;
  if (!drawing || scan.isPending) return <p class="muted">Loading…</p>;
  return <Drawn key={drawing} {...{ drawing, width, hits, hit }} lines={scan.value?.lines ?? []} />;
}

function Drawn(props: { drawing: Drawing; lines: OcrLine[]; width: number; hits: Hit[]; hit?: Hit }): VNode {
  const { drawing, lines, width, hits, hit } = props;
  const { canvas, words, fields } = drawing;
  const texts = words?.texts ?? [];
  // All together, since a page that OCR has read may have words of its own, such as a stamp or a scanner's layer.
  const marks = marksOnPage([...texts, ...[...fields, ...lines].map(({ text }) => text)], hits, hit);
  const [ofFields, ofLines] = [marks.slice(texts.length), marks.slice(texts.length + fields.length)];
  const isMarked = marks.flat().some(({ isCurrent }) => isCurrent);

  const sheet = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => sheet.current?.prepend(canvas, words?.layer ?? ''), []);
  useLayoutEffect(() => {
    for (const [index, piece] of words?.pieces.entries() ?? []) {
      piece.replaceChildren(document.createElement('span'));
      render(<Marked text={texts[index] ?? ''} spans={marks[index] ?? []} />, piece.children[0] as Element);
    }
    sheet.current?.parentElement?.scrollTo(0, 0);
    sheet.current?.querySelector('mark.current')?.scrollIntoView({ block: 'center' });
  }, [JSON.stringify(marks)]);

  return (
    <>
      {hit && hits.includes(hit) && !isMarked && (
        <p class="notice quote" role="status">
          The words {hit.isFromOcr && 'may be from a scan, and '}cannot be marked on this page. Look for: “
          <Marked text={hit.text} spans={hit.matches} />”
        </p>
      )}
      <div ref={sheet} class="sheet" style={{ width: `${width}px` }}>
        <div>
          {fields.map(({ text, box }, index) => {
            // Where in a field its words stand is not known, so all of it is marked.
            const own = ofFields[index] ?? [];
            const isCurrent = own.some((mark) => mark.isCurrent);
            return (
              own.length > 0 && (
                <Box text={text} box={box} start={0} end={text.length} isCurrent={isCurrent} />
              )
            );
          })}
          {lines.map((line, index) => ofLines[index]?.map((mark) => <Box {...line} {...mark} />))}
        </div>
      </div>
    </>
  );
}

/** The share of a line that its marked letters take, as if all were equally wide. An upright line is marked whole. */
function Box({ text, box: [left, top, right, bottom], start, end, isCurrent }: OcrLine & Mark): VNode {
  const isUpright = bottom - top > right - left;
  const [from, to] = isUpright ? [0, 1] : [start / text.length, end / text.length];
  const style = {
    left: `${100 * (left + from * (right - left))}%`,
    width: `${100 * (to - from) * (right - left)}%`,
    top: `${100 * top}%`,
    height: `${100 * (bottom - top)}%`,
  };
  return <mark class={isCurrent ? 'box current' : 'box'} style={style} title={text.slice(start, end)} />;
}
