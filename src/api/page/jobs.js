// Keeps the list of conversions current.
import { byId, reportingIn } from './elements.js';
import { hasEnded, JobCard, titleOf } from './job-card.js';
import { readEvents, requestJson } from './server.js';

const maxShownJobs = 8;
/** A browser opens six connections to a server, and searching needs some of them. */
const maxFollowedJobs = 3;
const retryMs = 2000;

const cards = new Map();
const followed = new Set();
let listeners;
let isFirstList = true;

export function startJobs(callbacks) {
  listeners = callbacks;
  document.addEventListener('visibilitychange', () => document.hidden || loadJobs());
  loadJobs();
}

export function addJob(job) {
  showJobs([job, ...Array.from(cards.values(), (card) => card.job)]);
  cards.get(job.id)?.element.scrollIntoView({ block: 'nearest' });
}

function loadJobs() {
  return reportingIn(byId('jobs-error'), async () => showJobs((await requestJson('v1/jobs?limit=50')).jobs));
}

/** Of the finished jobs of a folder, only the latest says anything about it. */
function worthShowing(jobs) {
  const newestFirst = [...new Map(jobs.map((job) => [job.id, job])).values()].sort((a, b) =>
    a.id < b.id ? 1 : -1,
  );
  const isLatest = (job) => newestFirst.find(({ folder }) => folder === job.folder) === job;
  const finished = newestFirst.filter((job) => hasEnded(job) && isLatest(job)).slice(0, maxShownJobs);
  return newestFirst.filter((job) => !hasEnded(job) || finished.includes(job));
}

function showJobs(jobs) {
  const shown = worthShowing(jobs);
  const hasNewText = shown.some((job) => hasEnded(job) && cards.get(job.id)?.job.state !== job.state);
  for (const [id, card] of cards) {
    if (shown.some((job) => job.id === id)) continue;
    card.element.remove();
    cards.delete(id);
  }
  // Cards stay in place, so that what is open or has the focus stays so.
  const list = byId('jobs');
  for (const [index, job] of shown.entries()) {
    if (!cards.has(job.id)) {
      cards.set(job.id, new JobCard(job, () => listeners.onSearch(job.id)));
      list.insertBefore(cards.get(job.id).element, list.children[index] ?? null);
    }
    cards.get(job.id).update(job);
  }
  byId('no-jobs').hidden = shown.length > 0;
  const scopes = shown
    .filter(({ folder }) => folder !== '')
    .map((job) => ({ id: job.id, title: titleOf(job) }));
  listeners.onList({ scopes, isConverting: !shown.every(hasEnded) });
  if (hasNewText && !isFirstList) listeners.onEnd();
  isFirstList = false;

  for (const job of shown.toReversed()) {
    if (!hasEnded(job) && !followed.has(job.id) && followed.size < maxFollowedJobs) follow(job.id);
  }
}

async function follow(id) {
  followed.add(id);
  let latest = cards.get(id).job;
  while (cards.has(id)) {
    await readEvents(`v1/jobs/${id}/events`, (job) => {
      latest = job;
      cards.get(id)?.update(job);
    }).catch(loadJobs);
    if (hasEnded(latest)) break;
    // The server has gone away, perhaps to start again.
    await new Promise((resolve) => setTimeout(resolve, retryMs));
  }
  followed.delete(id);
  listeners.onEnd();
  await loadJobs();
}
