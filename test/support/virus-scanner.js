// Preloaded into a process, it refuses to rename each file the first three times, as Windows does during a scan.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { renameSync } = fs;
const refusals = new Map();

fs.renameSync = (from, to) => {
  refusals.set(from, (refusals.get(from) ?? 0) + 1);
  if (refusals.get(from) > 3) return renameSync(from, to);
  throw Object.assign(new Error('EPERM: operation not permitted, rename'), { code: 'EPERM' });
};
syncBuiltinESMExports();
