// A row for each person of a report, to be sorted and filtered.
import type { VNode } from 'preact';
import { adjust, goAfresh, numberIn } from '../address.js';
import type { NameEntry, NamesAnswer } from '../answers.js';
import { Button, Switch } from '../controls.js';
import { showMore } from '../search/outcome.js';
import { state } from '../state.js';
import { andMore, fileNameOf, numberOf } from '../wording.js';

const rowsAtOnce = 500;

const filters: { id?: string; title: string; includes(entry: NameEntry): boolean }[] = [
  { title: 'All', includes: () => true },
  { id: 'found', title: 'Found', includes: ({ count }) => count > 0 },
  { id: 'absent', title: 'Absent', includes: ({ count }) => count === 0 },
  { id: 'check', title: 'To check', includes: ({ counts }) => counts.possible > 0 },
];

const orders: { id: string; title: string; compare(a: NameEntry, b: NameEntry): number }[] = [
  { id: 'name', title: 'Name', compare: (a, b) => a.name.localeCompare(b.name) },
  { id: 'hits', title: 'Hits', compare: (a, b) => b.count - a.count },
  { id: 'check', title: 'To check', compare: (a, b) => b.counts.possible - a.counts.possible },
];

export function NameTable({ names, complete }: NamesAnswer): VNode {
  const { only, sort = '', rows } = state.view;
  const filter = filters.find(({ id }) => id === only);
  const order = orders.find(({ id }) => sort.endsWith(id));
  const entries = names.filter((entry) => filter?.includes(entry) ?? true);
  if (order) entries.sort((a, b) => (sort.startsWith('-') ? order.compare(b, a) : order.compare(a, b)));
  const shown = numberIn(rows, rowsAtOnce);
  return (
    <>
      <div class="options">
        {filters.map(({ id, title, includes }) => (
          <label class="chip">
            <input type="radio" name="only" checked={id === only} onChange={() => adjust({ only: id })} />
            {title} <span class="muted">{numberOf(names.filter(includes).length)}</span>
          </label>
        ))}
        <Switch field="near" help="Also find spellings that are one slip away, and other scripts">
          Near spellings
        </Switch>
      </div>
      <div class="card">
        <table class="names">
          <thead>
            <tr>
              {orders.map((each) => (
                <SortingHead {...each} sort={sort} />
              ))}
              <th scope="col">Where</th>
            </tr>
          </thead>
          <tbody>
            {entries.slice(0, shown).map((entry, index) => (
              <Row id={`name-${index}`} entry={entry} all={names} isComplete={complete} />
            ))}
          </tbody>
        </table>
      </div>
      {shown < entries.length && (
        <Button class="wide" onClick={() => showMore({ rows: String(shown + rowsAtOnce) }, `name-${shown}`)}>
          Show more
        </Button>
      )}
    </>
  );
}

/** A press sorts, a second turns the order round, and a third gives the order of the list again. */
function SortingHead({ id, title, sort }: { id: string; title: string; sort: string }): VNode {
  const isReversed = sort === `-${id}`;
  const next = sort === id ? `-${id}` : id;
  const direction = (id === 'name') === isReversed ? 'descending' : 'ascending';
  return (
    <th scope="col" aria-sort={sort.endsWith(id) ? direction : undefined}>
      <Button onClick={() => adjust({ sort: isReversed ? undefined : next })}>{title}</Button>
    </th>
  );
}

function Row(props: { id: string; entry: NameEntry; all: NameEntry[]; isComplete: boolean }): VNode {
  const { id, entry, all, isComplete } = props;
  const { name, count, counts, documents, paths } = entry;
  const absence = isComplete ? 'Not found' : 'Not found in what was searched';
  return (
    <tr class={count > 0 ? undefined : 'absent'}>
      <th scope="row">
        {count > 0 ? (
          <Button id={id} class="row" onClick={() => goAfresh({ person: String(all.indexOf(entry) + 1) })}>
            <bdi>{name}</bdi>
          </Button>
        ) : (
          <bdi>{name}</bdi>
        )}
      </th>
      <td>{numberOf(count)}</td>
      <td>{counts.possible > 0 ? <span class="badge possible">{numberOf(counts.possible)}</span> : '–'}</td>
      <td>{paths[0] ? andMore(fileNameOf(paths[0]), documents) : absence}</td>
    </tr>
  );
}
