import { once } from 'node:events';
import { pino } from 'pino';
import { RedisWorker } from '../jobs/redis/worker.js';
import { Mirror, type MirrorPlaces } from '../mirror/mirror.js';
import { Pool } from '../workers/pool.js';
import { interruption } from './terminal.js';

export interface WorkerFlags extends MirrorPlaces {
  redis: string;
  workers?: number;
  logLevel: string;
}

export async function work(flags: WorkerFlags): Promise<void> {
  const signal = interruption();
  const log = pino({ level: flags.logLevel });
  const mirror = new Mirror(flags);
  const pool = new Pool(flags.workers);
  const worker = new RedisWorker({ mirror, pool, log }, flags.redis);
  log.info({ root: mirror.root, out: mirror.out, workers: pool.size }, 'worker started');

  if (!signal.aborted) await once(signal, 'abort');
  log.info('shutting down');
  await worker.close();
  await pool.close();
  mirror.close();
  // BullMQ may still be trying to reach a Redis that is away.
  process.exit();
}
