import type { Landmark } from '../../document/read-source.js';
import type { Span } from '../../search/query.js';
import { countWhile } from '../../search/text-file.js';
import type { Text } from '../../search/text.js';
import type { Sought } from './name-index.js';

/** The documents within one text: the source itself, and each attachment or member. */
export class Parts {
  /** Of the lines that name them. */
  private readonly names: Span[];
  private readonly fullNames = new Map<number, Set<number>>();

  constructor(text: Text, landmarks: Landmark[]) {
    const starts = landmarks.filter(({ part, sheet }) => part !== null && sheet === null);
    this.names = starts.map(({ line }) => text.spanOf([line, line]));
  }

  isInName(offset: number): boolean {
    return offset < (this.names[this.numberAt(offset) - 1]?.end ?? 0);
  }

  noteFullName(offset: number, { person }: Sought): void {
    const part = this.numberAt(offset);
    this.fullNames.set(part, (this.fullNames.get(part) ?? new Set<number>()).add(person));
  }

  /** Those whom the document at an offset names in full. */
  namedInFull(offset: number, bearers: Sought[]): Sought[] {
    const people = this.fullNames.get(this.numberAt(offset));
    return people ? bearers.filter(({ person }) => people.has(person)) : [];
  }

  private numberAt(offset: number): number {
    return countWhile(this.names, ({ start }) => start <= offset);
  }
}
