// Calls the API, and asks for the token when the server wants one. Addresses are relative, so that the
// page also works under a proxy's prefix.
import { change, knownPasswords, refresh } from './state.js';

type HeaderFields = Record<string, string>;

interface RequestOptions {
  method?: string;
  /** The body of a POST. */
  json?: object;
  headers?: HeaderFields;
  signal?: AbortSignal;
}

export class Unreachable extends Error {
  override message = 'The server does not answer. Check that textmill is still running.';
}

const tokenKey = 'textmill-token';
const probeIntervalMs = 1000;

let tokenEntered: Promise<void> | undefined;
let isProbing = false;

export function authorization(token = sessionStorage.getItem(tokenKey)): HeaderFields {
  // A header holds bytes, and the server reads them as UTF-8.
  return token ? { authorization: `Bearer ${String.fromCharCode(...new TextEncoder().encode(token))}` } : {};
}

/** For what the server has to take out of a protected file. */
export function passwordList(): HeaderFields {
  return { 'password-list': String(new URLSearchParams(knownPasswords().map((each) => ['password', each]))) };
}

/** All requests that are refused meanwhile wait for the same answer. */
function askForToken(): Promise<void> {
  tokenEntered ??= new Promise((resolve) => {
    const answer = (token: string): void => {
      sessionStorage.setItem(tokenKey, token);
      tokenEntered = undefined;
      change({ tokenQuestion: undefined });
      resolve();
    };
    change({ tokenQuestion: { wasWrong: sessionStorage.getItem(tokenKey) !== null, answer } });
  });
  return tokenEntered;
}

async function refreshWhenServerIsBack(): Promise<void> {
  if (isProbing) return;
  isProbing = true;
  do await new Promise((resolve) => setTimeout(resolve, probeIntervalMs));
  while (!(await fetch('health').catch(() => undefined))?.ok);
  isProbing = false;
  refresh();
}

export async function withToken(send: (headers: HeaderFields) => Promise<Response>): Promise<Response> {
  for (;;) {
    const headers = authorization();
    const response = await send(headers).catch((error: Error) => {
      if (error.name === 'AbortError') throw error;
      void refreshWhenServerIsBack();
      throw new Unreachable();
    });
    if (response.ok) return response;
    // A proxy, or a server that is stopping, answers in its place.
    if (response.status === 502 || response.status === 503) void refreshWhenServerIsBack();
    if (response.status !== 401) throw await problemIn(response);
    if (headers.authorization === authorization().authorization) await askForToken();
  }
}

async function problemIn(response: Response): Promise<Error> {
  const problem = (await response.json().catch(() => ({}))) as { detail?: string };
  return new Error(problem.detail ?? `The server answered with status ${response.status}. Try again.`);
}

export function request(path: string, { json, headers, ...options }: RequestOptions = {}): Promise<Response> {
  const type = json && { 'content-type': 'application/json' };
  const body = json && { method: 'POST', body: JSON.stringify(json) };
  return withToken((token) =>
    fetch(path, { ...options, ...body, headers: { ...headers, ...token, ...type } }),
  );
}

export async function requestJson<Answer>(path: string, options?: RequestOptions): Promise<Answer> {
  return (await request(path, options)).json() as Promise<Answer>;
}

type Query = Record<string, string | number | null | undefined>;

/** Leaves out the parameters that have no value. */
export function withQuery(path: string, query: Query): string {
  const pairs = Object.entries(query).filter(([, value]) => value !== undefined && value !== null);
  return `${path}?${new URLSearchParams(pairs.map(([name, value]) => [name, String(value)]))}`;
}

/** The address of what a route has of one document. */
export function addressOf(route: 'text' | 'source' | 'ocr-lines', path: string, query: Query = {}): string {
  return withQuery(`v1/${route}/${path.split('/').map(encodeURIComponent).join('/')}`, query);
}

/** A glob for this path. A character that globs give a meaning stands as "any one", so it may match others too. */
export function globOf(path: string): string {
  return `/${path.replace(/[\\*[\]{}!]/g, '?')}`;
}

/** Saves an answer under `name`, or else under the name that the server gives. */
export async function download(path: string, name?: string, options?: RequestOptions): Promise<void> {
  const response = await request(path, { ...options, headers: { ...options?.headers, ...passwordList() } });
  const given = /filename\*=UTF-8''([^;]+)/.exec(response.headers.get('content-disposition') ?? '')?.[1];
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await response.blob());
  link.download = name ?? decodeURIComponent(given ?? '');
  link.click();
  // The browser reads it only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
