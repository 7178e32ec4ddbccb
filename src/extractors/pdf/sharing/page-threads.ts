// Has idle cores run the native engine on pages that the main thread will come to later.
import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { limits, type Limits } from '../../../document/limits.js';
import type { IdleCores } from '../../loop/side-by-side.js';
import type { PackedPage } from '../native/packed-page.js';

export interface ThreadData {
  file: SharedArrayBuffer;
  passwords: readonly string[];
  limits: Limits;
}

// By way of dist, so that it is found from the source too, as in tests.
const entryPoint = new URL('../../../../dist/extractors/pdf/sharing/thread.js', import.meta.url);

/** A thread takes about as long to start and to compile its code as so many pages take to read. */
const minPagesForThread = 800;
/** The engine is two thirds of the work on a page, so two threads keep the main one busy with the rest. */
const maxThreads = 2;
/** A core is given back after so many pages, so a document that waits for it does not wait long. */
const batchPages = 32;
/** A batch begins so far ahead that it is done before the main thread comes to it. */
const minLeadPages = 96;
/** Pages that are ready take memory. */
const maxLeadPages = 256;
/** A thread adds a copy of the file and a heap, which must not bring the process near its cap, the heap's limit. */
const maxShareOfMemory = 0.25;

/**
 * The main thread goes through the pages in order and never waits: it reads any page that is not ready itself.
 * So a thread that is slow, fails or loses its core costs nothing but its own work.
 */
export class PageThreads {
  private readonly ready = new Map<number, PackedPage>();
  private readonly threads: Worker[] = [];
  private readonly idleThreads: Worker[] = [];
  private readonly shifts = new Set<Promise<void>>();
  private readonly ending = new AbortController();
  private file: SharedArrayBuffer | undefined;
  private currentPage = 0;
  private lastSharedPage = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly pageCount: number,
    private readonly passwords: readonly string[],
    private readonly cores: IdleCores,
  ) {}

  /** Gives the page if a thread has read it. */
  async take(number: number): Promise<PackedPage | undefined> {
    this.currentPage = Math.max(this.currentPage, number);
    if (number % (batchPages / 2) === 1 && this.shifts.size < maxThreads) this.beginShift();
    // The answers of the pool and of the threads come only between turns.
    if (this.shifts.size > 0) await nextTurn();
    const page = this.ready.get(number);
    this.ready.delete(number);
    return page;
  }

  /** Resolves once every core is given back. */
  async close(): Promise<void> {
    this.ending.abort();
    await Promise.all([...this.shifts, ...this.threads.map((thread) => thread.terminate())]);
  }

  private beginShift(): void {
    const shift: Promise<void> = this.readWhileCoreIsIdle()
      .catch(() => this.ending.abort())
      .finally(() => this.shifts.delete(shift));
    this.shifts.add(shift);
  }

  private async readWhileCoreIsIdle(): Promise<void> {
    while (this.hasWork() && (await this.cores.borrow())) {
      try {
        if (this.hasWork()) await this.readBatch(this.idleThreads.pop() ?? this.startThread());
      } finally {
        this.cores.giveBack();
      }
    }
  }

  private get firstFreePage(): number {
    return Math.max(this.lastSharedPage + 1, this.currentPage + minLeadPages);
  }

  private hasWork(): boolean {
    if (this.ending.signal.aborted) return false;
    if (this.firstFreePage > Math.min(this.pageCount, this.currentPage + maxLeadPages)) return false;
    return this.idleThreads.length > 0 || this.isWorthAThread();
  }

  private isWorthAThread(): boolean {
    return (
      this.pageCount - this.currentPage >= minPagesForThread &&
      process.memoryUsage.rss() + this.bytes.length < maxShareOfMemory * getHeapStatistics().heap_size_limit
    );
  }

  private startThread(): Worker {
    if (!this.file) {
      this.file = new SharedArrayBuffer(this.bytes.length);
      this.bytes.copy(Buffer.from(this.file));
    }
    const workerData: ThreadData = { file: this.file, passwords: this.passwords, limits };
    const thread = new Worker(entryPoint, { workerData }).on('error', () => this.ending.abort());
    this.threads.push(thread);
    return thread;
  }

  private async readBatch(thread: Worker): Promise<void> {
    const first = this.firstFreePage;
    this.lastSharedPage = Math.min(first + batchPages - 1, this.pageCount);
    thread.postMessage(Array.from({ length: this.lastSharedPage - first + 1 }, (_, index) => first + index));
    const [pages] = (await once(thread, 'message', { signal: this.ending.signal })) as [
      (PackedPage | undefined)[],
    ];
    for (const [index, page] of pages.entries()) {
      if (page && first + index >= this.currentPage) this.ready.set(first + index, page);
    }
    this.idleThreads.push(thread);
  }
}
