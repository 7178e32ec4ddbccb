// Makes events of what 7-Zip prints while it unpacks.
import type { Event, Fault } from './messages.js';

/** A file that is unpacked, and one that is only named because an earlier fault has cost its data. */
const fileMarks = ['- ', 'T '];

/**
 * 7-Zip prints its own words and those of the archive in separate writes. Only the first write of a line is
 * believed, so no name or comment can pass for a message.
 */
export class Log {
  /** Of the archive as a whole. */
  fault: Fault | undefined;
  /** The archive is open, and unpacking has begun. */
  hasFile = false;
  hasFileFault = false;
  private pieces: Buffer[] = [];

  constructor(private readonly emit: (event: Event) => void) {}

  add(piece: Buffer): void {
    this.pieces.push(piece);
    if (piece.toString('latin1') !== '\n') return;
    const [first, ...rest] = this.pieces.splice(0);
    this.addLine(String(first), Buffer.concat(rest).toString().slice(0, -1));
  }

  private addLine(start: string, rest: string): void {
    if (fileMarks.includes(start)) {
      this.hasFile = true;
      this.emit({ kind: 'file', name: rest });
    } else if (this.hasFile && start.startsWith('ERROR: ') && rest.startsWith(' : ')) {
      this.hasFileFault = true;
      this.emit({ kind: 'fault', fault: faultOf(start) });
    } else if (start === 'Multivolume' && rest.endsWith('+')) {
      this.fault = 'volume';
    } else if (/^(?:ERRORS:|WARNINGS:|Cannot open)/.test(start)) {
      this.fault ??= faultOf(start);
    } else if (this.hasFile && start.startsWith('ERROR')) {
      this.fault ??= 'damage';
    }
  }
}

function faultOf(message: string): Fault {
  if (/password/i.test(message)) return 'password';
  return /unsupported/i.test(message) ? 'method' : 'damage';
}
