// A thread in each child. It keeps running while a document holds the main thread in a loop,
// and sees buffers, which V8's heap limit does not count.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { outOfMemoryNotice } from './task.js';

const intervalMs = 50;
const { parentId, maxMemoryBytes } = workerData as { parentId: number; maxMemoryBytes: number };

function isOrphan(): boolean {
  // Windows keeps reporting the parent that has gone.
  if (process.platform !== 'win32') return process.ppid !== parentId;
  try {
    return !process.kill(parentId, 0);
  } catch {
    return true;
  }
}

function die(): void {
  // A negative id is the process group, which holds tesseract too.
  process.kill(process.platform === 'win32' ? process.pid : -process.pid, 'SIGKILL');
}

setInterval(() => {
  if (isOrphan()) die();
  if (process.memoryUsage.rss() > maxMemoryBytes) {
    writeSync(2, `${outOfMemoryNotice}\n`);
    die();
  }
}, intervalMs);
