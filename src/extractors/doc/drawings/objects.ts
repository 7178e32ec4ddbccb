// Embedded objects (§2.1.4), which are loaded only for documents that have some.
import type { Storage } from '../../containers/compound-file.js';
import type { Reading } from '../../extractor.js';
import { placeObject } from '../../office/objects/embedded-objects.js';
import type { StoryContext } from '../stories/story.js';

export function objectPlacer(pool: Storage, reading: Reading): StoryContext['placeObject'] {
  const placed = new Set<number>();
  return (objectNumber, preview) => {
    // The number is signed in the storage's name.
    const object = pool.storage(`_${objectNumber}`) ?? pool.storage(`_${objectNumber | 0}`);
    if (!object || placed.has(object.id)) return undefined;
    placed.add(object.id);
    return placeObject({ name: `object${placed.size}`, open: () => object, preview }, reading);
  };
}
