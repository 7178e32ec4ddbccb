// The members of the archives that 7-Zip unpacks. All come from one pass, so a solid archive is unpacked once.
import {
  corrupt,
  partial,
  passwordNeeded,
  unsupportedFormat,
  type ConversionError,
} from '../../../document/errors.js';
import type { ByteSource } from '../../containers/byte-source.js';
import type { Extraction, Input, Reading } from '../../extractor.js';
import { ByteStream } from '../byte-stream.js';
import { archiveExtraction, isPart, largeMemberBytes, streamOf } from '../members.js';
import type { Chunks, Member, Unpacking } from '../members.js';
import { volume, volumeError } from '../volumes.js';
import type { ArchiveType, Event, Fault } from './messages.js';
import { reachesItsEnd } from './old-rar.js';
import { eventsOf } from './run.js';

export async function readArchive(input: Input, type: ArchiveType, reading: Reading): Promise<Extraction> {
  const members = membersOf(input, type, reading);
  reading.atEnd(() => members.return(undefined));
  // An archive that does not even open is a failure, and not an empty text with a warning.
  const first = await members.next();
  if (!first.done) reading.attach([first.value]);
  reading.attach(members);
  const isWhole = type !== 'rar' || reachesItsEnd(input);
  return archiveExtraction(isWhole ? [] : [partial('the archive may be cut short or damaged')]);
}

/** For what holds one file and has no password. */
export async function* onlyFileIn(file: ByteSource, type: ArchiveType, unpacking: Unpacking): Chunks {
  let isWhole = true;
  for await (const event of eventsOf(file, type, undefined, unpacking)) {
    if (event.kind === 'data') yield bufferOf(event.bytes);
    else if (event.kind !== 'file' && event.fault === 'method') throw unknownMethod();
    else if (event.kind !== 'file' && event.fault) isWhole = false;
  }
  return isWhole;
}

/** Each further password takes another pass, for the members that are still locked. */
async function* membersOf(input: Input, type: ArchiveType, reading: Reading): AsyncGenerator<Member> {
  const { passwords } = reading;
  const given = new Set<number>();
  for (let attempt = 0; ; attempt++) {
    const isLastAttempt = attempt >= passwords.length - 1;
    const pass = new Pass(eventsOf(input, type, passwords[attempt], reading));
    let isAnyLocked = false;
    try {
      for (let name = await pass.nextFile(); name !== undefined; name = await pass.nextFile()) {
        if (!isPart(name) || given.has(pass.fileCount)) continue;
        const stream = new ByteStream(pass.data(), reading.onProgress);
        const start = await stream.read(largeMemberBytes);
        if (pass.fileFault === 'password' && !isLastAttempt) {
          isAnyLocked = true;
        } else {
          given.add(pass.fileCount);
          yield memberOf(name, start, stream, pass, passwords);
        }
      }
    } finally {
      await pass.close();
    }
    if (!isLastAttempt && (isAnyLocked || pass.archiveFault === 'password')) continue;
    if (!pass.archiveFault) return;
    throw archiveError(pass.archiveFault, reading);
  }
}

function memberOf(name: string, start: Buffer, rest: ByteStream, pass: Pass, passwords: string[]): Member {
  const isWhole = (): boolean => {
    if (pass.fileFault === 'password') throw passwordNeeded(passwords);
    if (pass.fileFault === 'method') throw unknownMethod();
    return pass.fileFault === undefined;
  };
  async function* chunks(): Chunks {
    yield start;
    yield* rest.pieces();
    return isWhole();
  }
  const member: Member = { name, open: () => streamOf(member, chunks()) };
  return member;
}

function archiveError(fault: Fault, { passwords, name = '' }: Reading): ConversionError {
  if (fault === 'password') return passwordNeeded(passwords);
  if (fault === 'volume' || volume.name.test(name)) return volumeError();
  return corrupt('the archive is cut short, or its list of files cannot be read');
}

function unknownMethod(): ConversionError {
  return unsupportedFormat('packed with a rare method', 'Unpack the archive into the folder.');
}

/** Tells the events of one pass apart by file. */
class Pass {
  fileCount = 0;
  /** Known once the file's data has ended. */
  fileFault: Fault | undefined;
  /** Known once the files have ended. */
  archiveFault: Fault | undefined;
  private unused: Event | undefined;

  constructor(private readonly events: AsyncGenerator<Event, undefined>) {}

  /** Skips what is left of the file before. */
  async nextFile(): Promise<string | undefined> {
    let event = await this.next();
    while (event.kind === 'data' || event.kind === 'fault') event = await this.next();
    if (event.kind === 'end') {
      this.archiveFault = event.fault;
      return undefined;
    }
    this.fileCount += 1;
    this.fileFault = undefined;
    return event.name;
  }

  async *data(): AsyncGenerator<Buffer> {
    let event = await this.next();
    for (; event.kind === 'data' || event.kind === 'fault'; event = await this.next()) {
      if (event.kind === 'data') yield bufferOf(event.bytes);
      else this.fileFault = event.fault;
    }
    this.unused = event;
  }

  async close(): Promise<void> {
    await this.events.return(undefined);
  }

  /** Events that stop before their end have failed, and the files to come are lost. */
  private async next(): Promise<Event> {
    const event = this.unused ?? (await this.events.next()).value;
    this.unused = undefined;
    return event ?? { kind: 'end', fault: 'damage' };
  }
}

function bufferOf({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}
