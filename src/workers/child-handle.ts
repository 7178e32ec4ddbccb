import { fork, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { fileURLToPath } from 'node:url';
import { ConversionError } from '../document/errors.js';
import { limits, variableOf, maxTimerMs } from '../document/limits.js';
import { memoryCapBytes } from './capacity.js';
import {
  outOfMemoryNotice,
  partNotice,
  type Answer,
  type ChildMessage,
  type OpenedFile,
  type PoolMessage,
  type Task,
  type TaskResult,
} from './task.js';
import { childEnvironment, v8Flags } from './tuning.js';

// By way of dist, so that it is found from the source too, as in tests.
const entryPoint = fileURLToPath(new URL('../../dist/launch/child.cjs', import.meta.url));
const mebibyte = 1024 * 1024;
/** A child that stays this large after a document is replaced, which gives the memory back. */
const grownBytes = 384 * mebibyte;

/** The child died for a reason that may have nothing to do with the document. */
export class ChildDied extends Error {}

/** What the one who gives a task may learn of it besides its result. */
export interface Listeners {
  /** Another page has been read by OCR. `share` is how far into the source that is, or 0 where none can say. */
  onOcrPage?: (share: number) => void;
  /** So many parts have been begun in all. */
  onParts?: (count: number, share: number) => void;
  /** For a task for a mirror, just before it ends or fails. */
  onOpened?: (file: OpenedFile) => void;
}

/** What the pool does for a task in progress. */
export interface Attendance extends Listeners {
  signal?: AbortSignal;
  /** Gives false where no core is idle. */
  lendCore(): boolean;
  takeCoreBack(): void;
}

interface Running extends Attendance {
  borrowedCores: number;
  resolve(answers: Answer[]): void;
  reject(error: unknown): void;
  deadline: NodeJS.Timeout;
}

/** The pool's end of one child process. */
export class ChildHandle {
  /** False once it has died, been killed, or grown. */
  isReusable = true;
  /** Of the file that it was given last, whose reader it has compiled. */
  extension = '';
  readonly exited: Promise<void>;
  private readonly process: ChildProcess;
  private readonly capBytes = memoryCapBytes();
  private running?: Running;
  private killReason?: unknown;
  private errorOutput = '';

  constructor() {
    this.process = fork(entryPoint, [String(process.pid), String(this.capBytes)], {
      execArgv: v8Flags(this.capBytes),
      env: childEnvironment(),
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // Its own process group: Ctrl-C reaches only us, and one signal ends the child and its tesseract.
      detached: process.platform !== 'win32',
    });
    this.process.stderr?.on('data', (chunk: Buffer) => {
      this.errorOutput = (this.errorOutput + chunk.toString()).slice(-8192);
    });
    this.process.on('message', (message: ChildMessage) => this.receive(message));
    this.process.on('error', () => this.kill());
    // Its tesseract may have outlived it.
    this.process.on('exit', () => this.kill());
    this.exited = new Promise((resolve) => {
      this.process.on('close', (code, signal) => {
        this.running?.reject(this.causeOfDeath(signal ?? `exit code ${code}`));
        resolve();
      });
    });
  }

  /** The number of the part that it was reading as it died. 0 for none, and for a child that lives. */
  get fatalPart(): number {
    if (this.process.exitCode === null && this.process.signalCode === null) return 0;
    const [, ...notices] = this.errorOutput.split(partNotice);
    return Number.parseInt(notices.at(-1) ?? '0');
  }

  /** Rejects where the child dies, or shows no progress for so many seconds. */
  async run(tasks: Task[], seconds: number, attendance: Attendance): Promise<Answer[]> {
    const { signal } = attendance;
    const deadline = setTimeout(() => this.kill(timedOut(seconds)), Math.min(seconds * 1000, maxTimerMs));
    const abort = (): void => this.kill(signal?.reason);
    signal?.addEventListener('abort', abort);
    this.errorOutput = '';
    this.holdProgramOpen(true);
    try {
      return await new Promise<Answer[]>((resolve, reject) => {
        this.running = { resolve, reject, deadline, borrowedCores: 0, ...attendance };
        this.process.send({ kind: 'tasks', tasks, limits } satisfies PoolMessage);
      });
    } finally {
      for (let cores = this.running?.borrowedCores ?? 0; cores > 0; cores--) attendance.takeCoreBack();
      this.running = undefined;
      if (this.isReusable) this.holdProgramOpen(false);
      clearTimeout(deadline);
      signal?.removeEventListener('abort', abort);
    }
  }

  /** A task in progress fails with `reason` once the child is gone, and so can write nothing more. */
  kill(reason?: unknown): void {
    this.isReusable = false;
    this.killReason ??= reason;
    this.holdProgramOpen(true);
    if (this.process.pid === undefined) return;
    try {
      if (process.platform === 'win32') this.process.kill('SIGKILL');
      else process.kill(-this.process.pid, 'SIGKILL');
    } catch {
      // Already gone.
    }
  }

  /** An idle child does not keep a library user's program from ending. It goes when its channel closes. */
  private holdProgramOpen(isHeld: boolean): void {
    for (const handle of [this.process, this.process.channel, this.process.stderr as Socket | null]) {
      if (isHeld) handle?.ref();
      else handle?.unref();
    }
  }

  private receive(message: ChildMessage): void {
    const { running } = this;
    if (!running) return;
    switch (message.kind) {
      case 'progress':
        running.deadline.refresh();
        if (message.partCount > 0) running.onParts?.(message.partCount, message.share);
        return;
      case 'ocrPage':
        running.deadline.refresh();
        return running.onOcrPage?.(message.share);
      case 'borrow': {
        const isGranted = running.lendCore();
        if (isGranted) running.borrowedCores += 1;
        this.process.send({ kind: 'loan', isGranted } satisfies PoolMessage);
        return;
      }
      case 'giveBack':
        running.borrowedCores -= 1;
        return running.takeCoreBack();
      case 'answers':
        if (message.residentBytes > Math.min(grownBytes, this.capBytes * 0.75)) this.isReusable = false;
        return running.resolve(message.answers);
    }
  }

  private causeOfDeath(ending: string): unknown {
    if (this.killReason) return this.killReason;
    if (!this.errorOutput.includes(outOfMemoryNotice))
      return new ChildDied(ending, { cause: this.errorOutput });
    const cause = `Reading the file took more than ${Math.round(this.capBytes / mebibyte)} MiB of memory`;
    return new ConversionError(
      'out_of_memory',
      `${cause}. Split it, or raise ${variableOf('maxMemoryBytes')}.`,
    );
  }
}

/** Tells the listeners of the task's end. Throws the `ConversionError` of one that has failed. */
export function resultOf(answer: Answer, listeners: Listeners): TaskResult {
  if (answer.partCount > 0) listeners.onParts?.(answer.partCount, answer.share);
  if (answer.opened) listeners.onOpened?.(answer.opened);
  if (answer.kind === 'done') return answer.result;
  const failure = new ConversionError(answer.code, answer.message, { cause: answer.stack });
  failure.holdsNoText = answer.holdsNoText;
  throw failure;
}

function timedOut(seconds: number): ConversionError {
  return new ConversionError(
    'timeout',
    `Reading the file took more than ${seconds} s. Allow more with --timeout.`,
  );
}
