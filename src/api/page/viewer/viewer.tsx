// Shows a document at a hit: a PDF or a picture as it looks, and anything else as text.
import type { VNode } from 'preact';
import { adjust, leave, numberIn, viewerFields } from '../address.js';
import type { Coverage, Hit } from '../answers.js';
import { ActionButton, Button, Dialog, Failure, PathLabel } from '../controls.js';
import { Remedy } from '../documents/gaps.js';
import { useAction, useAnswer } from '../hooks.js';
import { hitCountOf, maxAtOnce, type Findings, type FoundDocument } from '../search/findings.js';
import { addressOf, download, globOf, requestJson, withQuery } from '../server.js';
import { state } from '../state.js';
import { containerOf, counted, fileNameOf, isUploaded, numberOf, positionOf } from '../wording.js';
import { OriginalDownload, useOriginal } from './original.js';
import { Sheet } from './sheet.js';
import { TextView } from './text.js';

/** What the viewer is asked to show: a document, its hits, and the one that the reader is at. */
export interface Spot {
  path: string;
  hits: Hit[];
  hit?: Hit;
}

const stepKeys: Record<string, string> = {
  ArrowRight: 'next-hit',
  n: 'next-hit',
  ArrowLeft: 'previous-hit',
  p: 'previous-hit',
};

function stepByKey(event: KeyboardEvent): void {
  const id = stepKeys[event.key];
  if (!id || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  document.getElementById(id)?.click();
}

export function Viewer({ path, findings }: { path: string; findings?: Findings }): VNode {
  const { view } = state;
  const action = useAction();
  const found = findings?.documents.find((each) => each.path === path);
  const number = Math.min(numberIn(view.hit, 1), found?.count ?? 0);
  const wanted = Math.ceil(number / maxAtOnce) * maxAtOnce;
  const answer = useAnswer([path, wanted, found], async (signal) => {
    const [hits = [], { gaps }] = await Promise.all([
      found && findings?.hitsOf(found, wanted, signal),
      requestJson<Coverage>(withQuery('v1/gaps', { glob: globOf(path) }), { signal }),
    ]);
    const hasChanged = gaps.some((gap) => gap.path === path && gap.reason === 'not_converted');
    return { hits, hasChanged: hasChanged && !isUploaded(path) };
  });
  const { hits = [], hasChanged } = answer.value ?? {};
  const hit = hits[number - 1];
  const part = hit?.part ?? null;

  // The hits are those of the text, and would be marked in the wrong places of a file that has changed.
  const original = useOriginal(path, part, answer.value !== undefined && !hasChanged);
  const showsText = !original.value || view['as-text'] !== undefined;
  const page = Math.min(numberIn(view.page ?? String(hit?.page), 1), original.value?.pageCount ?? 1);
  const place = hit && [containerOf(hit), showsText && positionOf(hit)].filter(Boolean).join(', ');
  const saveText = (): Promise<void> => download(addressOf('text', path), `${fileNameOf(path)}.txt`);

  return (
    <Dialog
      class="viewer"
      title={<PathLabel path={path} />}
      onClose={() => leave(viewerFields)}
      onKeyDown={stepByKey}
    >
      <div class="toolbar">
        {findings && found && <HitSteps documents={findings.documents} found={found} number={number} />}
        {original.value && !showsText && <PageSteps page={page} pageCount={original.value.pageCount} />}
        <bdi class="muted">{place}</bdi>
        <div class="forms">
          {original.value && (
            <Button class="quiet" onClick={() => adjust({ 'as-text': showsText ? undefined : '1' })}>
              {showsText ? 'Show the original' : 'Show as text'}
            </Button>
          )}
          {part !== null && <OriginalDownload path={path} part={part} action={action} />}
          <OriginalDownload path={path} part={null} action={action} />
          <ActionButton class="quiet" action={action} work={saveText}>
            Download text
          </ActionButton>
        </div>
      </div>
      <Failure error={answer.error ?? action.error} />
      <div role="status">
        {hasChanged && (
          <div class="notice">
            This file has changed since its conversion. This is the text that it had then.{' '}
            <Remedy>Convert now</Remedy>
          </div>
        )}
        {original.error && <p class="notice">{original.error.message}</p>}
        {hit?.line === 0 && <p class="notice">This hit is outside the text: “{hit.text}”</p>}
        {answer.value && found && hits.length < found.count && (
          <p class="notice">Only the first {counted(hits.length, 'hit')} of this document are marked.</p>
        )}
      </div>
      <div class="viewer-content" tabIndex={0} role="document" autofocus>
        {answer.isPending || original.isPending ? (
          <p class="muted">Loading…</p>
        ) : original.value && !showsText ? (
          <Sheet {...{ path, part, hits, hit, page }} original={original.value} />
        ) : (
          <TextView {...{ path, hits, hit }} />
        )}
      </div>
    </Dialog>
  );
}

/** Next and previous go on into the neighbouring documents. */
function HitSteps(props: { documents: FoundDocument[]; found: FoundDocument; number: number }): VNode {
  const { documents, found, number } = props;
  const index = documents.indexOf(found);
  const [before, after] = [documents[index - 1], documents[index + 1]];
  const stepTo = (target: FoundDocument | undefined, hit = 1): (() => void) | undefined =>
    target &&
    (() =>
      adjust({ doc: target.path, hit: String(hit), page: undefined, earlier: undefined, later: undefined }));
  const previous = number > 1 ? stepTo(found, number - 1) : stepTo(before, before?.count);
  const next = number < found.count ? stepTo(found, number + 1) : stepTo(after);
  return (
    <div class="steps">
      <Button id="previous-hit" label="Previous hit" onClick={previous}>
        ←
      </Button>
      <span role="status">
        Hit {numberOf(hitCountOf(documents.slice(0, index)) + number)} of {numberOf(hitCountOf(documents))}
      </span>
      <Button id="next-hit" label="Next hit" onClick={next}>
        →
      </Button>
    </div>
  );
}

function PageSteps({ page, pageCount }: { page: number; pageCount: number }): VNode {
  const turnTo = (other: number) => (): void => adjust({ page: String(other) });
  return (
    <div class="steps">
      <Button class="quiet" label="Previous page" onClick={page > 1 && turnTo(page - 1)}>
        ‹
      </Button>
      <span role="status">
        Page {page} of {pageCount}
      </span>
      <Button class="quiet" label="Next page" onClick={page < pageCount && turnTo(page + 1)}>
        ›
      </Button>
    </div>
  );
}
