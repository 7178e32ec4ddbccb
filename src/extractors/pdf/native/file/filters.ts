// The filters of ISO 32000-1, §7.4, without those that only images use.
import { constants as bufferConstants } from 'node:buffer';
import { constants, inflateRawSync, inflateSync, type ZlibOptions } from 'node:zlib';
import { corrupt, messageOf, systemCodeOf } from '../../../../document/errors.js';
import { tooLarge } from '../../../../document/limits.js';
import { inflateAtOnce } from '../../../containers/inflate-at-once.js';
import { Declined } from '../../source.js';
import { Dictionary, type StreamData } from './objects.js';
import { undoPredictor } from './predictor.js';
import { byteKinds, ByteList, parseHex, space } from './tokens.js';

const imageFilters = {
  DCTDecode: 'jpeg',
  JPXDecode: 'jpx',
  JBIG2Decode: 'jbig2',
  CCITTFaxDecode: 'ccitt',
} as const;

/** The encoding in which `applyFilters` leaves an image. */
export function imageFilterOf(
  stream: Dictionary,
): (typeof imageFilters)[keyof typeof imageFilters] | undefined {
  const last = stream.name('Subtype') === 'Image' ? stream.list('Filter').at(-1) : undefined;
  return Object.entries(imageFilters).find(([name]) => name === last)?.[1];
}

/** Applies the filters that `stream` names. None of them may give more than `maxBytes`. */
export function applyFilters(stream: Dictionary, encoded: Buffer, maxBytes: number): StreamData {
  const allParameters = stream.list('DecodeParms');
  let bytes = encoded;
  let isDamaged = false;
  for (const [index, name] of stream.list('Filter').entries()) {
    const entry = allParameters[index];
    const parameters = entry instanceof Dictionary ? entry : undefined;
    if (name === 'FlateDecode' || name === 'Fl') {
      const inflated = inflate(bytes, maxBytes);
      isDamaged ||= inflated.isDamaged;
      bytes = undoPredictor(inflated.bytes, parameters);
    } else if (name === 'LZWDecode' || name === 'LZW') {
      bytes = undoPredictor(decodeLzw(bytes, parameters?.number('EarlyChange') ?? 1, maxBytes), parameters);
    } else if (name === 'ASCII85Decode' || name === 'A85') bytes = decodeAscii85(bytes);
    else if (name === 'ASCIIHexDecode' || name === 'AHx') bytes = decodeHex(bytes);
    else if (name === 'RunLengthDecode' || name === 'RL') bytes = decodeRunLength(bytes, maxBytes);
    else if (name !== 'Crypt' && !imageFilterOf(stream))
      throw new Declined(`a stream has the filter ${String(name)}`);
  }
  return { bytes, isDamaged };
}

const zlibHeaderBytes = 2;
/** Output that fits one chunk is not copied again; page content seldom shrinks by more than this. */
const usualRatio = 8;
const maxChunkBytes = 4 * 1024 * 1024;

function inflate(input: Buffer, maxBytes: number): StreamData {
  if (input.length <= zlibHeaderBytes) return { bytes: Buffer.alloc(0), isDamaged: false };
  const sound = inflateAtOnce(input, 'zlib', maxBytes);
  if (sound) return { bytes: sound, isDamaged: false };
  const options: ZlibOptions = {
    chunkSize: Math.min(Math.max(input.length * usualRatio, constants.Z_MIN_CHUNK), maxChunkBytes),
    maxOutputLength: Math.min(Math.max(maxBytes, 1), bufferConstants.MAX_LENGTH),
  };
  const whole = attempt(() => inflateSync(input, options));
  if (Buffer.isBuffer(whole)) return { bytes: whole, isDamaged: false };
  // Some producers leave the checksum out, or write a header that zlib refuses.
  const body = input.subarray(zlibHeaderBytes);
  const unchecked = attempt(() => inflateRawSync(body, options));
  if (Buffer.isBuffer(unchecked)) return { bytes: unchecked, isDamaged: whole.fault.includes('data check') };
  return { bytes: inflateStart(body, options), isDamaged: true };
}

/** zlib gives nothing once it meets a fault, so the longest start without one is found by halving. */
function inflateStart(body: Buffer, options: ZlibOptions): Buffer {
  const lenient = { ...options, finishFlush: constants.Z_SYNC_FLUSH };
  let start: Buffer = Buffer.alloc(0);
  let good = 0;
  let bad = body.length + 1;
  for (let length = body.length; length > good; length = (good + bad) >>> 1) {
    const result = attempt(() => inflateRawSync(body.subarray(0, length), lenient));
    if (Buffer.isBuffer(result)) [start, good] = [result, length];
    else bad = length;
  }
  return start;
}

function attempt(inflation: () => Buffer): Buffer | { fault: string } {
  try {
    return inflation();
  } catch (error) {
    if (systemCodeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw tooLarge('maxInflatedBytes');
    return { fault: messageOf(error) };
  }
}

const lzw = { clear: 256, end: 257, firstFree: 258, minBits: 9, maxBits: 12 };

/** An entry of the table is a stretch of the output: an earlier code's bytes, and the byte after them. */
function decodeLzw(input: Buffer, earlyChange: number, maxBytes: number): Buffer {
  const output = new ByteList();
  const starts = new Float64Array(1 << lzw.maxBits);
  const lengths = new Uint16Array(1 << lzw.maxBits);
  let nextCode = lzw.firstFree;
  let pending = 0;
  let pendingBits = 0;
  for (const byte of input) {
    pending = (pending << 8) | byte;
    pendingBits += 8;
    const codeBits = Math.min(32 - Math.clz32(nextCode - 1 + earlyChange), lzw.maxBits);
    if (pendingBits < codeBits) continue;
    pendingBits -= codeBits;
    const code = (pending >>> pendingBits) & ((1 << codeBits) - 1);
    if (code === lzw.end) break;
    if (code === lzw.clear) {
      nextCode = lzw.firstFree;
      continue;
    }
    if (code >= nextCode) throw corrupt('a stream has an unknown LZW code');
    const start = output.length;
    if (code < lzw.clear) output.push(code);
    else
      for (let index = 0; index < lengths[code]!; index++) output.push(output.bytes[starts[code]! + index]!);
    if (output.length > maxBytes) throw tooLarge('maxInflatedBytes');
    if (nextCode === starts.length) continue;
    starts[nextCode] = start;
    lengths[nextCode++] = output.length - start + 1;
  }
  return output.toBuffer();
}

const ascii85 = { base: 85, firstDigit: 0x21, fourZeros: 0x7a, end: 0x7e, groupDigits: 5 };

function decodeAscii85(input: Buffer): Buffer {
  const output = new ByteList();
  let group = 0;
  let digits = 0;
  const addDigit = (digit: number): void => {
    group = group * ascii85.base + digit;
    if (++digits < ascii85.groupDigits) return;
    for (let shift = 24; shift >= 0; shift -= 8) output.push(group >>> shift);
    group = digits = 0;
  };
  for (let index = input.toString('latin1', 0, 2) === '<~' ? 2 : 0; index < input.length; index++) {
    const byte = input[index]!;
    if (byte === ascii85.end) break;
    if (byte === ascii85.fourZeros) for (let count = 0; count < ascii85.groupDigits; count++) addDigit(0);
    else if (byteKinds[byte] !== space) addDigit(byte - ascii85.firstDigit);
  }
  // A short last group is filled up with the highest digit, and gives one byte less for each.
  let filled = 0;
  for (; digits > 0; filled++) addDigit(ascii85.base - 1);
  output.length -= filled;
  return output.toBuffer();
}

function decodeHex(input: Buffer): Buffer {
  const output = new ByteList();
  parseHex(input, 0, output);
  return output.toBuffer();
}

const runLengthEnd = 128;

function decodeRunLength(input: Buffer, maxBytes: number): Buffer {
  const output = new ByteList();
  let position = 0;
  while (position + 1 < input.length && input[position] !== runLengthEnd) {
    const length = input[position++]!;
    if (length < runLengthEnd) {
      for (const byte of input.subarray(position, position + length + 1)) output.push(byte);
      position += length + 1;
    } else {
      for (let count = 257 - length; count > 0; count--) output.push(input[position]!);
      position++;
    }
    if (output.length > maxBytes) throw tooLarge('maxInflatedBytes');
  }
  return output.toBuffer();
}
