import { expect, test } from 'vitest';
import { WorkList } from '../../src/jobs/work-list.js';

test('each share keeps to one format, largest first, and then helps with what is left', () => {
  const paths = ['a.pdf', 'b.PDF', 'c.odt', 'd.pdf', 'e.rtf', 'f.odt', 'g.pdf'];
  const list = new WorkList(paths.map((path, index) => ({ source: { path, size: 100 - index } })));
  const [first, second] = [list.share(1), list.share(1)];
  const take = (share, count) => Array.from({ length: count }, () => share.next().value?.[0].source.path);
  expect(take(first, 2)).toEqual(['a.pdf', 'b.PDF']);
  expect(take(second, 4)).toEqual(['c.odt', 'f.odt', 'e.rtf', 'd.pdf']);
  expect(take(first, 2)).toEqual(['g.pdf', undefined]);
  expect(take(second, 1)).toEqual([undefined]);
});

test('small files of different sizes go together, and large ones and those of the second pass alone', () => {
  const kilobytes = [900, 400, 300, 9, 8, 7, 6, 5, 4, 0, 0];
  const items = kilobytes.map((size) => ({
    source: { path: 'a.odt', size: size * 1024 },
    isSecondPass: size === 5,
  }));
  const convoys = Array.from(new WorkList(items).share(3), (convoy) =>
    convoy.map(({ source }) => source.size / 1024),
  );
  expect(convoys).toEqual([[900], [400, 300], [9, 8, 7], [6, 4, 0], [5], [0]]);
});
