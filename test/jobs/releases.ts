// Opens what a release has stored, from its folder among the fixtures.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fixture, fixturePath } from '../support/documents.js';
import { temporaryFolder } from '../support/folders.js';
import { startRedis } from '../support/processes.js';
import { serverHere, setLimits } from '../support/server.js';

/** Gives the root. */
export function unpackedRelease(release) {
  setLimits({ jobRetentionSeconds: 1e9 });
  const folder = temporaryFolder();
  execFileSync('tar', ['-xzf', fixturePath(`${release}/folder.tar.gz`), '--no-same-owner', '-C', folder]);
  return join(folder, 'folder');
}

export async function serverOnReleasedRedis(release, root) {
  const redis = await startRedis({
    persistent: false,
    files: { 'dump.rdb': fixture(`${release}/dump.rdb`) },
  });
  return serverHere({}, { root, redis: redis.url, data: join(root, 'txt/.textmill/data-redis') });
}
