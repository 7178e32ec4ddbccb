// Runs 7-Zip, which cannot pause, in a thread that can: it waits here until its reader wants more.
// 7-Zip sees one file, and writes all members to its standard output, so it reaches no disk.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Log } from './log.js';
import type { Event, Order, Report } from './messages.js';

/** What is used of Emscripten's runtime. The package's own types leave it out. */
interface SevenZip {
  callMain(args: string[]): number;
  FS: {
    create(path: string): { usedBytes: number; stream_ops: object };
    getStream(descriptor: number): { stream_ops: object };
  };
}
declare const WebAssembly: {
  Module: new (bytes: Buffer) => object;
  Instance: new (module: object, imports: object) => object;
};

const windowBytes = 256 * 1024;
/** Reading in small steps shows how little of the archive gave how much, and so tells a bomb early. */
const maxReadBytes = 16 * 1024;
const maxReportBytes = 1024 * 1024;
const maxReportEvents = 1000;
const archivePath = '/archive';

const require = createRequire(import.meta.url);
const start = require('7z-wasm') as (options: object) => Promise<SevenZip>;
const program = new WebAssembly.Module(readFileSync(require.resolve('7z-wasm/7zz.wasm')));
const port = parentPort!;
const answered = workerData as Int32Array;

class Run {
  private events: Event[] = [];
  private eventBytes = 0;
  private readBytes = 0;
  private window: { offset: number; bytes: Uint8Array } = { offset: -1, bytes: new Uint8Array() };
  private readonly log = new Log((event) => this.emit(event));

  async perform({ type, size, password }: Order): Promise<void> {
    const sevenZip = await start({
      instantiateWasm: (imports: object, done: (instance: object) => void) =>
        done(new WebAssembly.Instance(program, imports)),
      stdin: () => null,
    });
    this.connect(sevenZip, size);
    // Without a password it would ask for one.
    const flags = ['-so', '-bb1', '-bso2', '-bsp0', '-sccUTF-8', `-t${type}`, `-p${password || ' '}`];
    try {
      const status = sevenZip.callMain(['x', ...flags, archivePath]);
      if (status !== 0 && !this.log.hasFileFault) this.log.fault ??= 'damage';
    } catch {
      // It is built without C++ exceptions, so some damage ends it.
      this.log.fault ??= 'damage';
    }
    port.postMessage({ events: [...this.events, { kind: 'end', fault: this.log.fault }] } satisfies Report);
  }

  private connect({ FS }: SevenZip, size: number): void {
    const archive = FS.create(archivePath);
    archive.usedBytes = size;
    archive.stream_ops = {
      ...archive.stream_ops,
      read: (_: unknown, heap: Int8Array, at: number, length: number, offset: number) => {
        const bytes = offset < size ? this.read(offset, Math.min(length, maxReadBytes)) : [];
        heap.set(bytes, at);
        return bytes.length;
      },
    };
    FS.getStream(1).stream_ops = writingTo((bytes) => this.write(bytes));
    FS.getStream(2).stream_ops = writingTo((bytes) => this.log.add(Buffer.from(bytes.buffer)));
  }

  private read(offset: number, length: number): Uint8Array {
    // Windows lie on a grid, because some formats are opened by stepping backwards.
    const start = offset - (offset % windowBytes);
    if (start !== this.window.offset)
      this.window = { offset: start, bytes: this.report({ offset: start, length: windowBytes }) };
    const bytes = this.window.bytes.subarray(offset - start, offset - start + length);
    if (this.log.hasFile) this.readBytes += bytes.length;
    return bytes;
  }

  private write(bytes: Uint8Array): void {
    this.eventBytes += bytes.length;
    this.emit({ kind: 'data', bytes, readBytes: this.readBytes });
    this.readBytes = 0;
  }

  private emit(event: Event): void {
    if (this.events.push(event) >= maxReportEvents || this.eventBytes >= maxReportBytes) this.report();
  }

  private report(wanted?: Report['wanted']): Uint8Array {
    const events = this.events.splice(0);
    this.eventBytes = 0;
    Atomics.store(answered, 0, 0);
    const buffers = events.flatMap((event) =>
      event.kind === 'data' ? [event.bytes.buffer as ArrayBuffer] : [],
    );
    port.postMessage({ events, wanted } satisfies Report, buffers);
    while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
    return receiveMessageOnPort(port)!.message as Uint8Array;
  }
}

function writingTo(take: (bytes: Uint8Array) => void): object {
  return {
    write: (_: unknown, heap: Int8Array, at: number, length: number) => {
      if (length > 0) take(new Uint8Array(heap.buffer.slice(at, at + length)));
      return length;
    },
  };
}

port.on('message', (order: Order) => void new Run().perform(order));
