// Sends files to the server, one upload after another.
import type { Job } from '../answers.js';
import { request, withToken } from '../server.js';
import { change, knownPasswords, state } from '../state.js';
import { andMore, fileNameOf } from '../wording.js';
import { loadJobs } from './jobs.js';

export type NamedFile = [path: string, file: File];

/** An upload on its way. One that failed stays until it is dismissed. */
export interface Transfer {
  title: string;
  share: number;
  error?: Error;
  controller: AbortController;
}

let lastUpload: Promise<unknown> = Promise.resolve();

export function dismiss(transfer: Transfer): void {
  change({ transfers: state.transfers.filter((each) => each !== transfer) });
}

export function upload(listing: Promise<NamedFile[]>): void {
  const transfer: Transfer = { title: 'Files', share: 0, controller: new AbortController() };
  const update = (changes: Partial<Transfer>): void => {
    Object.assign(transfer, changes);
    change({});
  };
  const send = async (turn: Promise<unknown>): Promise<void> => {
    const files = await listing;
    if (!files[0]) throw new Error('There are no files in that. Choose some documents.');
    update({ title: andMore(fileNameOf(files[0][0]), files.length) });
    await turn;
    const { signal } = transfer.controller;
    const answer = await withToken((headers) =>
      post(formOf(files), headers, signal, (share) => update({ share })),
    );
    const { id } = (await answer.json()) as Job;
    if (signal.aborted) await request(`v1/uploads/${id}`, { method: 'DELETE' });
    await loadJobs();
  };
  change({ transfers: [...state.transfers, transfer] });
  const ended = send(lastUpload).then(
    () => dismiss(transfer),
    (error: Error) => (error.name === 'AbortError' ? dismiss(transfer) : update({ error })),
  );
  lastUpload = Promise.all([lastUpload, ended]);
}

function formOf(files: NamedFile[]): FormData {
  const form = new FormData();
  // These files were picked to be read, whichever kinds the server takes from its folder.
  form.append('formats', 'all');
  for (const password of knownPasswords()) form.append('password', password);
  for (const [path, file] of files) form.append('file', file, path);
  return form;
}

/**
 * Through XMLHttpRequest, because fetch does not tell how much has been sent. Once all is sent, the server may keep
 * it whatever becomes of the connection. The answer is then awaited even after a cancel, as it says what to remove.
 */
function post(
  form: FormData,
  headers: Record<string, string>,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Response> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const sending = new XMLHttpRequest();
    const abort = (): void => sending.abort();
    sending.open('POST', 'v1/jobs');
    for (const [name, value] of Object.entries(headers)) sending.setRequestHeader(name, value);
    sending.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    sending.upload.onload = () => signal.removeEventListener('abort', abort);
    sending.onload = () => resolve(new Response(sending.responseText, { status: sending.status }));
    sending.onerror = reject;
    sending.onabort = () => reject(signal.reason);
    signal.addEventListener('abort', abort);
    sending.send(form);
  });
}
