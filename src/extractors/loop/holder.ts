import type { Warning } from '../../document/errors.js';
import type { Format } from '../../document/formats.js';
import type { Attachment, Content } from '../extractor.js';

export type Part = Attachment<Content>;

/** The subject of a message may end in something like `2.5`. */
const extensionOrEnd = /\.(?:[a-z][a-z\d]{0,4}|7z)$|$/i;

/** A file that has a text of its own: the source, or a part. What it includes or shows counts as its own. */
export class Holder {
  readonly attachments: (Iterable<Part> | AsyncIterable<Part>)[] = [];
  readonly warnings: Warning[] = [];
  /** Known once it has been read. */
  format: Format | undefined;
  private readonly releases: (() => unknown)[] = [];
  /** For each name among its parts, the last number that was given to a namesake. */
  private readonly lastNumbers = new Map<string, number>();

  /** The source itself has no path and no parent. */
  constructor(
    /** From the source, such as `old.zip/invoice.pdf`. */
    readonly path?: string,
    readonly parent?: Holder,
  ) {}

  /** Namesakes are numbered, so that a hit, a gap and a download each mean one file. */
  holderOf({ name }: Part): Holder {
    let freeName = name;
    let number = this.lastNumbers.get(name) ?? 1;
    while (this.lastNumbers.has(freeName)) {
      freeName = name.replace(extensionOrEnd, ` (${++number})$&`);
    }
    this.lastNumbers.set(freeName, 1).set(name, number);
    return new Holder(this.path === undefined ? freeName : `${this.path}/${freeName}`, this);
  }

  atEnd(release: () => unknown): void {
    this.releases.push(release);
  }

  /** Closes its temporary files and ends its threads, the latest first. */
  async release(): Promise<void> {
    for (const release of this.releases.splice(0).reverse()) await release();
  }
}
