// An accepted job ends, whatever is killed.
import { expect, test } from 'vitest';
import { describeBackends, expectUndisturbed, jobUnderWay } from '../support/backends.js';
import { rtf } from '../support/folders.js';
import { folderWithHold, holdReading } from '../support/holding.js';
import { childrenOf, eventually, isAlive } from '../support/processes.js';

const { files, texts } = folderWithHold();

function replaceRunner(site) {
  return site.redis ? site.addWorker() : site.launch();
}

describeBackends((deploy) => {
  test('after kill -9 of a child, its document is read again', async () => {
    const hold = holdReading();
    const site = await deploy(files);
    const { job, child } = await jobUnderWay(site, hold);
    process.kill(child, 'SIGKILL');
    await hold.nextChild();
    hold.release();
    await expectUndisturbed(site, job, texts);
  });

  test('after kill -9 of the process that runs it, a job goes on and no child is left', async () => {
    const hold = holdReading();
    const site = await deploy(files);
    const { job, child } = await jobUnderWay(site, hold);
    await site.runner().stop('SIGKILL');
    await eventually(() => expect(isAlive(child)).toBe(false));
    hold.release();
    await replaceRunner(site);
    await expectUndisturbed(site, job, texts);
  });

  test('SIGTERM drains and exits, and the job goes on', async () => {
    const hold = holdReading();
    const site = await deploy(files);
    const { job } = await jobUnderWay(site, hold);
    const children = childrenOf(site.runner());
    const exited = site.runner().stop('SIGTERM');
    await eventually(() => expect(site.runner().stdout).toContain('shutting down'));
    hold.release();
    expect(await exited).toBe(0);
    expect(children.filter(isAlive)).toEqual([]);
    await replaceRunner(site);
    await expectUndisturbed(site, job, texts);
  });

  test('a document that hangs fails alone, and is tried again by the next job', async () => {
    const hold = holdReading();
    const { server } = await deploy({ 'hangs/held.rtf': rtf('late'), 'other.rtf': rtf('other') });
    // No other document is read under the short limit, which a busy machine might not keep.
    const { failures } = await server.runJob({ folder: 'hangs', timeout: 0.5 });
    expect(failures).toMatchObject([{ path: 'hangs/held.rtf', code: 'timeout' }]);
    hold.release();
    expect((await server.runJob({ folder: '.' })).counts).toMatchObject({ converted: 2, failed: 0 });
  });
});
