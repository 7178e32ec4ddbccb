// A job on BullMQ is one plan step, the batch steps that it adds, and a step for each source that needs the
// second pass. Each may run more than once.
import { Queue, type JobsOptions, type QueueOptions } from 'bullmq';
import type { Redis } from 'ioredis';
import type { WorkItem } from '../plan.js';
import { keyPrefix } from './store.js';

export interface BatchStep {
  kind: 'batch';
  id: string;
  /** Names the plan that made the batch. */
  attempt: string;
  /** Its place in the job. A step of the second pass has its batch's, and its own place in that: `7-2`. */
  index: number | string;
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

export function bullOptionsOf(
  redis: Redis,
): Pick<QueueOptions, 'connection' | 'prefix' | 'skipVersionCheck'> {
  // With the check, BullMQ prints its advice on eviction past our log, where `connect` gives the same.
  return { connection: redis, prefix: keyPrefix, skipVersionCheck: true };
}

export function openQueue(name: QueueName, redis: Redis): Queue<Step> {
  const queue = new Queue<Step>(name, {
    ...bullOptionsOf(redis),
    defaultJobOptions: stepOptions,
    streams: { events: { maxLen: 100 } },
  });
  // `connect` reports the connection's errors.
  queue.on('error', () => undefined);
  return queue;
}
