import { expect, test } from 'vitest';
import { WorkList } from '../../src/jobs/work-list.js';

test('each share keeps to one format, largest first, and then helps with what is left', () => {
  const paths = ['a.pdf', 'b.PDF', 'c.odt', 'd.pdf', 'e.rtf', 'f.odt', 'g.pdf'];
  const list = new WorkList(paths.map((path, index) => ({ source: { path, size: 100 - index } })));
  const [first, second] = [list.share(), list.share()];
  const take = (share, count) => Array.from({ length: count }, () => share.next().value?.source.path);
  expect(take(first, 2)).toEqual(['a.pdf', 'b.PDF']);
  expect(take(second, 4)).toEqual(['c.odt', 'f.odt', 'e.rtf', 'd.pdf']);
  expect(take(first, 2)).toEqual(['g.pdf', undefined]);
  expect(take(second, 1)).toEqual([undefined]);
});
