// Starts textmill, its peers and Redis. All that is started or created here ends with the benchmark.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const textmill = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

const workspace = mkdtempSync(join(tmpdir(), 'textmill-bench-'));
const running = new Set();

process.on('SIGINT', () => process.exit(130));
process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL');
  rmSync(workspace, { recursive: true, force: true, maxRetries: 5 });
});

export function newFolder() {
  return mkdtempSync(join(workspace, 'folder-'));
}

export function start(program, args, options = {}) {
  const child = spawn(program, args, { stdio: 'ignore', ...options });
  running.add(child);
  child.exited = once(child, 'close').finally(() => running.delete(child));
  child.stop = (signal = 'SIGTERM') => {
    child.kill(signal);
    return child.exited;
  };
  return child;
}

/** Runs a program to its end. `okCodes` keeps one that fails at once from passing for fast. */
export async function run(program, args, { input, okCodes = [0], env } = {}) {
  const child = start(program, args, { stdio: [input ? 'pipe' : 'ignore', 'pipe', 'ignore'], env });
  child.stdout.resume();
  child.stdin?.end(input);
  const [code] = await child.exited;
  if (!okCodes.includes(code)) throw new Error(`"${program} ${args.join(' ')}" ended with ${code}.`);
}

/** Resolves once the program has printed `notice`. */
async function startUntil(notice, program, args, env) {
  const child = start(program, args, { stdio: ['ignore', 'pipe', 'pipe'], env: { ...process.env, ...env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => (output = output.includes(notice) ? notice : output + chunk));
  }
  while (!output.includes(notice)) {
    if (!running.has(child)) throw new Error(`${program} has not started: ${output}`);
    await sleep(5);
  }
  return child;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startServer(args, { port, env } = {}) {
  const chosen = port ?? (await freePort());
  const all = [textmill, 'serve', '--port', `${chosen}`, ...args];
  const server = await startUntil('is serving', process.execPath, all, env);
  return Object.assign(server, { url: `http://127.0.0.1:${chosen}` });
}

export function startWorker(args, { env } = {}) {
  return startUntil('worker started', process.execPath, [textmill, 'worker', ...args], env);
}

/** As docker-compose.yml runs it. */
export async function startRedis({ port, folder = newFolder() } = {}) {
  const chosen = port ?? (await freePort());
  const args = ['--port', `${chosen}`, '--bind', '127.0.0.1', '--dir', folder, '--appendonly', 'yes'];
  const redis = await startUntil('Ready to accept', 'redis-server', args);
  return Object.assign(redis, { url: `redis://127.0.0.1:${chosen}` });
}

export function postJson(url, body) {
  return fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
}

/** Converts the server's root, and gives the finished job. */
export async function runFolderJob({ url }, options) {
  let job = await (await postJson(`${url}/v1/jobs`, { folder: '.', ...options })).json();
  while (job.state === 'queued' || job.state === 'running') {
    job = await (await fetch(`${url}/v1/jobs/${job.id}?wait=30`)).json();
  }
  if (job.state !== 'done') throw new Error(`The job has not been done: ${JSON.stringify(job)}`);
  return job;
}

/** Empty for a process that has ended. */
function readProcessFile(path) {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

export function childIdsOf(processId) {
  const parentOf = (id) => Number(/\) \S (\d+)/.exec(readProcessFile(`${id}/stat`))?.[1]);
  const ids = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return ids.filter((id) => parentOf(id) === processId).map(Number);
}

export function ownMegabytes(processId) {
  const kibibytes = Number(/VmRSS:\s+(\d+)/.exec(readProcessFile(`${processId}/status`))?.[1] ?? 0);
  return (kibibytes * 1024) / 1e6;
}

/** The resident memory of a process and its children. Pages that they share count once for each. */
function residentMegabytes(processId) {
  return [processId, ...childIdsOf(processId)].reduce((sum, id) => sum + ownMegabytes(id), 0);
}

export async function peakMegabytesUntil(ending, processId) {
  let peak = 0;
  const timer = setInterval(() => (peak = Math.max(peak, residentMegabytes(processId))), 20);
  await ending.finally(() => clearInterval(timer));
  return peak;
}
