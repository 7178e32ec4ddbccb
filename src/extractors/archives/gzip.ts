// A gzip file (RFC 1952) holds one other file. If that is a tar archive, its members are the parts.
import { createGunzip } from 'node:zlib';
import { corrupt } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import type { ByteSource } from '../containers/byte-source.js';
import type { Attachment, Budget, Extraction, Reading } from '../extractor.js';
import { ByteStream, chunksOf } from './byte-stream.js';
import { isTarHeader, tarBlockBytes } from './detect.js';
import { archiveExtraction } from './members.js';
import { tarMembers } from './tar.js';

/** No step gives more than about 16 MiB, deflate's ratio being 1032 at most. */
const stepBytes = 16 * 1024;

const flagsOffset = 3;
const headerBytes = 10;
const extraFlag = 0x04;
const nameFlag = 0x08;

export async function readGzip(file: ByteSource, reading: Reading): Promise<Extraction> {
  const unpacking = new Unpacking(file, reading.budget);
  const stream = new ByteStream(unpacking.chunks(), reading.onProgress);
  const start = await stream.peek(tarBlockBytes);
  if (start.length === 0 && unpacking.isDamaged) throw corrupt('its packed data cannot be read');

  const content: Attachment = {
    name: innerNameOf(file, reading.name),
    open: async () => {
      const bytes = await stream.read(limits.maxDocumentBytes + 1);
      if (bytes.length > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
      content.isDamaged = unpacking.isDamaged;
      return bytes;
    },
  };
  if (reading.isPicture) return reading.unwrap(await content.open());
  reading.attach(isTarHeader(start) ? checkedMembers(stream, unpacking) : [content]);
  return archiveExtraction();
}

async function* checkedMembers(stream: ByteStream, unpacking: Unpacking): AsyncGenerator<Attachment> {
  yield* tarMembers(stream);
  if (unpacking.isDamaged) throw corrupt('the archive fails its checksum');
}

class Unpacking {
  /** The data was cut short or fails its checksum. It is known once the chunks have ended. */
  isDamaged = false;

  constructor(
    private readonly file: ByteSource,
    private readonly budget: Budget,
  ) {}

  /** zlib is fed step by step, because a piped stream drops what it holds when it meets bad data. */
  async *chunks(): AsyncGenerator<Buffer> {
    const gunzip = createGunzip({ chunkSize: 4 * stepBytes });
    const ready: Buffer[] = [];
    let endStep = (): void => undefined;
    gunzip.on('data', (chunk: Buffer) => ready.push(chunk));
    gunzip.on('error', () => (this.isDamaged = true));
    gunzip.on('close', () => endStep());
    try {
      for (const packed of chunksOf(this.file, stepBytes)) {
        await new Promise<void>((resolve) => gunzip.write(packed, (endStep = () => resolve())));
        this.budget.admit(
          ready.reduce((sum, chunk) => sum + chunk.length, 0),
          packed.length,
        );
        yield* ready.splice(0);
        if (gunzip.closed) return;
      }
      gunzip.end();
      if (!gunzip.closed) await new Promise<void>((resolve) => (endStep = resolve));
      yield* ready;
    } finally {
      gunzip.destroy();
    }
  }
}

/** As gunzip names it. The name in the header is often stale, so it comes second. */
function innerNameOf(file: ByteSource, outerName = ''): string {
  const fromOuter = /([^/\\]+)\.gz$/i.exec(outerName)?.[1];
  if (fromOuter) return fromOuter;
  const header = file.read(0, 1024);
  const hasPlainName = (header[flagsOffset]! & (extraFlag | nameFlag)) === nameFlag;
  return (hasPlainName && header.toString('utf8', headerBytes).split('\0', 1)[0]) || 'content';
}
