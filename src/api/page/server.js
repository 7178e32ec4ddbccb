// Calls the API, and asks for the token when the server wants one. Addresses are relative, so that the
// page also works under a proxy's prefix.
import { byId } from './elements.js';

const tokenKey = 'textmill-token';
const unreachable = 'The server does not answer. Check that textmill is still running.';

let tokenEntered;

function authorization() {
  const token = sessionStorage.getItem(tokenKey);
  // A header holds bytes, and the server reads them as UTF-8.
  return token ? { authorization: `Bearer ${String.fromCharCode(...new TextEncoder().encode(token))}` } : {};
}

/** All requests that are refused meanwhile wait for the same answer. */
function askForToken() {
  tokenEntered ??= new Promise((resolve) => {
    const dialog = byId('sign-in');
    byId('token-error').hidden = !sessionStorage.getItem(tokenKey);
    // Nothing works without the token, so Escape does not end the question.
    dialog.onclose = () => tokenEntered && !dialog.open && dialog.showModal();
    byId('token-form').onsubmit = (event) => {
      event.preventDefault();
      sessionStorage.setItem(tokenKey, byId('token').value.trim());
      event.target.reset();
      tokenEntered = undefined;
      dialog.close();
      resolve();
    };
    dialog.showModal();
  });
  return tokenEntered;
}

async function withToken(send) {
  for (;;) {
    const headers = authorization();
    const response = await send(headers).catch((error) => {
      throw error.name === 'AbortError' ? error : new Error(unreachable);
    });
    if (response.ok) return response;
    if (response.status !== 401) throw await problemIn(response);
    if (headers.authorization === authorization().authorization) await askForToken();
  }
}

async function problemIn(response) {
  const problem = await response.json().catch(() => ({}));
  const message = problem.detail ?? `The server answered with status ${response.status}. Try again.`;
  return Object.assign(new Error(message), { code: problem.code });
}

export function request(path, { json, ...options } = {}) {
  const type = json && { 'content-type': 'application/json' };
  const body = json && { method: 'POST', body: JSON.stringify(json) };
  return withToken((headers) => fetch(path, { ...options, ...body, headers: { ...headers, ...type } }));
}

export async function requestJson(path, options) {
  return (await request(path, options)).json();
}

/** Through XMLHttpRequest, because fetch does not tell how much has been sent. */
export async function upload(path, form, { signal, onProgress }) {
  const send = (headers) =>
    new Promise((resolve, reject) => {
      const transfer = new XMLHttpRequest();
      transfer.open('POST', path);
      for (const [name, value] of Object.entries(headers)) transfer.setRequestHeader(name, value);
      transfer.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
      transfer.onload = () => resolve(new Response(transfer.response, { status: transfer.status }));
      transfer.onerror = () => reject(new Error(unreachable));
      transfer.onabort = () => reject(signal.reason);
      signal.addEventListener('abort', () => transfer.abort());
      transfer.send(form);
    });
  return (await withToken(send)).json();
}

/** The data of server-sent events. EventSource cannot send the token. */
export async function readEvents(path, onData) {
  const reader = (await request(path)).body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = '';
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = (unfinished + read.value).split('\n');
    unfinished = lines.pop();
    const latest = lines.findLast((line) => line.startsWith('data: '));
    if (latest) onData(JSON.parse(latest.slice('data: '.length)));
  }
}
