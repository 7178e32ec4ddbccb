// Runs textmill on Windows. All that a test starts or creates ends with it.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const project = fileURLToPath(new URL('../..', import.meta.url));
const mainScript = join(project, 'dist', 'cli', 'main.js');

export const rtf = (text) => `{\\rtf1\\ansi ${text}\\par}`;

export function folderWith(context, files) {
  const folder = mkdtempSync(join(tmpdir(), 'textmill '));
  context.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function textmill(args, options) {
  return spawnSync(process.execPath, [mainScript, ...args], { encoding: 'utf8', ...options });
}

export function jsonOf(args, options) {
  const { stdout, stderr } = textmill([...args, '--json'], options);
  if (stdout === '') throw new Error(stderr);
  return JSON.parse(stdout);
}

export async function eventually(check) {
  for (let attempt = 0; attempt < 1200; attempt++) {
    const value = await check();
    if (value) return value;
    await sleep(50);
  }
  throw new Error(`It never came true: ${check}`);
}

export function start(args, env) {
  const child = spawn(process.execPath, [mainScript, ...args], { env: { ...process.env, ...env } });
  const running = { child, stdout: '', stderr: '', exited: once(child, 'close') };
  child.stdout.on('data', (chunk) => (running.stdout += chunk));
  child.stderr.on('data', (chunk) => (running.stderr += chunk));
  running.stop = () => {
    child.kill();
    return running.exited;
  };
  return running;
}

/** Posts a form or JSON, if there is one. It does without `fetch`, which cannot connect under Wine. */
export async function ask(url, content) {
  const body = content instanceof FormData ? new Response(content) : content && Response.json(content);
  const outgoing = request(url, {
    method: body ? 'POST' : 'GET',
    headers: Object.fromEntries(body?.headers ?? []),
  });
  outgoing.end(body && Buffer.from(await body.arrayBuffer()));
  const [answer] = await once(outgoing, 'response');
  const received = await text(answer);
  return answer.headers['content-type']?.includes('json') ? JSON.parse(received) : received;
}
