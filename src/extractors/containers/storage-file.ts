import { createRequire } from 'node:module';
import type * as Cfb from 'cfb';
import type { Storage } from './compound-file.js';

/** A compound file with the storage as its root, for someone who wants a copy of an embedded object. */
export function fileOfStorage(storage: Storage): Buffer {
  const cfb = createRequire(import.meta.url)('cfb') as typeof Cfb;
  const file = cfb.utils.cfb_new();
  // A map visits what is added while it is walked, and no storage twice.
  const folders = new Map([[storage.id, { folder: storage, path: '' }]]);
  for (const { folder, path } of folders.values()) {
    for (const name of folder.names()) {
      const inner = folder.storage(name);
      const stream = folder.stream(name);
      if (inner && !folders.has(inner.id)) folders.set(inner.id, { folder: inner, path: `${path}/${name}` });
      if (stream) cfb.utils.cfb_add(file, `${path}/${name}`, stream, { unsafe: true });
    }
  }
  return cfb.write(file, { type: 'buffer' }) as Buffer;
}
