import type { Pool, RunOptions } from './pool.js';
import { resultOf } from './child-handle.js';
import type { Task, TaskResult } from './task.js';

interface Member {
  task: Task;
  options: RunOptions;
  resolve(result: TaskResult): void;
  reject(error: unknown): void;
}

/**
 * Takes the tasks that are given at the same moment to one child, in one message. Going back and forth for each
 * small file costs a quarter of its time.
 */
export class Convoy {
  private readonly waiting: Member[] = [];

  constructor(
    private readonly pool: Pool,
    private readonly signal: AbortSignal,
  ) {}

  /** As `Pool.run`, for a task of a job's first pass. */
  run(task: Task, options: RunOptions): Promise<TaskResult> {
    if (this.waiting.length === 0) setImmediate(() => void this.leave(this.waiting.splice(0)));
    return new Promise((resolve, reject) => this.waiting.push({ task, options, resolve, reject }));
  }

  private async leave(members: Member[]): Promise<void> {
    while (members.length > 1) {
      const tasks = members.map(({ task }) => task);
      const answers = await this.pool.runConvoy(tasks, this.signal).catch(() => undefined);
      // Nothing tells which of them has ended the child, so each is now tried alone.
      if (!answers) break;
      for (const answer of answers) {
        const { options, resolve, reject } = members.shift()!;
        try {
          resolve(resultOf(answer, options));
        } catch (error) {
          reject(error);
        }
      }
    }
    for (const { task, options, resolve, reject } of members)
      await this.pool.run(task, options).then(resolve, reject);
  }
}
