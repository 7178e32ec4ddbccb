import { ConversionError, RequestError } from '../document/errors.js';
import { extensionOf } from '../document/formats.js';
import { limits } from '../document/limits.js';
import { defaultPoolSize } from './capacity.js';
import { ChildDied, ChildHandle, resultOf, type Attendance, type Listeners } from './child-handle.js';
import type { Answer, Task, TaskResult } from './task.js';

/** A child may be killed from outside, by an operator or by the kernel, so its document gets another. */
const attemptsForOneTask = 3;
/** The source is read anew after each of them. */
const maxFatalParts = 8;
/** A small file that takes longer is tried again alone, with all the time that it is allowed. */
const maxConvoySeconds = 5;
const idleLifetimeMs = 30_000;
/** A job takes a moment between one file and the next, and its core is not idle then. */
const minIdleMs = 100;

export interface RunOptions extends Listeners {
  /** Stops the task, in the queue or in progress. */
  signal?: AbortSignal;
  /** Someone is waiting for this one: it does not queue behind a large job. */
  urgent?: boolean;
  /** It is of a second pass, and lets the text of other jobs go first. */
  mayWait?: boolean;
}

/** In the order in which they are served. */
const lanes = ['urgent', 'bulk', 'pictures'] as const;
type Lane = (typeof lanes)[number];

/** Child processes that each read one document at a time. They start on demand and end when idle. */
export class Pool {
  /** For metrics. `outcome` is `ok` or the code of the failure. */
  onTaskEnd?: (outcome: string, seconds: number) => void;
  private readonly children = new Set<ChildHandle>();
  private readonly idleTimers = new Map<ChildHandle, NodeJS.Timeout>();
  private readonly waiting: Record<Lane, Set<() => void>> = {
    urgent: new Set(),
    bulk: new Set(),
    pictures: new Set(),
  };
  private readonly busy = { urgent: 0, bulk: 0, pictures: 0 };
  /** Idle cores that a child has borrowed, each for one short piece of work. */
  private lentCores = 0;
  private lastTaskEndMs = -Infinity;
  private isClosed = false;

  constructor(readonly size: number = defaultPoolSize()) {}

  get busyCount(): number {
    return lanes.reduce((sum, lane) => sum + this.busy[lane], 0);
  }

  get waitingCount(): number {
    return lanes.reduce((sum, lane) => sum + this.waiting[lane].size, 0);
  }

  /** Rejects with a `ConversionError`, or with the signal's reason. */
  async run(task: Task, { urgent, mayWait, ...options }: RunOptions = {}): Promise<TaskResult> {
    const lane = urgent ? 'urgent' : mayWait ? 'pictures' : 'bulk';
    await this.takeTurn(lane, options.signal);
    const startedMs = Date.now();
    let outcome = 'ok';
    try {
      return await this.runWithRetries(task, {
        lendCore: () => this.lendCore(),
        takeCoreBack: () => this.takeCoreBack(),
        ...options,
      });
    } catch (error) {
      outcome = error instanceof ConversionError ? error.code : 'stopped';
      throw error;
    } finally {
      this.onTaskEnd?.(outcome, (Date.now() - startedMs) / 1000);
      this.endTurn(lane);
    }
  }

  /** One try in one child. It answers the first task, and those after it that it soon has done too. */
  async runConvoy(tasks: Task[], signal: AbortSignal): Promise<Answer[]> {
    await this.takeTurn('bulk', signal);
    const startedMs = Date.now();
    let child: ChildHandle | undefined;
    try {
      child = this.childFor(tasks[0]!, signal);
      const seconds = Math.min(secondsFor(tasks[0]!), maxConvoySeconds);
      const answers = await child.run(tasks, seconds, { signal, lendCore: () => false, takeCoreBack() {} });
      const secondsEach = (Date.now() - startedMs) / 1000 / answers.length;
      for (const answer of answers)
        this.onTaskEnd?.(answer.kind === 'done' ? 'ok' : answer.code, secondsEach);
      return answers;
    } finally {
      if (child) this.release(child);
      this.endTurn('bulk');
    }
  }

  /** Kills the children. Tasks in progress and in the queue fail. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const child of this.children) child.kill(closedError());
    await Promise.all([...this.children].map((child) => child.exited));
  }

  private takeTurn(lane: Lane, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting[lane].delete(start);
        reject(signal?.reason);
      };
      const start = (): void => {
        signal?.removeEventListener('abort', leave);
        resolve();
      };
      signal?.addEventListener('abort', leave, { once: true });
      this.waiting[lane].add(start);
      this.admitWaiting();
    });
  }

  private endTurn(lane: Lane): void {
    this.busy[lane] -= 1;
    this.lastTaskEndMs = performance.now();
    this.admitWaiting();
  }

  /** Each lane may always run one task, even past the pool's size, so none starves another. */
  private admitWaiting(): void {
    for (const lane of lanes) {
      for (const start of this.waiting[lane]) {
        if (this.busyCount + this.lentCores >= this.size && this.busy[lane] > 0) break;
        this.waiting[lane].delete(start);
        this.busy[lane] += 1;
        start();
      }
    }
  }

  /** A task that waits takes a core as soon as one is free, so only a core that none wants is lent. */
  private lendCore(): boolean {
    const isBetweenFiles = performance.now() - this.lastTaskEndMs < minIdleMs;
    const idleCores = this.size - this.busyCount - this.lentCores - (isBetweenFiles ? 1 : 0);
    if (idleCores > 0) this.lentCores += 1;
    return idleCores > 0;
  }

  private takeCoreBack(): void {
    this.lentCores -= 1;
    this.admitWaiting();
  }

  private async runWithRetries(task: Task, attendance: Attendance): Promise<TaskResult> {
    const fatalParts: NonNullable<Task['fatalParts']> = new Map();
    for (let deaths = 0; ;) {
      const child = this.childFor(task, attendance.signal);
      try {
        const attempt = fatalParts.size > 0 ? { ...task, fatalParts } : task;
        const [answer] = await child.run([attempt], secondsFor(task), attendance);
        return resultOf(answer!, attendance);
      } catch (error) {
        if (error instanceof ChildDied && ++deaths < attemptsForOneTask) continue;
        const failure = error instanceof ChildDied ? keepsDying(error) : error;
        const part = child.fatalPart;
        const mayFailAlone = part > 0 && !fatalParts.has(part) && fatalParts.size < maxFatalParts;
        if (!mayFailAlone || !(failure instanceof ConversionError)) throw failure;
        fatalParts.set(part, { code: failure.code, message: failure.message });
        deaths = 0;
      } finally {
        this.release(child);
      }
    }
  }

  /** One that has the right reader compiled, or else the one that worked last, so that the others may end. */
  private childFor({ name = '' }: Task, signal?: AbortSignal): ChildHandle {
    signal?.throwIfAborted();
    if (this.isClosed) throw closedError();
    const extension = extensionOf(name);
    const idle = [...this.idleTimers.keys()].filter(({ isReusable }) => isReusable);
    const child = idle.findLast((each) => each.extension === extension) ?? idle.at(-1) ?? this.startChild();
    this.endIdleness(child);
    child.extension = extension;
    return child;
  }

  private startChild(): ChildHandle {
    const child = new ChildHandle();
    this.children.add(child);
    void child.exited.then(() => {
      this.children.delete(child);
      this.endIdleness(child);
    });
    return child;
  }

  private release(child: ChildHandle): void {
    if (!child.isReusable) return child.kill();
    const timer = setTimeout(() => child.kill(), idleLifetimeMs).unref();
    this.idleTimers.set(child, timer);
  }

  private endIdleness(child: ChildHandle): void {
    clearTimeout(this.idleTimers.get(child));
    this.idleTimers.delete(child);
  }
}

function secondsFor({ options }: Task): number {
  return options.timeoutSeconds ?? limits.timeoutSeconds;
}

function closedError(): RequestError {
  return new RequestError('unavailable', 'textmill is shutting down. Try again in a moment.');
}

/** The usual cause is the kernel's out-of-memory killer. The code also makes the next run try again. */
function keepsDying(death: ChildDied): ConversionError {
  const cause = `The process reading the file died ${attemptsForOneTask} times (${death.message})`;
  const remedy = 'Give the machine more memory, or use fewer --workers.';
  return new ConversionError('out_of_memory', `${cause}. ${remedy}`, { cause: death.cause });
}
