import { isBetter, type Verdict } from '../matching/verdicts.js';
import type { Sought } from './name-index.js';

/** `start` and `end` are in bytes. */
export interface Finding {
  sought: Sought;
  verdict: Verdict;
  start: number;
  end: number;
}

/** The findings in one text, in columns: a million objects would take several times the memory. */
export class Findings {
  private readonly soughts: Sought[] = [];
  private readonly verdicts: Verdict[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  add({ sought, verdict, start, end }: Finding, shift = 0): void {
    this.soughts.push(sought);
    this.verdicts.push(verdict);
    this.starts.push(start + shift);
    this.ends.push(end + shift);
  }

  /** In the order of the text. Of two findings of one person that overlap, the surer stays. */
  *distinct(): Generator<Finding> {
    const { starts, ends } = this;
    const order = starts.map((_, index) => index);
    order.sort((a, b) => (starts[a] ?? 0) - (starts[b] ?? 0) || (ends[b] ?? 0) - (ends[a] ?? 0));
    const isKept = new Uint8Array(order.length);
    const latest = new Map<number, number>();
    for (const index of order) {
      const { sought, verdict, start } = this.at(index);
      const previous = latest.get(sought.person);
      if (previous !== undefined && start < this.at(previous).end) {
        if (!isBetter(verdict, this.at(previous).verdict)) continue;
        isKept[previous] = 0;
      }
      isKept[index] = 1;
      latest.set(sought.person, index);
    }
    for (const index of order) if (isKept[index]) yield this.at(index);
  }

  private at(index: number): Finding {
    const { soughts, verdicts, starts, ends } = this;
    return {
      sought: soughts[index],
      verdict: verdicts[index],
      start: starts[index],
      end: ends[index],
    } as Finding;
  }
}
