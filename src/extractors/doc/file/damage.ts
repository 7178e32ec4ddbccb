import { ConversionError, partial } from '../../../document/errors.js';
import type { Warning } from '../../../document/errors.js';

/** Collects what could not be read, so that one damaged part costs only that part. */
export class DamageLog {
  private readonly faults = new Set<string>();

  get warnings(): Warning[] {
    return [...this.faults].map((fault) => partial(fault));
  }

  /** `fault` is a clause, such as "the footnotes cannot be read". */
  note(fault: string): void {
    this.faults.add(fault);
  }

  /** Gives nothing where `read` fails, as it does when it reads past the end of a buffer. */
  attempt<Part>(subject: string, read: () => Part): Part | undefined {
    try {
      return read();
    } catch (error) {
      if (error instanceof ConversionError) throw error;
      this.note(`${subject} cannot be read`);
      return undefined;
    }
  }
}
