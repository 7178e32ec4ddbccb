import { request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { buildServer } from '../../src/api/server.js';
import { limits } from '../../src/document/limits.js';
import { filesIn, temporaryFolder } from './folders.js';

/** A listening server in this process, which starts faster than `startServer`. */
export async function serverHere(files = {}, options = {}) {
  const root = temporaryFolder(files);
  const app = await buildServer({ root, workers: 1, ...options });
  onTestFinished(() => app.close());
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  const request = (path, init) => fetch(url + path, init);
  return {
    root,
    out: join(root, 'txt'),
    url,
    request,
    json: async (path, init) => (await request(path, init)).json(),
    storedFiles: () => filesIn(join(root, 'txt')),
    /** For what `fetch` will not send: a raw path, a Host header, half a body. */
    open: (path, init) => httpRequest(url, { path, ...init }).on('error', () => {}),
  };
}

export function setLimits(values) {
  const before = { ...limits };
  onTestFinished(() => void Object.assign(limits, before));
  Object.assign(limits, values);
}
