// What the wrapping of an embedded object holds ([MS-OLEDS]).
import { win32 } from 'node:path';
import { codePages, decodeText } from '../../../document/encodings/code-pages.js';
import { CompoundFile, isCompoundFile, type Storage } from '../../containers/compound-file.js';
import { Input } from '../../containers/input.js';
import { parseXml } from '../../markup/xml-tree.js';
import { Namespaces } from '../../markup/xml.js';
import { linearMathml, mathmlNamespace } from '../equations/mathml.js';
import { linearEquation } from '../equations/mtef-linear.js';
import { storedControlText } from '../fields/form-controls.js';
import { isOle1Object } from './ole-signs.js';

export type ObjectContent =
  /** An equation or a form control, which is part of a line. */
  | { kind: 'text'; text: string }
  /** A file that was dropped into the document, where it is an icon. */
  | { kind: 'packaged'; name: string; bytes: Buffer; isDamaged: boolean }
  /** A file as its program saves it. */
  | { kind: 'file'; bytes: Buffer }
  /** A link to a file elsewhere, a picture, or a control of an unknown kind: its preview is all there is to read. */
  | { kind: 'none' }
  /** The object is a document in its own right, or its program keeps it in a form of its own. */
  | { kind: 'unwrapped' };

/** Programs that are no part of Office store their usual file, or else something that only they can read. */
const fileSignature =
  /^(?:%PDF-|BM|PK\x03\x04|\{\\rtf|\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*|\xd7\xcd\xc6\x9a|\xd0\xcf\x11\xe0)/;

/** Their objects are pictures, so the preview shows all that there is. */
const pictureProgram = /Photo Editor|Clip[ _]?(?:Art[ _])?Gallery/i;

/** Takes off the wrapping of OLE 1, which RTF uses, where there is a compound file inside. */
export function openObject(bytes: Buffer): Storage | Buffer {
  const data = isOle1Object(bytes) ? nativeDataOf(bytes) : bytes;
  return isCompoundFile(data) ? new CompoundFile(data).root : bytes;
}

/** Throws a `RangeError` where the wrapping is cut short. */
export function contentOfObject(object: Storage | Buffer): ObjectContent {
  if (!Buffer.isBuffer(object)) return contentOfStorage(object);
  return isOle1Object(object) ? contentOfNativeData(nativeDataOf(object)) : { kind: 'unwrapped' };
}

/** The program's name for its objects, such as "Microsoft Visio Drawing" (§2.2.4, §2.3.8). */
export function programOf(object: Storage | Buffer): string {
  const header = Buffer.isBuffer(object) ? object.subarray(8) : object.stream('\x01CompObj')?.subarray(28);
  return /^[ -~]*/.exec(header?.toString('latin1', 4, 84) ?? '')?.[0] ?? '';
}

function contentOfStorage(storage: Storage): ObjectContent {
  const equation = storage.stream('Equation Native');
  if (equation) return { kind: 'text', text: linearEquation(equation) };
  if (pictureProgram.test(programOf(storage))) return { kind: 'none' };
  const native = storage.stream('\x01Ole10Native');
  if (native) return contentOfNativeData(native.subarray(4));
  const file = storage.stream('Package') ?? storage.stream('package_stream') ?? storage.stream('EmbeddedOdf');
  if (file) return formulaIn(file) ?? { kind: 'file', bytes: file };

  const text = storedControlText(storage);
  if (text !== undefined) return { kind: 'text', text };
  // The streams that describe an object, and hold none of it, begin with a control character.
  if (storage.has('\x03OCXNAME') || storage.names().every((name) => name < ' ')) return { kind: 'none' };
  return fileIn(storage.stream('Contents'));
}

function fileIn(bytes: Buffer | undefined): ObjectContent {
  return bytes && fileSignature.test(bytes.toString('latin1', 0, 8))
    ? { kind: 'file', bytes }
    : { kind: 'unwrapped' };
}

/** LibreOffice embeds its own formulas as OpenDocument packages. */
function formulaIn(bytes: Buffer): ObjectContent | undefined {
  const zip = new Input(bytes).peekZip();
  if (!zip?.read('mimetype')?.bytes.includes('formula')) return undefined;
  const content = zip.read('content.xml');
  const math = content && parseXml(content.bytes, new Namespaces({ math: mathmlNamespace })).root;
  if (!math) throw new RangeError('The formula has no content');
  return { kind: 'text', text: linearMathml(math) };
}

class Fields {
  constructor(
    private readonly bytes: Buffer,
    private offset: number,
  ) {}

  get isAtEnd(): boolean {
    return this.offset + 4 > this.bytes.length;
  }

  get isOverrun(): boolean {
    return this.offset > this.bytes.length;
  }

  number(): number {
    return this.bytes.readUInt32LE((this.offset += 4) - 4);
  }

  /** What follows its own length. */
  counted(unitBytes = 1): Buffer {
    const length = this.number() * unitBytes;
    return this.bytes.subarray(this.offset, (this.offset += length));
  }

  zeroEnded(): string {
    const start = this.offset;
    this.offset = this.bytes.indexOf(0, start) + 1;
    if (this.offset === 0) throw new RangeError('A name has no end');
    return decodeText(this.bytes.subarray(start, this.offset - 1), codePages.western);
  }
}

/** It follows the names of the class, the topic and the item (§2.2.5). */
function nativeDataOf(object: Buffer): Buffer {
  const fields = new Fields(object, 8);
  for (let name = 0; name < 3; name++) fields.counted();
  return fields.counted();
}

/** What the data of Windows' Object Packager begins with, and its mark of a file as opposed to a link. */
const packagerSignature = 2;
const embeddedFile = 3;

function contentOfNativeData(data: Buffer): ObjectContent {
  if (data.readUInt16LE(0) !== packagerSignature) return fileIn(data);
  const fields = new Fields(data, 2);
  const [label, path] = [fields.zeroEnded(), fields.zeroEnded()];
  if (fields.number() >>> 16 !== embeddedFile) return { kind: 'none' };
  // The path of a temporary copy comes before the file. Newer versions repeat it, the label and the path in Unicode.
  fields.counted();
  const bytes = fields.counted();
  const isDamaged = fields.isOverrun;
  const wideNames = Array.from({ length: 3 }, () =>
    fields.isAtEnd ? '' : fields.counted(2).toString('utf16le'),
  );
  return {
    kind: 'packaged',
    name: win32.basename(wideNames[2] || path || label) || 'package',
    bytes,
    isDamaged,
  };
}
