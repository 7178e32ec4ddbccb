import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compoundFile, streamsOf } from '../support/compound-files.js';
import { damage, damaged, expectTextOrCodedError, share, withDamagedPart } from '../support/damage.js';
import { fixture, read } from '../support/documents.js';

const runs = { seed: 13, numRuns: 150, endOnFailure: true };
const workbookStream = streamsOf(fixture('sheets/features.xls')).Workbook;

test.each([
  ['XLSX', fixture('sheets/features.xlsx')],
  ['XLS', fixture('sheets/features.xls')],
  ['stream of records', workbookStream],
  ['locked XLS', fixture('sheets/locked.xls')],
  ['Excel 2003 XML', fixture('sheets/excel-2003.xml')],
])('a damaged %s gives text or a coded error', async (_, bytes) => {
  await fc.assert(
    fc.asyncProperty(damage, (change) => expectTextOrCodedError(damaged(bytes, change))),
    runs,
  );
});

test('an XLSX with a damaged part gives text or a coded error', async () => {
  const property = fc.asyncProperty(fc.noBias(share), damage, async (choice, change) =>
    expectTextOrCodedError(await withDamagedPart(fixture('sheets/features.xlsx'), choice, change)),
  );
  await fc.assert(property, runs);
});

test.each([
  ['an XLSX', fixture('sheets/features.xlsx')],
  ['an XLS', fixture('sheets/features.xls')],
  ['a stream of records', workbookStream],
])('%s that is cut short never loses text in silence', async (_, bytes) => {
  const whole = fixture('sheets/features.txt').toString();
  const property = fc.asyncProperty(
    fc.noBias(fc.integer({ min: 64, max: bytes.length - 1 })),
    async (length) => {
      const outcome = await read(bytes.subarray(0, length)).catch((error) => error);
      if (outcome instanceof Error) expect(['corrupt', 'unsupported_format']).toContain(outcome.code);
      else if (outcome.text !== whole) expect(outcome.warnings.map(({ code }) => code)).toContain('partial');
    },
  );
  await fc.assert(property, runs);
});

test('an XLS whose embedded deck is cut off is a gap', async () => {
  const deck = streamsOf(gunzipSync(fixture('slides/deck.ppt.gz')));
  const embedded = Object.entries(deck).map(([name, stream]) => [`MBD00000001/${name}`, stream]);
  const bytes = compoundFile({ Workbook: workbookStream, ...Object.fromEntries(embedded) });
  const whole = await read(bytes);
  expect(whole.text).toContain('Harvest report');
  for (const share of [0.5, 0.7, 0.9, 0.99, 0.999]) {
    const outcome = await read(bytes.subarray(0, Math.floor(bytes.length * share))).catch((error) => error);
    if (outcome instanceof Error) expect(outcome.code).toBe('corrupt');
    else if (outcome.text !== whole.text) expect(outcome.warnings).not.toEqual([]);
  }
});
