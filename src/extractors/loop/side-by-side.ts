/** The pool's idle cores, as the process that reads a source sees them. */
export interface IdleCores {
  /** Answers at once, with false where none is idle. */
  borrow(): Promise<boolean>;
  giveBack(): void;
}

/** Wrapped, so that waiting for work to begin is not waiting for it to end. */
export interface Begun<Result> {
  result: Promise<Result>;
}

/**
 * Runs pieces of work that happen outside this thread: one on the process's own core, and others on borrowed
 * ones. A core goes back after each piece, so a document that waits for it never waits longer than that.
 */
export class SideBySide {
  private readonly running = new Set<Promise<void>>();
  private isOwnCoreBusy = false;
  private onStart: (() => void) | undefined;

  constructor(private readonly cores?: IdleCores) {}

  /** Resolves once the work has a core. */
  async begin<Result>(work: () => Promise<Result>): Promise<Begun<Result>> {
    while (this.isOwnCoreBusy) {
      if (await this.cores?.borrow()) return this.run(work, () => this.cores?.giveBack());
      if (this.isOwnCoreBusy) await Promise.race(this.running);
    }
    this.isOwnCoreBusy = true;
    return this.run(work, () => (this.isOwnCoreBusy = false));
  }

  /** Resolves when some work next gets a core. Only the latest who has asked is told. */
  nextStart(): Promise<void> {
    return new Promise((resolve) => (this.onStart = resolve));
  }

  private run<Result>(work: () => Promise<Result>, freeCore: () => void): Begun<Result> {
    this.onStart?.();
    const result = work();
    const end = (): void => {
      this.running.delete(ending);
      freeCore();
    };
    const ending: Promise<void> = result.then(end, end);
    this.running.add(ending);
    return { result };
  }
}
