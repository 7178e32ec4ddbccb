// What passes between a reader and the thread in which 7-Zip runs.

/** 7-Zip's own names for the formats. */
export type ArchiveType = '7z' | 'rar' | 'rar5' | 'zip' | 'bzip2' | 'xz' | 'zstd';

export interface Order {
  type: ArchiveType;
  size: number;
  password: string | undefined;
}

export type Fault = 'password' | 'method' | 'volume' | 'damage';

/** A file's data and its fault follow it. The fault of the `end` is that of the archive as a whole. */
export type Event =
  | { kind: 'file'; name: string }
  /** `readBytes` is how much of the archive was read since the data before. */
  | { kind: 'data'; bytes: Uint8Array; readBytes: number }
  | { kind: 'fault'; fault: Fault }
  | { kind: 'end'; fault: Fault | undefined };

/** Unless it has the end, the thread waits for an answer: the bytes that it wants, or none. */
export interface Report {
  events: Event[];
  wanted?: { offset: number; length: number };
}
