// The middle of the page: a summary, the coverage, and the hits under their documents.
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { adjust, go, numberIn } from '../address.js';
import type { Coverage, Hit } from '../answers.js';
import { Button, Failure, Marked, PathLabel, type Parent } from '../controls.js';
import { CoverageLine } from '../documents/gaps.js';
import type { Answer } from '../hooks.js';
import { change, state } from '../state.js';
import { containerOf, counted, numberOf, positionOf } from '../wording.js';
import { documentsAtOnce, hitsAtOnce, shownHitCount, unfoldedIn, type FoundDocument } from './findings.js';

interface OutcomeProps extends Parent {
  answer: Answer<unknown>;
  heading?: ComponentChildren;
  summary?: string;
  coverage?: Coverage;
}

export function Outcome({ answer, heading, summary, coverage, children }: OutcomeProps): VNode {
  const { place } = state;
  useLayoutEffect(() => {
    if (!place || answer.isPending) return;
    scrollTo(0, place.scrollY);
    document.getElementById(place.focusId ?? '')?.focus({ preventScroll: true });
    change({ place: undefined });
  }, [place, answer.isPending]);

  return (
    <div id="outcome" class="stack" tabIndex={-1} aria-busy={answer.isPending}>
      {heading && <div class="heading">{heading}</div>}
      <div class="summary" role="status">
        {summary && <p class="count">{summary}</p>}
        {/* With nothing to search, "all was searched" would be true and of no use. */}
        {coverage && (summary || !coverage.complete) && <CoverageLine {...coverage} />}
        {answer.isPending && !answer.last && <progress aria-label="Searching" />}
      </div>
      <Failure error={answer.error} />
      {children}
    </div>
  );
}

/** Asks for more, and gives the focus to the first thing that is added. */
export function showMore(changes: Parameters<typeof adjust>[0], focusId: string): void {
  adjust(changes);
  change({ place: { scrollY, focusId } });
}

export function MoreDocuments({ shown, count }: { shown: number; count: number }): VNode | null {
  const more = (): void => showMore({ shown: String(shown + documentsAtOnce) }, `row-${shown}-0`);
  return shown < count ? (
    <Button class="wide" onClick={more}>
      Show more
    </Button>
  ) : null;
}

export function DocumentCards({ documents }: { documents: FoundDocument[] }): VNode {
  const shown = numberIn(state.view.shown, documentsAtOnce);
  return (
    <>
      {documents
        .slice(0, shown)
        .map(
          (found, index) => found.hits.length > 0 && <DocumentCard key={found.path} {...{ found, index }} />,
        )}
      <MoreDocuments shown={shown} count={documents.length} />
    </>
  );
}

function DocumentCard({ found, index }: { found: FoundDocument; index: number }): VNode {
  const hits = found.hits.slice(0, shownHitCount(state.view, found));
  const restCount = found.count - hits.length;
  const unfold = (): void => {
    const unfolded = unfoldedIn(state.view);
    unfolded.set(found.path, String(hits.length + hitsAtOnce));
    showMore({ unfolded: String(unfolded) }, `row-${index}-${hits.length}`);
  };
  return (
    <section class="card document">
      <header>
        <h2>
          <PathLabel path={found.path} />
        </h2>
        <span class="muted">{counted(found.count, 'hit')}</span>
      </header>
      <ul class="plain">
        {hits.map((hit, number) => (
          <HitRow id={`row-${index}-${number}`} hit={hit} number={number + 1} />
        ))}
      </ul>
      {restCount > 0 && (
        <Button class="row rest" onClick={unfold}>
          Show {numberOf(Math.min(restCount, hitsAtOnce))} more in this document
        </Button>
      )}
    </section>
  );
}

function HitRow({ id, hit, number }: { id: string; hit: Hit; number: number }): VNode {
  const container = containerOf(hit);
  return (
    <li>
      <Button id={id} class="row hit" onClick={() => go({ doc: hit.path, hit: String(number) })}>
        <span class="place">{positionOf(hit)}</span>
        <span class="words">
          {container && (
            <span class="muted">
              In <bdi>{container}</bdi>
            </span>
          )}
          <span class="excerpt" dir="auto">
            <Marked text={hit.text} spans={hit.matches} />
          </span>
        </span>
        {hit.match === 'variant' && <span class="badge variant">written differently</span>}
        {hit.match === 'possible' && <span class="badge possible">possible: {hit.why ?? 'check it'}</span>}
      </Button>
    </li>
  );
}
