// A job on BullMQ is one plan step and the batch steps that it adds. Each may run more than once.
import { Queue, type JobsOptions } from 'bullmq';
import { Redis, type RedisOptions } from 'ioredis';
import { RequestError } from '../../document/errors.js';
import type { Log } from '../log.js';
import type { WorkItem } from '../plan.js';
import { keyPrefix } from './store.js';

export interface BatchStep {
  kind: 'batch';
  id: string;
  /** Names the plan that made the batch. */
  attempt: string;
  index: number;
  urgent: boolean;
  items: WorkItem[];
}

export type Step = { kind: 'plan'; id: string } | BatchStep;

/** Plans and small jobs have a queue of their own, so that they wait behind no large job and starve none. */
export type QueueName = 'quick' | 'bulk';

const stepOptions: JobsOptions = {
  // Documents fail inside a step. The step itself fails only when Redis or a shutdown gets in its way.
  attempts: 50,
  backoff: { type: 'fixed', delay: 500 },
  removeOnComplete: true,
  removeOnFail: true,
};

export function openQueue(name: QueueName, redis: Redis): Queue<Step> {
  const queue = new Queue<Step>(name, {
    connection: redis,
    prefix: keyPrefix,
    defaultJobOptions: stepOptions,
    streams: { events: { maxLen: 100 } },
  });
  // `connect` reports the connection's errors.
  queue.on('error', () => undefined);
  return queue;
}

export function connect(url: string, options: RedisOptions, log?: Log): Redis {
  if (!/^rediss?:\/\//.test(url)) {
    throw new RequestError('bad_request', '--redis takes a URL, such as redis://127.0.0.1:6379.');
  }
  const redis = new Redis(url, { retryStrategy: (attempt) => Math.min(attempt * 100, 1000), ...options });
  let isReported = false;
  redis.on('ready', () => {
    isReported = false;
    log?.info({}, 'Redis connected');
  });
  redis.on('error', (error: Error) => {
    if (!isReported) log?.error({ reason: error.message }, 'Redis cannot be reached; trying again');
    isReported = true;
  });
  return redis;
}
