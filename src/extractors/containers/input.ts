// A file as detection and readers see it. Nothing is loaded or opened before it is asked for, and nothing twice.
import { corrupt } from '../../document/errors.js';
import { limits, tooLarge } from '../../document/limits.js';
import { byteSourceOf, type ByteSource } from './byte-source.js';
import { CompoundFile, isCompoundFile, signature, type Storage } from './compound-file.js';
import { fileOfStorage } from './storage-file.js';
import { isZipFile, ZipArchive } from './zip.js';

const headBytes = 64 * 1024;
/** A smaller ZIP file is loaded whole, which is quicker than reading it entry by entry. */
const minRangedBytes = 8 * 1024 * 1024;

export class Input implements ByteSource {
  readonly size: number;
  /** The storage that this is, where it lies in a compound file and so has no bytes of its own. */
  private readonly folder: Storage | undefined;
  private source: ByteSource | undefined;
  private whole: Buffer | undefined;
  private start: Buffer | undefined;
  private readonly openedZip = once(() => (isZipFile(this) ? new ZipArchive(this.ranges()) : undefined));
  private readonly openedStorage = once(() =>
    isCompoundFile(this.head) ? (this.folder ?? new CompoundFile(this.bytes()).root) : undefined,
  );

  constructor(content: Buffer | ByteSource | Storage) {
    if (Buffer.isBuffer(content)) {
      this.whole = content;
      this.source = byteSourceOf(content);
      this.size = content.length;
    } else if ('read' in content) {
      this.source = content;
      this.size = content.size;
    } else {
      this.folder = content.alone();
      this.start = signature;
      this.size = signature.length + content.size();
    }
  }

  /** The first 64 KiB, in which most formats show. */
  get head(): Buffer {
    return (this.start ??= this.read(0, headBytes));
  }

  /** Whether `bytes` costs nothing. */
  get isLoaded(): boolean {
    return this.whole !== undefined;
  }

  /** It lies in a compound file. Only `bytes` gives all of it, by writing a file for it. */
  get isStorage(): boolean {
    return this.folder !== undefined;
  }

  /** Gives fewer bytes where the file ends. */
  read(offset: number, length: number): Buffer {
    if (!this.source) return signature.subarray(offset, offset + length);
    return this.whole?.subarray(offset, offset + length) ?? this.source.read(offset, length);
  }

  /** The whole file. Throws `too_large` past the limit of a document. */
  bytes(): Buffer {
    if (this.size > limits.maxDocumentBytes) throw tooLarge('maxDocumentBytes');
    if (this.folder) return (this.whole ??= fileOfStorage(this.folder));
    return (this.whole ??= this.size <= headBytes ? this.head : this.read(0, this.size));
  }

  /** Throws where it is no ZIP file, or one past a limit. */
  zip(): ZipArchive {
    return this.openedZip() ?? missing('it is not a ZIP file');
  }

  /** The root of a compound file. Throws where it is none, or too damaged to open. */
  storage(): Storage {
    return this.openedStorage() ?? missing('it is not a compound file');
  }

  /** For detection, which never throws. */
  peekZip(): ZipArchive | undefined {
    return quietly(this.openedZip);
  }

  peekStorage(): Storage | undefined {
    return quietly(this.openedStorage);
  }

  private ranges(): Buffer | ByteSource {
    return this.size <= Math.min(minRangedBytes, limits.maxDocumentBytes) ? this.bytes() : this;
  }
}

/** Remembers a failure too. */
function once<Value>(open: () => Value): () => Value {
  let outcome: { value: Value } | { error: unknown } | undefined;
  return () => {
    try {
      outcome ??= { value: open() };
    } catch (error) {
      outcome = { error };
    }
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  };
}

function quietly<Value>(open: () => Value): Value | undefined {
  try {
    return open();
  } catch {
    return undefined;
  }
}

function missing(fault: string): never {
  throw corrupt(fault);
}
