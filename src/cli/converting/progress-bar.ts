import type { Job } from '../../jobs/job.js';
import { paint } from '../terminal.js';

const redrawMs = 100;
const barWidth = 24;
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
  private ocrPages = 0;
  private isDrawn = false;

  constructor() {
    if (process.stderr.isTTY && process.env.TERM !== 'dumb')
      this.timer = setInterval(() => this.draw(), redrawMs);
  }

  /** `share` is how much of the work is done, from 0 to 1. */
  update(job: Job, share: number, ocrPages = 0): void {
    if (!this.job) {
      this.startedMs = Date.now();
      this.settledAtStart = settledCount(job);
    }
    this.job = job;
    this.share = share;
    this.ocrPages = ocrPages;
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
    const done = settledCount(job) - this.settledAtStart;
    const seconds = Math.max(Date.now() - this.startedMs, 1) / 1000;
    const bar = '█'.repeat(Math.floor(this.share * barWidth)).padEnd(barWidth, '░');
    const parts = [
      bar,
      `${done}/${job.counts.total - this.settledAtStart}`,
      this.ocrPages > 0
        ? `OCR: ${this.ocrPages} ${this.ocrPages === 1 ? 'page' : 'pages'}`
        : `${(done / seconds).toFixed(1)} files/s`,
    ];
    if (this.share > 0) parts.push(`${durationOf((seconds * (1 - this.share)) / this.share)} left`);
    if (job.counts.failed > 0) parts.push(`${job.counts.failed} failed`);
    return parts.join('  ');
  }
}

function settledCount({ counts }: Job): number {
  return counts.converted + counts.unchanged + counts.failed;
}
