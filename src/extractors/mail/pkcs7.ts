// Takes the content out of a signed message (RFC 5652), which is written in BER. Who signed it is not checked.
import { createHash } from 'node:crypto';

interface Element {
  tag: number;
  /** What it holds. */
  bytes: Buffer;
  children: Element[];
  end: number;
}

const constructedFlag = 0x20;
const indefiniteLength = 0x80;
/** Certificates nest about ten deep. */
const maxDepth = 32;

/** Object identifiers, as they are encoded. */
const signedData = '2a864886f70d010702';
/** Enveloped, encrypted, and authenticated enveloped data. */
const encryptedTypes = ['2a864886f70d010703', '2a864886f70d010706', '2a864886f70d0109100117'];

const messageDigest = Buffer.from('2a864886f70d010904', 'hex');
const hashes = new Map([
  ['2b0e03021a', 'sha1'],
  ['608648016503040201', 'sha256'],
  ['608648016503040202', 'sha384'],
  ['608648016503040203', 'sha512'],
]);

export interface Pkcs7 {
  /** A signature that is kept apart from what it signs has none. */
  content?: Buffer;
  isEncrypted?: boolean;
  /** It cannot be parsed, or the content is not what was signed. */
  isDamaged?: boolean;
}

export function openPkcs7(bytes: Buffer): Pkcs7 {
  const [type, wrapped] = elementAt(bytes, 0, 0)?.children ?? [];
  const identifier = type?.bytes.toString('hex') ?? '';
  if (encryptedTypes.includes(identifier)) return { isEncrypted: true };
  // SignedData is a version, digest algorithms, the content with its type, and last the signers (§5.1).
  const [, algorithms, typed, ...rest] = wrapped?.children[0]?.children ?? [];
  const signers = rest.at(-1);
  if (identifier !== signedData || !algorithms || !typed || !signers) return { isDamaged: true };
  const stored = typed.children[1];
  if (!stored) return {};
  const content = Buffer.concat(piecesOf(stored));
  return { content, isDamaged: failsDigest(content, algorithms, signers) };
}

/** The signers state a digest of the content (§11.2), which shows a changed bit without any key. */
function failsDigest(content: Buffer, algorithms: Element, signers: Element): boolean {
  const known = algorithms.children.flatMap(
    ({ children }) => hashes.get(children[0]?.bytes.toString('hex') ?? '') ?? [],
  );
  if (known.length === 0 || !signers.bytes.includes(messageDigest)) return false;
  return !known.some((hash) => signers.bytes.includes(createHash(hash).update(content).digest()));
}

/** What S/MIME signs, where a file that is signed by itself has no fields. */
export function isMimeEntity(content: Buffer): boolean {
  const [header = ''] = content.toString('latin1', 0, 4096).split(/\r?\n\r?\n/, 1);
  return /^[\w-]+:/.test(header) && /^(?:content-|mime-version)/im.test(header);
}

/** A long string is written in pieces. */
function piecesOf(element: Element): Buffer[] {
  return element.tag & constructedFlag ? element.children.flatMap(piecesOf) : [element.bytes];
}

/** Undefined at the mark that ends the elements of indefinite length, and where the bytes make no sense. */
function elementAt(bytes: Buffer, start: number, depth: number): Element | undefined {
  const [tag, first] = [bytes[start], bytes[start + 1]];
  if (!tag || first === undefined || depth > maxDepth) return undefined;
  const lengthBytes = first > indefiniteLength ? first - indefiniteLength : 0;
  const contentStart = start + 2 + lengthBytes;
  if (lengthBytes > 4 || contentStart > bytes.length) return undefined;
  const length = lengthBytes > 0 ? bytes.readUIntBE(start + 2, lengthBytes) : first;
  const isIndefinite = first === indefiniteLength;
  const end = isIndefinite ? bytes.length : contentStart + length;
  // Content that is cut short must not pass for the whole.
  if (end > bytes.length) return undefined;
  const content = bytes.subarray(contentStart, end);
  if (!(tag & constructedFlag)) return { tag, bytes: content, children: [], end };

  const children: Element[] = [];
  let at = 0;
  for (let child = elementAt(content, 0, depth + 1); child; child = elementAt(content, at, depth + 1)) {
    children.push(child);
    at = child.end;
  }
  // Its children fill it, or reach the mark that ends it.
  if (isIndefinite ? content[at] !== 0 : at !== content.length) return undefined;
  return { tag, bytes: content.subarray(0, at), children, end: isIndefinite ? contentStart + at + 2 : end };
}
