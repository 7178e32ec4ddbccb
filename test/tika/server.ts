import { temporaryFolder } from '../support/folders.js';
import { startServer } from '../support/processes.js';

export async function startTika(args = [], options = {}) {
  const root = temporaryFolder();
  const server = await startServer(['--root', root, '--workers', '1', ...args], options);
  const put = (path, body, headers = {}) => server.request(path, { method: 'PUT', body, headers });
  return Object.assign(server, { root, put });
}
