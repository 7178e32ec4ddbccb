// The two deployments of the soak. A killed process starts afresh, so only the `lasting` ones can show a leak.
import { randomInt } from 'node:crypto';
import {
  childIdsOf,
  freePort,
  newFolder,
  startRedis,
  startServer,
  startWorker,
} from '../support/processes.js';

function anyOf(list) {
  return list[randomInt(list.length)];
}

function killChildOf(parents) {
  try {
    process.kill(anyOf(parents.flatMap(({ pid }) => childIdsOf(pid))), 'SIGKILL');
    return 'child';
  } catch {
    return 'nothing';
  }
}

export async function deployEmbedded(places) {
  const server = await startServer(places);
  return { urls: [server.url], lasting: [server], killOne: () => killChildOf([server]), stop: server.stop };
}

/** Two servers and two workers. One of each is killed, and so are Redis and the children of all four. */
export async function deployOnRedis(places) {
  const redisPlace = { port: await freePort(), folder: newFolder() };
  const serverPort = await freePort();
  const shared = [...places, '--redis', `redis://127.0.0.1:${redisPlace.port}`];
  const starters = {
    redis: () => startRedis(redisPlace),
    server: () => startServer([...shared, '--workers', '0'], { port: serverPort }),
    worker: () => startWorker([...shared, '--workers', '1']),
  };
  const mortal = {};
  for (const [name, start] of Object.entries(starters)) mortal[name] = await start();
  const lasting = [await startServer([...shared, '--workers', '0']), await starters.worker()];
  const all = () => [...lasting, mortal.server, mortal.worker];

  async function killOne() {
    const victim = anyOf(['child', 'child', 'child', ...Object.keys(mortal)]);
    if (victim === 'child') return killChildOf(all());
    await mortal[victim].stop('SIGKILL');
    mortal[victim] = await starters[victim]();
    return victim;
  }

  async function stop() {
    for (const service of [...all(), mortal.redis]) await service.stop();
  }

  return { urls: [lasting[0].url, mortal.server.url], lasting, killOne, stop };
}
