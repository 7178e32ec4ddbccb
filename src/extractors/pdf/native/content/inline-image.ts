// Steps over the data of an inline image, whose length is seldom stated (ISO 32000-2:2020, §8.9.7).
import { corrupt } from '../../../../document/errors.js';
import type { Dictionary, Resolver } from '../file/objects.js';
import { Parser } from '../file/parser.js';
import { Scanner } from '../file/scanner.js';
import { byteKinds, space } from '../file/tokens.js';

const componentCounts = new Map(
  Object.entries({ G: 1, DeviceGray: 1, I: 1, Indexed: 1, RGB: 3, DeviceRGB: 3, CMYK: 4, DeviceCMYK: 4 }),
);
/** How far past an `EI` the bytes must look like operators for it to be the real one. */
const lookAheadBytes = 12;
/** Only a string or the next image can bring binary data back. */
const operatorText = /^(?:[\0\s][\0\s -~]*|[\0\s][\s -~]*(?:\(|ID)[^]*|)$/;

/** Starts after `BI`, and ends after `EI`. */
export function skipInlineImage(scanner: Scanner, resolver: Resolver): void {
  const { bytes } = scanner;
  const image = new Parser(scanner, resolver).readDictionary('ID');
  const start = scanner.position + 1;
  const knownEnd = dataEnd(image, bytes, start);
  scanner.position = knownEnd ?? start;
  if (knownEnd !== undefined && scanner.accept('EI')) return;
  for (let end = bytes.indexOf('EI', start); end >= 0; end = bytes.indexOf('EI', end + 1)) {
    scanner.position = end + 2;
    if (!operatorText.test(bytes.toString('latin1', end + 2, end + 2 + lookAheadBytes))) continue;
    if (byteKinds[bytes[end - 1]!] === space || new Scanner(bytes, end + 2).accept('Q')) return;
  }
  throw corrupt('an inline image has no end');
}

function dataEnd(image: Dictionary, bytes: Buffer, start: number): number | undefined {
  const numberOf = (short: string, long: string): number | undefined =>
    image.number(short) ?? image.number(long);
  const length = numberOf('L', 'Length');
  if (length !== undefined) return length >= 0 ? start + length : undefined;
  const [filter] = [...image.list('F'), ...image.list('Filter')];
  if (filter !== undefined) {
    const mark = typeof filter === 'string' && /^A/.test(filter) ? (filter.includes('85') ? '~>' : '>') : '';
    const end = mark ? bytes.indexOf(mark, start) : -1;
    return end < 0 ? undefined : end + mark.length;
  }
  const [colorSpace = 'G'] = [...image.list('CS'), ...image.list('ColorSpace')];
  const components = typeof colorSpace === 'string' ? componentCounts.get(colorSpace) : undefined;
  const rowBits =
    (numberOf('W', 'Width') ?? 0) * (numberOf('BPC', 'BitsPerComponent') ?? 1) * (components ?? 0);
  const byteCount = Math.ceil(rowBits / 8) * (numberOf('H', 'Height') ?? 0);
  return byteCount > 0 ? start + byteCount : undefined;
}
