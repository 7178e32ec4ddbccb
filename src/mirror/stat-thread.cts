// Gives the size and time of many files. It is CommonJS, with which a thread starts sooner.
import fs = require('node:fs');
import threads = require('node:worker_threads');

const paths = (threads.workerData as string).split('\0');
const stamps = new Float64Array(paths.length * 2).fill(NaN);
for (const [index, path] of paths.entries()) {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  if (!stats) continue;
  stamps[index * 2] = stats.size;
  stamps[index * 2 + 1] = stats.mtimeMs;
}
threads.parentPort?.postMessage(stamps);
