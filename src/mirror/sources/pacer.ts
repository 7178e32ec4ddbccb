import { setImmediate } from 'node:timers/promises';

const stepsBetweenPauses = 256;

/** Breaks up a long synchronous loop, so that requests are answered and queue locks renewed meanwhile. */
export class Pacer {
  private steps = 0;

  constructor(private readonly signal?: AbortSignal) {}

  isDue(): boolean {
    this.steps += 1;
    return this.steps % stepsBetweenPauses === 0;
  }

  async pause(): Promise<void> {
    await setImmediate();
    this.signal?.throwIfAborted();
  }
}
