import { deflateRawSync, deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inflateAtOnce } from '../../src/extractors/containers/inflate-at-once.js';

const text = Buffer.from('The tenant pays the rent on the first of each month. '.repeat(200));

function byZlib(data) {
  try {
    return inflateSync(data);
  } catch {
    return undefined;
  }
}

test('each result keeps its bytes when more is inflated', () => {
  const first = inflateAtOnce(deflateSync(text), 'zlib', Infinity);
  const second = inflateAtOnce(deflateRawSync('Eva Holm'), 'raw', Infinity);
  expect([first, second]).toEqual([text, Buffer.from('Eva Holm')]);
});

test('data that gives more than is allowed, or than fits, is left to the caller', () => {
  expect(inflateAtOnce(deflateSync(text), 'zlib', text.length - 1)).toBeUndefined();
  expect(inflateAtOnce(deflateSync(Buffer.alloc(2 ** 21)), 'zlib', Infinity)).toBeUndefined();
  expect(inflateAtOnce(deflateSync(text), 'zlib', text.length)).toEqual(text);
});

test('damaged data is refused just where zlib refuses it, and does not harm the next call', () => {
  const packed = deflateSync(text);
  const place = fc.nat(packed.length);
  fc.assert(
    fc.property(place, fc.nat(255), fc.option(place), (changed, byte, end) => {
      const damaged = Buffer.from(packed.subarray(0, end ?? undefined));
      damaged[changed] = byte;
      expect(inflateAtOnce(damaged, 'zlib', Infinity)?.toString()).toBe(byZlib(damaged)?.toString());
      expect(inflateAtOnce(packed, 'zlib', Infinity)?.equals(text)).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
});
