// The list of conversions: each with its progress, what went wrong, and what can be done with it.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { adjust, folded } from '../address.js';
import type { Coverage, Job } from '../answers.js';
import { ActionButton, Button, Failure, FileNote } from '../controls.js';
import { useAction, useAnswer } from '../hooks.js';
import { download, request, requestJson } from '../server.js';
import { change, state } from '../state.js';
import { counted, numberOf, timeOf } from '../wording.js';
import { hasEnded, loadJobs, readCountOf, titleOf } from './jobs.js';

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
  doubtful_text: 'with doubtful text',
  unread_format: 'with unread attachments',
};
const uploadsAtOnce = 100;
const maxNotes = 1000;

export function JobList(): VNode {
  const { jobs = [], jobsError, uploadCount, shownUploadCount } = state;
  return (
    <section class="card" aria-labelledby="jobs-title">
      <h2 id="jobs-title">Conversions</h2>
      <Failure error={jobsError} />
      {jobs.length === 0 ? (
        <p class="muted">What you add shows here, with its progress and any files that could not be read.</p>
      ) : (
        <ul class="plain">
          {jobs.map((job) => (
            <JobCard key={job.id} job={job} />
          ))}
        </ul>
      )}
      {uploadCount > shownUploadCount && (
        <Button onClick={() => change({ shownUploadCount: shownUploadCount + uploadsAtOnce })}>
          Show older uploads
        </Button>
      )}
    </section>
  );
}

function JobCard({ job }: { job: Job }): VNode {
  const { id, kind, folder, counts, error } = job;
  const action = useAction();
  const isUpload = kind === 'upload';
  const withdraw = async (): Promise<void> => {
    await request(`v1/${isUpload ? 'uploads' : 'jobs'}/${id}`, { method: 'DELETE' });
    if (isUpload && state.view.job === id) adjust({ job: undefined });
    await loadJobs();
  };
  const remove = async (): Promise<void> => {
    if (confirm(`Remove ${titleOf(job)} and the text from textmill? Your own copies stay.`)) await withdraw();
  };
  const searchHere = (): void => {
    adjust({ ...folded, job: folder && id });
    document.getElementById('query')?.focus();
  };
  return (
    <li class="job" data-state={job.state}>
      <header>
        <h3>{titleOf(job)}</h3>
        <span class="badge" role="status">
          {stateNames[job.state]}
        </span>
      </header>
      {isUpload && <p class="muted">Uploaded {timeOf(job.createdAt)}</p>}
      {hasEnded(job) ? <Ending job={job} /> : <Progress job={job} />}
      <Failure error={action.error ?? (error ? new Error(error) : undefined)} />
      <div class="actions">
        {hasEnded(job) && counts.converted + counts.unchanged > 0 && (
          <>
            <Button class="quiet" onClick={searchHere}>
              Search in these
            </Button>
            <ActionButton
              class="quiet"
              action={action}
              work={() => download(`v1/jobs/${id}/text.zip`, 'text.zip')}
            >
              Download all text
            </ActionButton>
          </>
        )}
        {(isUpload || !hasEnded(job)) && (
          <ActionButton class="quiet" action={action} work={hasEnded(job) ? remove : withdraw}>
            {hasEnded(job) ? 'Remove' : 'Cancel'}
          </ActionButton>
        )}
      </div>
    </li>
  );
}

function Progress({ job }: { job: Job }): VNode {
  const { counts, secondPass } = job;
  const scans = readCountOf(job) === counts.total && secondPass?.total ? secondPass : undefined;
  const { done, total } = scans ?? { done: readCountOf(job), total: counts.total };
  const share = total === 0 ? 'Looking for documents…' : `${numberOf(done)} of ${counted(total, 'document')}`;
  return (
    <>
      <progress aria-label="Progress" value={done / (total || 1)} />
      <p class="muted">{scans ? `The text can be searched. Reading scans and pictures: ${share}` : share}</p>
    </>
  );
}

function phrasesOf(counts: [phrase: string, count?: number][]): string {
  return counts.flatMap(([phrase, count]) => (count ? `${numberOf(count)} ${phrase}` : [])).join(', ');
}

function Ending({ job }: { job: Job }): VNode {
  const { total, converted, unchanged, failed, removed, ignored } = job.counts;
  // Whoever uploads a file that is not read must not have to ask why.
  const [isOpen, setOpen] = useState(job.kind === 'upload' && converted + unchanged === 0);
  const results = phrasesOf([
    ['converted', converted],
    ['already up to date', unchanged],
    ['removed', removed],
    ['not reached', total - converted - unchanged - failed],
  ]);
  const troubles = phrasesOf([
    ['could not be read', failed],
    ...Object.entries(warningPhrases).map(([code, phrase]): [string, number?] => [
      phrase,
      job.warnings[code],
    ]),
    ['passed over', ignored],
  ]);
  return (
    <>
      {(results || !troubles) && <p class="muted">{results || 'No documents found'}</p>}
      {troubles && (
        <details
          class={failed > 0 ? 'failures' : 'warnings'}
          open={isOpen}
          onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
        >
          <summary>{troubles}</summary>
          {isOpen && <Reasons id={job.id} />}
        </details>
      )}
    </>
  );
}

/** The gaps as they are now. A file that was passed over and is no gap has no words. */
function Reasons({ id }: { id: string }): VNode {
  const { value: notes, error } = useAnswer(id, async (signal) => {
    const [{ gaps, accepted }, { files }] = await Promise.all([
      requestJson<Coverage>(`v1/gaps?job=${id}&limit=${maxNotes}`, { signal }),
      requestJson<{ files: { path: string; status: string }[] }>(`v1/jobs/${id}/files?limit=${maxNotes}`, {
        signal,
      }),
    ]);
    const named = [...gaps, ...accepted];
    const wordless = files.filter(
      ({ path, status }) => status === 'ignored' && !named.some((gap) => gap.path === path),
    );
    return [
      ...named,
      ...wordless.map(({ path }) => ({ path, message: 'It is no document, and has no text to search.' })),
    ];
  });
  if (!notes) return error ? <Failure error={error} /> : <progress aria-label="Looking" />;
  return (
    <ul class="plain file-notes" tabIndex={0}>
      {notes.map((note) => (
        <FileNote {...note} />
      ))}
      {notes.length === 0 && <li>Nothing of this is missing from the search now.</li>}
    </ul>
  );
}
