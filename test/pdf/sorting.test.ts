import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortedBy } from '../../src/layout/sorting.js';

test('a list is sorted as the language sorts it, and items of one key keep their order', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -20, max: 20 }), { maxLength: 300, size: 'max' }), (keys) => {
      const items = keys.map((key, index) => ({ key: key / 2, index }));
      expect(sortedBy(items, ({ key }) => key)).toEqual(items.toSorted((a, b) => a.key - b.key));
    }),
    { seed: 1, numRuns: 100 },
  );
});
