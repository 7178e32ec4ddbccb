import { expect, test } from 'vitest';
import { Entries } from '../../../src/extractors/pdf/native/file/entries.js';

test.each([3, 16, 500])(
  'of %i entries, the later of two with one key holds, and a value is no key',
  (count) => {
    const fonts = Array.from({ length: count - 2 }, (_, index) => [`F${index}`, index]).flat();
    const entries = new Entries(['Type', 'Font', ...fonts, 'Type', 'Page']);
    expect([entries.get('Type'), entries.get('F0'), entries.has('Font')]).toEqual(['Page', 0, false]);

    entries.set('Rotate', 90);
    entries.set('F0', null);
    expect([entries.get('Rotate'), entries.get('F0'), entries.keys().length]).toEqual([90, null, count]);
  },
);
