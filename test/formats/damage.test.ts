import fc from 'fast-check';
import JSZip from 'jszip';
import { describe, expect, test } from 'vitest';
import { ConversionError } from '../../src/document/errors.js';
import { cases, fixture, read } from '../support/documents.js';

const runs = { seed: 20, numRuns: 150, endOnFailure: true };

function fixturesOf(format) {
  const ofCases = cases
    .map(({ file }) => `cases/${file}`)
    .filter((name) => name.startsWith(`cases/${format}/`));
  // The document with every feature reaches the most code, so it is chosen as often as all others together.
  return fc.oneof(fc.constant(`formats/features.${format}`), fc.constantFrom(...ofCases));
}

const share = fc.integer({ min: 0, max: 999_999 }).map((millionths) => millionths / 1_000_000);
const extremeNumber = fc.constantFrom('0', '-1', '65536', '2147483647', '99999999999999999999');
const extremeBytes = fc.constantFrom([0, 0, 0, 0], [255, 255, 255, 255], [255, 255, 255, 127], [255, 127]);
const anyByte = fc.tuple(fc.nat(255));

const damage = fc.noBias(
  fc.oneof(
    fc.record({ keep: share }),
    fc.record({
      writes: fc.array(fc.tuple(share, fc.oneof(anyByte, extremeBytes)), { minLength: 1, maxLength: 12 }),
    }),
    fc.record({ numberAt: share, value: extremeNumber }),
  ),
);

/** Cuts the bytes short, overwrites some, or changes a number that is written in digits. */
function damaged(original, { keep, writes, numberAt, value }) {
  const placeOf = (fraction) => Math.floor(fraction * original.length);
  if (keep !== undefined) return original.subarray(0, placeOf(keep));
  if (numberAt !== undefined) {
    const source = original.toString('latin1');
    const place = placeOf(numberAt);
    return Buffer.from(source.slice(0, place) + source.slice(place).replace(/\d+/, value), 'latin1');
  }
  const bytes = Buffer.from(original);
  for (const [fraction, values] of writes) Buffer.from(values).copy(bytes, placeOf(fraction));
  return bytes;
}

async function expectTextOrCodedError(bytes) {
  const outcome = await read(bytes).catch((error) => error);
  if (!(outcome instanceof Error)) {
    expect(outcome.text).toMatch(/^$|\n$/);
    return;
  }
  expect(outcome).toBeInstanceOf(ConversionError);
  // These would be faults of a reader, which `extract` has only dressed as a damaged file.
  expect(outcome.cause).not.toBeInstanceOf(TypeError);
  expect(outcome.cause).not.toBeInstanceOf(RangeError);
}

describe('a damaged file gives text or a coded error', () => {
  test.each(['odt', 'docx', 'doc', 'rtf'])('%s', async (format) => {
    const property = fc.asyncProperty(fixturesOf(format), damage, (name, change) =>
      expectTextOrCodedError(damaged(fixture(name), change)),
    );
    await fc.assert(property, runs);
  });

  test.each(['odt', 'docx'])('%s, with a damaged part in a sound archive', async (format) => {
    const archives = fixturesOf(format).filter((name) => !name.endsWith('.fodt'));
    const property = fc.asyncProperty(archives, fc.noBias(share), damage, async (name, choice, change) => {
      const zip = await JSZip.loadAsync(fixture(name));
      const parts = zip.file(/\.(?:xml|rels)$/);
      const part = parts[Math.floor(choice * parts.length)];
      zip.file(part.name, damaged(await part.async('nodebuffer'), change));
      await expectTextOrCodedError(await zip.generateAsync({ type: 'nodebuffer' }));
    });
    await fc.assert(property, runs);
  });
});

describe('a file that is cut short', () => {
  test.each(['fodt', 'odt', 'docx', 'doc', 'rtf'])('%s never loses text in silence', async (extension) => {
    const bytes = fixture(`formats/features.${extension}`);
    const whole = fixture('formats/features.txt').toString();
    // Within the signature, what is left is a line of plain text.
    const lengths = fc.noBias(fc.integer({ min: 64, max: bytes.length - 1 }));
    const property = fc.asyncProperty(lengths, async (length) => {
      const outcome = await read(bytes.subarray(0, length)).catch((error) => error);
      if (outcome instanceof Error) expect(['corrupt', 'unsupported_format']).toContain(outcome.code);
      else if (outcome.text !== whole) expect(outcome.warnings.map(({ code }) => code)).toContain('partial');
    });
    await fc.assert(property, { ...runs, numRuns: 60 });
  });
});
