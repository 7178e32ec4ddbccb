// Reads ripgrep's JSON output: a line for each message, and all messages of a file together.
import type { Span } from './query.js';
import { textPathFrom } from './ripgrep.js';
import { newline } from './text-file.js';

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

function bytesOf(data: Data): Buffer {
  return data.bytes === undefined ? Buffer.from(data.text) : Buffer.from(data.bytes, 'base64');
}

/** The passages in whole lines of output. */
export function* passagesIn(output: Buffer): Generator<Passage> {
  for (const json of output.toString().split('\n')) {
    if (!json.startsWith(matchMark)) continue;
    const { data } = JSON.parse(json) as MatchMessage;
    yield {
      textPath: textPathFrom(bytesOf(data.path).toString()),
      bytes: bytesOf(data.lines),
      offset: data.absolute_offset,
      line: data.line_number,
      matches: data.submatches,
    };
  }
}

/** Splits all of the output without parsing the matches, of which few may be wanted. */
export function outputByTextPath(output: Buffer): Map<string, Buffer> {
  const parts = new Map<string, Buffer>();
  // Quotes are escaped in JSON, so no text can hold the mark.
  for (let start = output.indexOf(beginMark); start >= 0;) {
    const next = output.indexOf(beginMark, start + 1);
    const { data } = JSON.parse(
      output.toString('utf8', start, output.indexOf(newline, start)),
    ) as MatchMessage;
    parts.set(
      textPathFrom(bytesOf(data.path).toString()),
      output.subarray(start, next < 0 ? undefined : next),
    );
    start = next;
  }
  return parts;
}

/** Cuts a stream so that each piece holds whole lines. */
export async function* inWholeLines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  for await (const chunk of chunks) {
    const end = chunk.lastIndexOf(newline) + 1;
    if (end > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, end)]);
      held = [];
    }
    held.push(chunk.subarray(end));
  }
}
