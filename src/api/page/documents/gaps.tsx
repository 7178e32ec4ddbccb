// What a search did not search, grouped by what can be done about it.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { go, leave } from '../address.js';
import type { Coverage, Gap, Job } from '../answers.js';
import { ActionButton, Button, Dialog, Failure, FileNote, Form, type Parent } from '../controls.js';
import { useAction, useAnswer } from '../hooks.js';
import { maxAtOnce } from '../search/findings.js';
import { request, requestJson, withQuery } from '../server.js';
import { knownPasswords, refresh, state } from '../state.js';
import { OriginalDownload } from '../viewer/original.js';
import { counted, isUploaded, numberOf, timeOf } from '../wording.js';
import { isConverting, startJob, type JobChoices } from './jobs.js';

interface Kind {
  title: string;
  advice: string;
  includes(gap: Gap): boolean;
  /** A function, because Preact does not draw again an element that it has been given before. */
  remedy?: () => VNode;
}

const gapsAtOnce = 100;

const isLeftOut = ({ message }: Gap): boolean => message.includes('--formats');
const isWaiting = ({ reason, message }: Gap): boolean =>
  reason === 'needs_ocr' && message.includes('Wait for');

/** The first that includes a gap has it. An upload has no folder that a job could run on. */
const kinds: Kind[] = [
  {
    title: 'Uploaded with a password',
    advice:
      'Remove the upload, type the password under “Password for protected files”, and add the files again.',
    includes: ({ reason, path }) => reason === 'encrypted' && isUploaded(path),
  },
  {
    title: 'Uploaded in formats that were left out',
    advice: 'Remove the upload, and add the files again with “Choose files”, which takes every format.',
    includes: (gap) => isLeftOut(gap) && isUploaded(gap.path),
  },
  {
    title: 'Protected by a password',
    advice: 'The password is tried on all of them. If they have several, give one after another.',
    includes: ({ reason }) => reason === 'encrypted',
    remedy: () => <PasswordForm />,
  },
  {
    title: 'Not converted yet',
    advice: 'These are new, or have changed.',
    includes: ({ reason, path }) => reason === 'not_converted' && !isUploaded(path),
    remedy: () => <Remedy>Convert now</Remedy>,
  },
  {
    title: 'Scans that wait to be read',
    advice: 'Their other text is searched already. A conversion reads the pictures last.',
    includes: isWaiting,
    remedy: () => <Remedy>Read them now</Remedy>,
  },
  {
    title: 'In formats that are left out',
    advice: 'textmill can read these, but was set to convert only some kinds of file.',
    includes: isLeftOut,
    remedy: () => <Remedy choices={{ formats: ['all'], keepFormats: true }}>Add all formats</Remedy>,
  },
  {
    title: 'Searched in part',
    advice: 'Some of their words may be missing or misread, so look through them yourself.',
    includes: ({ reason }) =>
      ['needs_ocr', 'partial', 'unmapped_characters', 'doubtful_text'].includes(reason),
  },
  { title: 'Not read', advice: 'Each says why, and what would help.', includes: () => true },
];

export function CoverageLine({ complete, gapCount, gaps, accepted, picturesNotRead }: Coverage): VNode {
  const subject =
    gapCount === 1 ? '1 file or attachment is' : `${numberOf(gapCount)} files or attachments are`;
  const open = (): void => go({ gaps: '1' });
  return (
    <>
      {complete ? (
        <p class="complete">
          Nothing {accepted.length > 0 && 'else '}is missing from the search.
          {accepted.length > 0 && (
            <Button class="quiet" onClick={open}>
              {counted(accepted.length, 'accepted gap')}
            </Button>
          )}
        </p>
      ) : (
        <p class="incomplete">
          <Button class="notice" onClick={open}>
            {subject} not fully searched{isConverting() && ' yet'}.{' '}
            {gaps.some(isWaiting) && 'Scans are waiting. '}
            <span>See why, and what to do</span>
          </Button>
        </p>
      )}
      {picturesNotRead > 0 && (
        <p class="muted wide">
          Not read for words: {counted(picturesNotRead, 'picture')} that seemed to show none, or that the
          server is set to skip.
        </p>
      )}
    </>
  );
}

export function Gaps(): VNode {
  const { job } = state.view;
  const { value: coverage, error } = useAnswer(job, (signal) =>
    requestJson<Coverage>(withQuery('v1/gaps', { job, limit: maxAtOnce }), { signal }),
  );
  const { gaps = [], gapCount = 0, accepted = [] } = coverage ?? {};
  const kindOfGaps = gaps.map((gap) => kinds.find((kind) => kind.includes(gap)));
  return (
    <Dialog class="gaps" title="What is not fully searched" onClose={() => leave(['gaps'])}>
      <div class="dialog-body">
        {(isConverting() || !(coverage ?? error)) && (
          <label class="muted">
            {coverage ? 'Converting…' : 'Looking…'}
            <progress />
          </label>
        )}
        <Failure error={error} />
        {coverage?.complete && (
          <p class="complete">Nothing {accepted.length > 0 && 'else '}is missing from the search.</p>
        )}
        {kinds.map((kind) => (
          <Section {...kind} gaps={gaps.filter((_, index) => kindOfGaps[index] === kind)} Item={OpenGap} />
        ))}
        {gapCount > gaps.length && (
          <p class="muted">
            And {numberOf(gapCount - gaps.length)} more, which show when these are dealt with.
          </p>
        )}
        <Section
          title="Checked and accepted"
          advice="These do not count as missing, until their files change."
          gaps={accepted}
          Item={AcceptedGap}
        />
      </div>
    </Dialog>
  );
}

function Section<Own extends Gap>(
  props: Omit<Kind, 'includes'> & { gaps: Own[]; Item(props: { gap: Own }): VNode },
): VNode | null {
  const { title, advice, remedy, gaps, Item } = props;
  const [shown, setShown] = useState(gapsAtOnce);
  if (gaps.length === 0) return null;
  return (
    <section class="gap-kind">
      <h3>
        {title} <span class="badge">{numberOf(gaps.length)}</span>
      </h3>
      <p class="muted">{advice}</p>
      <ul class="plain file-notes">
        {gaps.slice(0, shown).map((gap) => (
          <Item key={[gap.path, gap.part, gap.message].join('\0')} gap={gap} />
        ))}
      </ul>
      {shown < gaps.length && (
        <Button class="quiet" onClick={() => setShown(shown + gapsAtOnce)}>
          List more
        </Button>
      )}
      {remedy?.()}
    </section>
  );
}

function OpenGap({ gap }: { gap: Gap }): VNode {
  const { path, part } = gap;
  const [note, setNote] = useState<string>();
  const action = useAction();
  const accept = (): Promise<void> =>
    request('v1/gaps/accepted', { json: { path, part, note } }).then(refresh);
  return (
    <FileNote {...gap}>
      {note === undefined ? (
        <Button class="quiet" onClick={() => setNote('')}>
          Check it myself
        </Button>
      ) : (
        <Form onSubmit={() => action.run(accept)}>
          <input
            ref={focusOnce}
            type="text"
            aria-label="Note"
            placeholder="What you checked, and who you are"
            required
            onInput={({ currentTarget }) => setNote(currentTarget.value)}
          />
          <button>Accept this gap</button>
          <OriginalDownload path={path} part={part} action={action} />
        </Form>
      )}
      <Failure error={action.error} />
    </FileNote>
  );
}

function focusOnce(input: HTMLElement | null): void {
  input?.focus();
}

function AcceptedGap({ gap }: { gap: Coverage['accepted'][number] }): VNode {
  const action = useAction();
  const address = withQuery('v1/gaps/accepted', { path: gap.path, part: gap.part ?? '' });
  return (
    <FileNote {...gap}>
      <p>
        “{gap.note}”, {timeOf(gap.at)}
        <ActionButton
          class="quiet"
          action={action}
          work={() => request(address, { method: 'DELETE' }).then(refresh)}
        >
          Reopen
        </ActionButton>
      </p>
      <Failure error={action.error} />
    </FileNote>
  );
}

/** Runs a job on the folder that is being searched. */
async function convert(choices?: Partial<JobChoices>): Promise<void> {
  const { job } = state.view;
  const scope = job ? await requestJson<Job>(`v1/jobs/${encodeURIComponent(job)}`) : undefined;
  await startJob({ folder: scope?.folder || '.', ...choices });
}

export function Remedy({ choices, children }: Parent & { choices?: Partial<JobChoices> }): VNode {
  const action = useAction();
  const start = (): void => action.run(() => convert(choices));
  return (
    <>
      <Button class="primary" onClick={!action.isBusy && !isConverting() && start}>
        {children}
      </Button>
      <Failure error={action.error} />
    </>
  );
}

function PasswordForm(): VNode {
  const [password, setPassword] = useState('');
  const action = useAction();
  const tryIt = (): Promise<void> =>
    convert({ password: knownPasswords(password) }).then(() => setPassword(''));
  return (
    <Form onSubmit={() => action.run(tryIt)}>
      <input
        type="password"
        aria-label="Password"
        placeholder="Password"
        autocomplete="off"
        required
        value={password}
        onInput={({ currentTarget }) => setPassword(currentTarget.value)}
      />
      <button class="primary">Try this password</button>
      <Failure error={action.error} />
    </Form>
  );
}
