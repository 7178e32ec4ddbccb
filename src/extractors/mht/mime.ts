// The parts of a MIME message (RFC 2045 and 2046).
import { limits, tooLarge } from '../../document/limits.js';

export interface MimePart {
  /** Names are in lower case. */
  headers: Map<string, string>;
  /** Still in its transfer encoding. */
  body: Buffer;
  /** No boundary follows it. */
  isCutShort: boolean;
}

/** The parts that hold no further parts, in order. */
export function leavesOf(bytes: Buffer, isCutShort = false, depth = 0, leaves: MimePart[] = []): MimePart[] {
  if (depth > limits.maxNesting) throw tooLarge('maxNesting');
  const part = { ...splitHeaders(bytes), isCutShort };
  if (!mediaTypeOf(part).startsWith('multipart/')) {
    leaves.push(part);
    return leaves;
  }

  const { body } = part;
  const boundary = parameterOf(part, 'boundary');
  if (!boundary) return leaves;
  const delimiter = Buffer.from(`--${boundary}`, 'latin1');
  let position = findDelimiter(body, delimiter, 0);
  while (position >= 0) {
    const rest = position + delimiter.length;
    const start = body.indexOf('\n', rest) + 1;
    if (start === 0 || body.toString('latin1', rest, rest + 2) === '--') break;
    position = findDelimiter(body, delimiter, start);
    leavesOf(body.subarray(start, position < 0 ? body.length : position), position < 0, depth + 1, leaves);
  }
  return leaves;
}

/** The boundary of a nested message may begin with that of the outer one. */
function findDelimiter(body: Buffer, delimiter: Buffer, from: number): number {
  for (let at = body.indexOf(delimiter, from); at >= 0; at = body.indexOf(delimiter, at + delimiter.length)) {
    const end = at + delimiter.length;
    if (/^(?:--|\s|$)/.test(body.toString('latin1', end, end + 2))) return at;
  }
  return -1;
}

function splitHeaders(bytes: Buffer): Pick<MimePart, 'headers' | 'body'> {
  const headers = new Map<string, string>();
  let name = '';
  let position = 0;
  while (position < bytes.length) {
    const end = bytes.indexOf('\n', position) + 1 || bytes.length;
    const line = bytes.toString('latin1', position, end).trimEnd();
    position = end;
    if (line === '') break;
    const field = /^([\w-]+):/.exec(line);
    if (field) name = field[1]?.toLowerCase() ?? '';
    // Any other line goes on with the field before it.
    headers.set(
      name,
      field ? line.slice(field[0].length).trim() : `${headers.get(name) ?? ''} ${line.trim()}`,
    );
  }
  return { headers, body: bytes.subarray(position) };
}

export function mediaTypeOf(part: MimePart): string {
  const [type = ''] = (part.headers.get('content-type') ?? 'text/plain').split(';', 1);
  return type.trim().toLowerCase();
}

/** A parameter of the content type. */
export function parameterOf(part: MimePart, name: 'boundary' | 'charset'): string | undefined {
  const pattern = new RegExp(`\\b${name} ?= ?(?:"([^"]*)"|([^\\s;]+))`, 'i');
  const [, quoted, bare] = pattern.exec(part.headers.get('content-type') ?? '') ?? [];
  return quoted ?? bare;
}

export function contentOf({ headers, body }: MimePart): Buffer {
  const encoding = headers.get('content-transfer-encoding')?.toLowerCase();
  if (encoding === 'base64') return Buffer.from(body.toString('latin1'), 'base64');
  if (encoding !== 'quoted-printable') return body;
  const decoded = body
    .toString('latin1')
    .replace(/=(?:([\da-f]{2})|[ \t]*\r?\n)/gi, (_, hex?: string) =>
      hex ? String.fromCharCode(Number.parseInt(hex, 16)) : '',
    );
  return Buffer.from(decoded, 'latin1');
}
