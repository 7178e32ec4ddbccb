// Reads ripgrep's JSON output: a line for each message, and all messages of a file together.
import { LinePassages } from './line-passages.js';
import type { Span } from '../query.js';
import { textPathFrom } from './ripgrep.js';
import { endOfLine, newline } from '../text-file.js';

/** One or more whole lines of a text, and the matches in them, in bytes. */
export interface Passage {
  textPath: string;
  bytes: Buffer;
  offset: number;
  line: number;
  matches: Span[];
}

/** What is not UTF-8 comes in base 64. */
type Data = { text: string; bytes?: undefined } | { bytes: string };

interface MatchMessage {
  data: { path: Data; lines: Data; line_number: number; absolute_offset: number; submatches: Span[] };
}

const beginMark = Buffer.from('{"type":"begin"');
const matchMark = '{"type":"match"';
const maxParsedBytes = 512 * 1024;
/** Quotes are escaped in JSON, so no text can hold these. */
const numbersInMessage = /,"absolute_offset":(\d+),|,"start":(\d+),"end":(\d+)\}/g;
const maxNumbersLength = 100;

function bytesOf(data: Data): Buffer {
  return data.bytes === undefined ? Buffer.from(data.text) : Buffer.from(data.bytes, 'base64');
}

/** Yields a few passages at a time. `read` gives a whole text, for the few messages that are too long to parse. */
export async function* passagesIn(
  output: AsyncIterable<Buffer>,
  directory: string,
  read: (textPath: string) => Buffer,
): AsyncGenerator<Passage[]> {
  let held: Buffer = Buffer.alloc(0);
  let long: LongMessage | undefined;
  for await (let chunk of output) {
    if (long) {
      const end = endOfLine(chunk, 0);
      yield long.passagesIn(chunk.subarray(0, end), end < chunk.length);
      if (end === chunk.length) continue;
      [long, chunk] = [undefined, chunk.subarray(end)];
    }
    held = Buffer.concat([held, chunk]);
    const end = held.lastIndexOf(newline) + 1;
    const messages = held.toString('utf8', 0, end).split('\n');
    yield messages.filter((json) => json.startsWith(matchMark)).map((json) => passageOf(json, directory));
    held = held.subarray(end);
    if (held.length > maxParsedBytes) {
      const { data } = JSON.parse(`${held.subarray(0, held.indexOf(',"lines":'))}}}`) as MatchMessage;
      const textPath = textPathOf(data, directory);
      long = new LongMessage(new LinePassages(textPath, read(textPath)));
      yield long.passagesIn(held, false);
      held = Buffer.alloc(0);
    }
  }
}

function textPathOf({ path }: MatchMessage['data'], directory: string): string {
  return textPathFrom(directory, bytesOf(path).toString());
}

function passageOf(json: string, directory: string): Passage {
  const { data } = JSON.parse(json) as MatchMessage;
  return {
    textPath: textPathOf(data, directory),
    bytes: bytesOf(data.lines),
    offset: data.absolute_offset,
    line: data.line_number,
    matches: data.submatches,
  };
}

/**
 * Where a match may cross lines, ripgrep puts all neighbouring lines with a match in one message, be they a million.
 * Only its numbers are read, as they come.
 */
class LongMessage {
  /** The end of the last piece, which may have cut a number. */
  private rest = '';
  private offset = 0;

  constructor(private readonly lines: LinePassages) {}

  passagesIn(piece: Buffer, isLast: boolean): Passage[] {
    const json = this.rest + piece.toString('latin1');
    let readTo = 0;
    for (const { 0: found, 1: offset, 2: start, 3: end, index } of json.matchAll(numbersInMessage)) {
      readTo = index + found.length;
      if (offset) this.offset = Number(offset);
      else this.lines.add({ start: this.offset + Number(start), end: this.offset + Number(end) });
    }
    this.rest = json.slice(Math.max(readTo, json.length - maxNumbersLength));
    return isLast ? this.lines.takeAll() : this.lines.takeEnded();
  }
}

/** Splits all of the output without parsing the matches, of which few may be wanted. */
export function outputByTextPath(output: Buffer, directory: string): Map<string, Buffer> {
  const parts = new Map<string, Buffer>();
  // Quotes are escaped in JSON, so no text can hold the mark.
  for (let start = output.indexOf(beginMark); start >= 0;) {
    const next = output.indexOf(beginMark, start + 1);
    const { data } = JSON.parse(
      output.toString('utf8', start, output.indexOf(newline, start)),
    ) as MatchMessage;
    parts.set(textPathOf(data, directory), output.subarray(start, next < 0 ? undefined : next));
    start = next;
  }
  return parts;
}
