// gzip, bzip2, xz and Zstandard each hold one other file. If that is a tar archive, its members are the parts.
import { createGunzip } from 'node:zlib';
import { corrupt } from '../../document/errors.js';
import { chunksOf } from '../containers/byte-source.js';
import type { Extraction, Input, Reading } from '../extractor.js';
import { ByteStream } from './byte-stream.js';
import { isTarHeader, tarBlockBytes } from './detect.js';
import { inflating, stepBytes, zlibOptions } from './inflating.js';
import { archiveExtraction, streamOf, type Chunks, type Member } from './members.js';
import { onlyFileIn } from './seven-zip/members.js';
import { tarMembers } from './tar.js';

export type Compression = 'gzip' | 'bzip2' | 'xz' | 'zstd';

/** RFC 1952, §2.3. */
const gzipHeader = { flags: 3, extraFlag: 0x04, nameFlag: 0x08, size: 10 };

export async function readCompressed(
  input: Input,
  format: Compression,
  reading: Reading,
): Promise<Extraction> {
  const content: Member = { name: innerNameOf(input, format, reading.name), open: () => stream.pieces() };
  const chunks = streamOf(content, unpacked(input, format, reading));
  reading.atEnd(() => chunks.return(undefined));
  const stream = new ByteStream(chunks, reading.onProgress);
  const start = await stream.peek(tarBlockBytes);
  if (start.length === 0 && content.isDamaged) throw corrupt('its packed data cannot be read');

  if (reading.isPicture) return reading.unwrap(stream.pieces());
  reading.attach(isTarHeader(start) ? checkedMembers(stream, content) : [content]);
  return archiveExtraction();
}

function unpacked(input: Input, format: Compression, reading: Reading): Chunks {
  if (format !== 'gzip') return onlyFileIn(input, format, reading);
  return inflating(chunksOf(input, stepBytes), createGunzip(zlibOptions), reading.budget);
}

async function* checkedMembers(stream: ByteStream, tar: Member): AsyncGenerator<Member> {
  yield* tarMembers(stream);
  if (tar.isDamaged) throw corrupt('the archive fails its checksum');
}

/** As gunzip names it. The name in gzip's header is often stale, so it comes second. */
function innerNameOf({ head }: Input, format: Compression, outerName = ''): string {
  const fromOuter = /([^/\\]+)\.(?:gz|bz2|xz|zst)$/i.exec(outerName)?.[1];
  if (fromOuter) return fromOuter;
  const { flags, extraFlag, nameFlag, size } = gzipHeader;
  const hasPlainName = format === 'gzip' && (head[flags]! & (extraFlag | nameFlag)) === nameFlag;
  return (hasPlainName && head.toString('utf8', size, 1024).split('\0', 1)[0]) || 'content';
}
