import type { Job } from '../../jobs/job.js';
import { counted, paint } from '../terminal.js';

const redrawMs = 100;
const barWidth = 16;
const clearLine = '\r\x1b[K';

export function durationOf(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 100) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** One line on a terminal's standard error, redrawn in place. In a pipe it prints nothing. */
export class ProgressBar {
  private readonly timer?: NodeJS.Timeout;
  private startedMs = 0;
  private settledAtStart = 0;
  private job?: Job;
  private share = 0;
  private pass = 1;
  private isDrawn = false;

  constructor() {
    if (process.stderr.isTTY && process.env.TERM !== 'dumb')
      this.timer = setInterval(() => this.draw(), redrawMs);
  }

  /** `share` is how much of the present pass is done, from 0 to 1. */
  update(job: Job, share: number): void {
    const pass = isInSecondPass(job) ? 2 : 1;
    if (!this.job) this.settledAtStart = textCount(job);
    if (!this.job || pass !== this.pass) this.startedMs = Date.now();
    this.job = job;
    // The step that ends the first pass still tells that pass's share.
    this.share = pass === this.pass ? share : 0;
    this.pass = pass;
  }

  close(): void {
    clearInterval(this.timer);
    if (this.isDrawn) process.stderr.write(clearLine);
  }

  private draw(): void {
    this.isDrawn = true;
    const line = this.job ? this.lineOf(this.job) : 'Looking through the folder...';
    const visible = line.slice(0, (process.stderr.columns || 80) - 1);
    process.stderr.write(
      clearLine + visible.replace(/█+/, (filled) => paint(process.stderr, 'cyan', filled)),
    );
  }

  private lineOf(job: Job): string {
    const seconds = Math.max(Date.now() - this.startedMs, 1) / 1000;
    const bar = '█'.repeat(Math.floor(this.share * barWidth)).padEnd(barWidth, '░');
    const { total = 0, done = 0 } = job.secondPass ?? {};
    const isSecond = this.pass === 2;
    const parts = isSecond ? [`Text is ready. Pictures ${done}/${total}`] : this.textFigures(job, seconds);
    if (job.ocrPages) parts.push(`OCR: ${counted(job.ocrPages, 'page')}`);
    if (this.share > 0 && this.share < 1)
      parts.push(`${durationOf((seconds * (1 - this.share)) / this.share)} left`);
    if (!isSecond && total > 0) parts.push(`then pictures in ${total}`);
    if (job.counts.failed > 0) parts.push(`${job.counts.failed} failed`);
    return [bar, ...parts].join('  ');
  }

  private textFigures(job: Job, seconds: number): string[] {
    const done = textCount(job) - this.settledAtStart;
    const { partsRead = 0 } = job;
    const pace = partsRead > done ? counted(partsRead, 'part') : `${(done / seconds).toFixed(1)} files/s`;
    return [`Text ${done}/${job.counts.total - this.settledAtStart}`, pace];
  }
}

function isInSecondPass(job: Job): boolean {
  return job.secondPass !== undefined && textCount(job) === job.counts.total;
}

/** The files that the first pass is done with. */
function textCount({ counts, secondPass }: Job): number {
  const waiting = secondPass ? secondPass.total - secondPass.done : 0;
  return counts.converted + counts.unchanged + counts.failed + waiting;
}
