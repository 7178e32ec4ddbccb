// An Internet message (RFC 5322).
import { asciiCompatible } from '../../document/encodings/code-pages.js';
import { documentOf } from '../../document/model.js';
import { contentOf, parseMime, type MimePart } from '../containers/mime.js';
import type { Extraction, Reading } from '../extractor.js';
import { withoutAppleWrapping } from './detect.js';
import { envelopeOf } from './envelope.js';
import { Message } from './message.js';
import { cutShort, readMimeContent } from './mime-content.js';

/** What a report of a failed delivery returns of a message (RFC 6522, §4). */
const fieldsOnlyType = /^(?:text\/rfc822|message\/global)-headers/i;

export async function readEml(stored: Buffer, reading: Reading): Promise<Extraction> {
  const { bytes, isCutShort } = withoutAppleWrapping(stored);
  const source = withoutPreamble(withLineFeeds(bytes));
  const root = parseMime(source);
  const message = new Message(reading);
  const { mediaType = '' } = reading;
  if (fieldsOnlyType.test(mediaType) && root.body.length === 0)
    return message.finish(envelopeOf(root.headers), documentOf({}));
  if (isCutShort || endsInFields(source, root, mediaType) || endsInBody(root))
    message.warnings.push(cutShort);
  return message.finish(envelopeOf(root.headers), await readMimeContent(root, message));
}

/** No empty line has come. What is left may be the start of a field's name. */
function endsInFields(source: Buffer, { body }: MimePart, mediaType: string): boolean {
  if (body.length > 80 || !/^[\w-]*\r?$/.test(body.toString('latin1'))) return false;
  const end = source
    .subarray(0, source.length - body.length)
    .subarray(-4)
    .toString('latin1');
  if (/\n\r*\n$/.test(end)) return false;
  // Within another message, the boundary has taken the empty line of one that has no body.
  return !(mediaType.startsWith('message/') && body.length === 0 && end.endsWith('\n'));
}

/** A message of one part has no closing mark. A cut shows only in the middle of a code, or of a web page. */
function endsInBody(root: MimePart): boolean {
  const { headers, body, children, mediaType } = root;
  if (children.length > 0 || body.at(-1) === 0x0a) return false;
  const text = body.toString('latin1');
  const encoding = headers.get('content-transfer-encoding') ?? '';
  if (/base64/i.test(encoding) && /^[\w+/=\r\n]*$/.test(text) && text.replace(/\s/g, '').length % 4 !== 0)
    return true;
  if (/quoted-printable/i.test(encoding) && /=[\dA-F]$/.test(text.slice(-2))) return true;
  const page = mediaType === 'text/html' ? contentOf(root).toString('latin1') : '';
  return /<html[\s>]/i.test(page) && !/<\/(?:body|html)/i.test(page);
}

/** Programs of the classic Mac OS end a line with a carriage return alone. */
function withLineFeeds(bytes: Buffer): Buffer {
  const isOfOldMac = /^[^\r\n]*\r[!-~\t ]/.test(bytes.toString('latin1', 0, 1000));
  return isOfOldMac ? Buffer.from(bytes.toString('latin1').replace(/\r\n?/g, '\n'), 'latin1') : bytes;
}

/** Empty lines, and the line with which a mailbox began the message. */
function withoutPreamble(bytes: Buffer): Buffer {
  // A binary attachment can make the whole look like UTF-16, but a header cannot.
  const source = /^[!-~]{2}/.test(bytes.toString('latin1', 0, 2)) ? bytes : asciiCompatible(bytes);
  const [preamble = ''] = /^\s*(?:>?From [^:\n][^\n]*\n)*/.exec(source.toString('latin1', 0, 4096)) ?? [];
  return source.subarray(preamble.length);
}
