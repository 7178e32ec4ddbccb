// Adds documents: chosen files, or a folder under the server's root.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { ActionButton, Button, Dialog, Failure, FileChooser } from '../controls.js';
import { useAction, useAnswer } from '../hooks.js';
import { requestJson, withQuery } from '../server.js';
import { change, state } from '../state.js';
import { startJob } from './jobs.js';
import { dismiss, upload, type NamedFile, type Transfer } from './transfers.js';

export function Adding(): VNode {
  const [isChoosing, setChoosing] = useState(false);
  const add = (files: File[]): void =>
    upload(Promise.resolve(files.map((file): NamedFile => [file.name, file])));
  return (
    <section class="card" aria-labelledby="add-title">
      <h2 id="add-title">Add documents</h2>
      <div class="drop-zone">
        <strong>Drop files or folders here</strong>
        <span class="muted">PDF, Office, mail, scans or ZIP</span>
        <FileChooser id="files" class="primary" multiple onFiles={add}>
          Choose files
        </FileChooser>
      </div>
      <Button onClick={() => setChoosing(true)}>Choose a folder on the server</Button>
      <details>
        <summary>Password for protected files</summary>
        <input
          type="password"
          aria-label="Password for protected files"
          autocomplete="off"
          onInput={({ currentTarget }) => change({ typedPassword: currentTarget.value })}
        />
      </details>
      {state.transfers.map((transfer) => (
        <TransferLine key={transfer} transfer={transfer} />
      ))}
      {isChoosing && <Folders onClose={() => setChoosing(false)} />}
    </section>
  );
}

function TransferLine({ transfer }: { transfer: Transfer }): VNode {
  const { title, share, error, controller } = transfer;
  const cancel = (): void => {
    controller.abort();
    change({});
  };
  const doing = controller.signal.aborted ? 'Cancelling' : 'Uploading';
  return (
    <div class="upload">
      {!error && <progress aria-label={title} value={share || 0} />}
      <span class="muted">{error ? `${title} was not added` : `${doing} ${title}`}</span>
      <Button class="quiet" onClick={error ? () => dismiss(transfer) : cancel}>
        {error ? 'Dismiss' : 'Cancel'}
      </Button>
      <Failure error={error} />
    </div>
  );
}

function Folders({ onClose }: { onClose(): void }): VNode {
  const [names, setNames] = useState<string[]>([]);
  const path = names.join('/');
  const action = useAction();
  const { value, error } = useAnswer(path, (signal) =>
    requestJson<{ folders: string[] }>(withQuery('v1/folders', { path }), { signal }),
  );
  const open = (steps: string[]): void => {
    setNames(steps);
    // The button that had the focus goes with its folder.
    document.getElementById('folder-list')?.focus();
  };
  return (
    <Dialog title="Choose a folder" onClose={onClose}>
      <div class="dialog-body">
        <nav class="trail" aria-label="Path">
          {['All folders', ...names].map((name, depth) => (
            <Button class="quiet" onClick={() => open(names.slice(0, depth))}>
              {name}
            </Button>
          ))}
        </nav>
        <ul id="folder-list" class="plain folder-list" tabIndex={0}>
          {value?.folders.map((name) => (
            <li key={name}>
              <Button class="row" onClick={() => open([...names, name])}>
                {name}
              </Button>
            </li>
          ))}
          {value?.folders.length === 0 && <li class="muted">No folders in here.</li>}
        </ul>
        <Failure error={error ?? action.error} />
        <ActionButton
          class="primary"
          action={action}
          work={() => startJob({ folder: path || '.' }).then(onClose)}
        >
          {path === '' ? 'Convert everything' : `Convert “${names.at(-1)}”`}
        </ActionButton>
      </div>
    </Dialog>
  );
}
