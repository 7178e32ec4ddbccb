// The threads in which WebAssembly reads, so that pages are read side by side.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

/** Each thread answers one message with another, and is kept for the next. */
export class Threads<Order, Answer> {
  private readonly entryPoint: URL;
  private readonly idle: Worker[] = [];
  private readonly running = new Set<Promise<Answer>>();

  constructor(module: string) {
    // By way of dist, so that it is found from the source too, as in tests.
    this.entryPoint = new URL(`../../dist/ocr/${module}`, import.meta.url);
  }

  /** Waits while `maxThreads` are at work. One may always be. */
  async run(order: Order, maxThreads: number): Promise<Answer> {
    while (this.running.size >= Math.max(maxThreads, 1))
      await Promise.race(this.running).catch(() => undefined);
    const answer: Promise<Answer> = this.ask(order).finally(() => this.running.delete(answer));
    this.running.add(answer);
    return answer;
  }

  /** A thread that fails has ended, and so is not used again. */
  private async ask(order: Order): Promise<Answer> {
    const thread = this.idle.pop() ?? new Worker(this.entryPoint);
    thread.ref();
    thread.postMessage(order);
    const [answer] = (await once(thread, 'message')) as [Answer];
    thread.unref();
    this.idle.push(thread);
    return answer;
  }
}
