// A thread in each child. It keeps running while a document holds the main thread in a loop,
// and sees buffers, which V8's heap limit does not count. It is CommonJS, with which a thread starts sooner.
import fs = require('node:fs');
import threads = require('node:worker_threads');

interface Orders {
  parentId: number;
  maxMemoryBytes: number;
  outOfMemoryNotice: string;
}

const intervalMs = 50;
const { parentId, maxMemoryBytes, outOfMemoryNotice } = threads.workerData as Orders;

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
    fs.writeSync(2, `${outOfMemoryNotice}\n`);
    die();
  }
}, intervalMs);
