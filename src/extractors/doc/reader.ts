import type { Extraction, Reading } from '../extractor.js';
import type { Storage } from '../containers/compound-file.js';
import { DamageLog } from './file/damage.js';
import { readStories } from './stories/stories.js';
import { decrypted, openWordFile } from './file/streams.js';
import { summaryOf } from '../office/metadata/summary-information.js';

export async function readDoc(root: Storage, reading: Reading): Promise<Extraction> {
  const stored = openWordFile(root);
  const damage = new DamageLog();
  if (root.damaged) damage.note('a stream is missing or cut short');
  const file = stored.fib.fEncrypted ? await decrypted(stored, reading.passwords) : stored;

  const pool = root.storage('ObjectPool');
  const placeObject = pool?.names().length
    ? (await import('./drawings/objects.js')).objectPlacer(pool, reading)
    : undefined;
  const document = { metadata: summaryOf(root), ...readStories(file, { reading, placeObject, damage }) };
  return { document, warnings: damage.warnings, engine: 'native' };
}
