import type { Mill } from '../../jobs/convert-file.js';
import { newRequest, type JobKind } from '../../jobs/job.js';
import { walkRequestOf } from '../../jobs/sources.js';
import type { MirrorForm } from '../../mirror/forms.js';
import { Mirror } from '../../mirror/mirror.js';
import { watchFolder } from '../../mirror/watch.js';
import { Pool } from '../../workers/pool.js';
import { convertOptionsOf, type ReadingFlags } from '../flags.js';
import { printSummary } from './summary.js';
import { exitCodes, interruption, printData, printNote } from '../terminal.js';
import { updateMirror } from './update.js';

export interface ConvertFlags extends ReadingFlags {
  out?: string;
  to?: MirrorForm;
  watch?: boolean;
  poll?: boolean;
  force?: boolean;
  workers?: number;
  json?: boolean;
}

export async function convert(folder: string, flags: ConvertFlags): Promise<void> {
  const mill = {
    mirror: new Mirror({ root: folder, out: flags.out, form: flags.to }),
    pool: new Pool(flags.workers),
  };
  const options = { ...convertOptionsOf(flags), to: flags.to };
  const signal = interruption();
  const known = new Set<string>();

  async function runOnce(kind: JobKind): Promise<number> {
    const force = kind === 'folder' && flags.force;
    const { job, warned } = await updateMirror(mill, newRequest(kind, '', { ...options, force }), signal);
    // A watch tells only what is new.
    const failures = job.failures.filter(({ message }) => !known.has(message));
    known.clear();
    for (const { message } of job.failures) known.add(message);
    if (kind === 'watch' && job.counts.converted + job.counts.removed + failures.length === 0) return 0;

    const news = kind === 'watch' ? warned.filter(({ status }) => status === 'converted') : warned;
    printSummary({ ...job, failures }, news, mill.mirror.out);
    if (flags.json) await printData(`${JSON.stringify(job)}\n`);
    return job.counts.failed;
  }

  try {
    const failedCount = await runOnce('folder');
    if (flags.watch || flags.poll) await watch(mill, flags.poll ?? false, signal, () => runOnce('watch'));
    else if (failedCount > 0) process.exitCode = exitCodes.someFailed;
  } catch (error) {
    if (!signal.aborted) throw error;
    printNote('Stopped. Run the same command again to go on from here.', 'yellow');
    process.exitCode = exitCodes.interrupted;
  } finally {
    await mill.pool.close();
    mill.mirror.close();
  }
}

async function watch(
  { mirror }: Mill,
  poll: boolean,
  signal: AbortSignal,
  run: () => Promise<unknown>,
): Promise<void> {
  printNote(`Watching ${mirror.root}. Ctrl-C ends.`);
  await watchFolder(walkRequestOf(mirror, { kind: 'watch', folder: '' }, signal), poll, async () => {
    await run();
    return true;
  });
}
