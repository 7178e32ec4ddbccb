// One conversion in the list: its progress, what went wrong, and what can be done with it.
import { button, counted, element, numberOf, reportingIn, saveAs, setNotice, shownPath } from './elements.js';
import { request, requestJson } from './server.js';

const stateNames = {
  queued: 'Waiting',
  running: 'Converting',
  done: 'Done',
  failed: 'Failed',
  cancelled: 'Cancelled',
};
const warningPhrases = {
  needs_ocr: 'with unread scans',
  partial: 'read in part',
  unmapped_characters: 'with unreadable characters',
};
const maxListedFiles = 1000;

export function hasEnded({ state }) {
  return state !== 'queued' && state !== 'running';
}

export function titleOf({ kind, folder, createdAt }) {
  if (kind !== 'upload') return folder || 'All folders';
  const when = { month: 'short', day: 'numeric', hour: 'numeric', minute: '2-digit' };
  return `Upload, ${new Date(createdAt).toLocaleString(undefined, when)}`;
}

function countsLine(job) {
  const { total, converted, unchanged, failed, removed, ignored } = job.counts;
  if (!hasEnded(job))
    return total === 0
      ? 'Looking for documents…'
      : `${numberOf(converted + unchanged + failed)} of ${counted(total, 'document')}`;
  const parts = Object.entries({
    converted,
    'already up to date': unchanged,
    removed,
    'not reached': total - converted - unchanged - failed,
  })
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `${numberOf(count)} ${name}`);
  if (total === 0 && job.state === 'done') parts.unshift('No documents found');
  if (ignored > 0) parts.push(`${counted(ignored, 'other file')} ignored`);
  return parts.join(', ');
}

function noteOf(path, message) {
  const reason = message
    .replace(`${path}: `, '')
    .replace(
      'with --password, or the Password header',
      'under “Password for protected files”, and add the file again',
    );
  return element('li', {}, element('strong', {}, shownPath(path)), element('span', {}, reason));
}

/** A heading that opens a list of files, which is made when it is opened. */
class FileNotes {
  #summary = element('summary');
  #list = element('ul', { className: 'plain file-notes', tabIndex: 0 });

  constructor(className, load) {
    this.element = element('details', { className }, this.#summary, this.#list);
    this.element.ontoggle = async () => {
      if (!this.element.open) return;
      this.#list.replaceChildren(...(await load().catch((error) => [element('li', {}, error.message)])));
    };
  }

  setHeading(heading) {
    if (heading === this.#summary.textContent && heading !== '') return;
    this.#summary.textContent = heading;
    this.element.hidden = heading === '';
    this.element.ontoggle();
  }
}

export class JobCard {
  #badge = element('span', { className: 'badge', role: 'status' });
  #progress = element('progress', { ariaLabel: 'Progress' });
  #counts = element('p', { className: 'muted' });
  #error = element('p', { className: 'notice error', role: 'alert', hidden: true });
  #failures = new FileNotes('failures', async () => this.#failureNotes());
  #warnings = new FileNotes('warnings', () => this.#warningNotes());
  #cancel = button(
    'quiet',
    () => this.#attempt(() => request(this.#address, { method: 'DELETE' })),
    'Cancel',
  );
  #download = button('quiet', () => this.#attempt(() => this.#saveTexts()), 'Download all text');
  #search;
  #address;

  constructor(job, onSearch) {
    this.job = job;
    this.#address = `v1/jobs/${job.id}`;
    this.#search = button('quiet', onSearch, 'Search in these');
    const header = element('header', {}, element('h3', {}, titleOf(job)), this.#badge);
    const actions = element('div', { className: 'actions' }, this.#cancel, this.#search, this.#download);
    const parts = [this.#progress, this.#counts, this.#failures.element, this.#warnings.element, this.#error];
    this.element = element('li', { className: 'job' }, header, ...parts, actions);
  }

  update(job) {
    // An answer that was long on its way must not undo the end.
    if (hasEnded(this.job) && !hasEnded(job)) return;
    this.job = job;
    const { total, converted, unchanged, failed } = job.counts;
    if (this.element.dataset.state !== job.state) this.#badge.textContent = stateNames[job.state];
    this.element.dataset.state = job.state;
    this.#progress.value = (converted + unchanged + failed) / (total || 1);
    this.#progress.hidden = this.#cancel.hidden = hasEnded(job);
    this.#search.hidden = this.#download.hidden = !hasEnded(job) || converted + unchanged === 0;
    setNotice(this.#counts, countsLine(job));
    if (job.error) setNotice(this.#error, job.error);

    this.#failures.setHeading(failed > 0 ? `${numberOf(failed)} could not be read` : '');
    const warnings = Object.entries(warningPhrases).filter(
      ([code]) => hasEnded(job) && job.warnings[code] > 0,
    );
    this.#warnings.setHeading(
      warnings.map(([code, phrase]) => `${numberOf(job.warnings[code])} ${phrase}`).join(', '),
    );
  }

  #attempt(work) {
    return reportingIn(this.#error, work);
  }

  async #saveTexts() {
    saveAs('text.zip', await (await request(`${this.#address}/text.zip`)).blob());
  }

  #failureNotes() {
    const { failures, counts } = this.job;
    const byCause = failures.toSorted((a, b) => a.code.localeCompare(b.code) || a.path.localeCompare(b.path));
    const notes = byCause.map(({ path, message }) => noteOf(path, message));
    const unlisted = counts.failed - failures.length;
    return unlisted > 0 ? [...notes, element('li', {}, `And ${numberOf(unlisted)} more.`)] : notes;
  }

  async #warningNotes() {
    const notes = [];
    for (let offset = 0; offset !== null && notes.length < maxListedFiles;) {
      const page = await requestJson(`${this.#address}/files?limit=10000&offset=${offset}`);
      for (const { path, warnings = [] } of page.files) {
        const messages = warnings.filter(({ code }) => code in warningPhrases).map(({ message }) => message);
        if (messages.length > 0) notes.push(noteOf(path, messages.join(' ')));
      }
      offset = page.nextOffset;
    }
    return notes;
  }
}
