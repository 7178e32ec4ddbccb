import type { Mill } from '../../jobs/convert-file.js';
import { newRequest, type FileResult, type JobKind } from '../../jobs/job.js';
import { walkRequestOf } from '../../jobs/sources.js';
import type { MirrorForm } from '../../mirror/forms.js';
import { Mirror } from '../../mirror/mirror.js';
import { watchFolder } from '../../mirror/sources/watch.js';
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
  changes?: boolean;
  glob?: string[];
}

export async function convert(folder: string, flags: ConvertFlags): Promise<void> {
  const globs = flags.glob && new (await import('../../search/globs.js')).GlobFilter(flags.glob, true);
  const only = globs && ((path: string): boolean => globs.passes(path));
  const mill = {
    mirror: new Mirror({ root: folder, out: flags.out, form: flags.to }),
    pool: new Pool(flags.workers),
  };
  const options = { ...convertOptionsOf(flags), to: flags.to };
  const signal = interruption();
  const known = new Set<string>();

  async function runOnce(kind: JobKind): Promise<number> {
    const force = kind === 'folder' && flags.force;
    const request = { ...newRequest(kind, '', { ...options, force }), only };
    const isNews = ({ status, message = '' }: FileResult): boolean =>
      status === 'converted' || status === 'removed' || (status === 'failed' && !known.has(message));
    let printed = Promise.resolve();
    const { job, warned } = await updateMirror(mill, request, signal, (results) => {
      const lines = flags.changes ? results.filter(isNews).map(changeLineOf).join('') : '';
      if (lines) printed = printed.then(() => printData(lines));
    });
    await printed;
    if (only && kind === 'folder' && job.counts.total + job.counts.removed === 0)
      printNote(
        `No document matches --glob ${flags.glob?.join(' ')}. A glob is matched against the path inside the folder.`,
        'yellow',
      );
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

function changeLineOf({ path, status }: FileResult): string {
  return `${JSON.stringify({ path, status })}\n`;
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
