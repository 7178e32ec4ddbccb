import { expect, test } from 'vitest';
import { ByContent } from '../../src/extractors/loop/by-content.js';

const mebibyte = 1024 * 1024;

test.each([
  ['of one length', [100, 100, 100]],
  ['of several lengths', [100, 200, 300]],
  ['too large to hold', [5 * mebibyte, 6 * mebibyte, 100]],
])('files %s are told apart, and each is known again', (_, lengths) => {
  const known = new ByContent();
  let made = 0;
  const round = () =>
    lengths.map((length, index) => known.get(Buffer.alloc(length, index), () => ({ number: ++made })).number);

  expect(round()).toEqual([1, 2, 3]);
  expect(round()).toEqual([1, 2, 3]);
});
