import type { WorkItem } from './work-item.js';
import { extensionOf } from '../document/formats.js';

interface Pile {
  /** The largest is last. */
  items: WorkItem[];
  isBegun: boolean;
}

/** Files go together only while they are so small that a child is soon done with all of them. */
const maxConvoyBytes = 1024 * 1024;
/** How far down a pile other sizes are sought. */
const maxSearchedFiles = 1000;

/** What may need OCR goes alone. Files of one size go apart, because one may be a copy that need not be read. */
function takeConvoy(items: WorkItem[], maxFiles: number): WorkItem[] {
  const first = items.pop()!;
  const convoy = [first];
  if (first.isSecondPass) return convoy;
  const count = Math.floor(Math.min(maxFiles, maxConvoyBytes / first.source.size));
  const last = Math.max(items.length - maxSearchedFiles, 0);
  for (let index = items.length - 1; index >= last && convoy.length < count; index--) {
    const { source, isSecondPass } = items[index]!;
    if (!isSecondPass && source.size !== convoy.at(-1)!.source.size) convoy.push(...items.splice(index, 1));
  }
  return convoy;
}

/**
 * Deals a job's files to the children. Each keeps to one format while it can, because loading and compiling
 * a reader costs a child as much as reading a hundred documents with it.
 */
export class WorkList {
  private readonly piles = new Map<string, Pile>();

  /** Takes the items largest first. */
  constructor(items: WorkItem[]) {
    for (const item of items.toReversed()) {
      const extension = extensionOf(item.source.path);
      const pile = this.piles.get(extension) ?? { items: [], isBegun: false };
      pile.items.push(item);
      this.piles.set(extension, pile);
    }
  }

  /** The files for one child, at most `maxFiles` at a time. All shares together hold each file once. */
  *share(maxFiles: number): Generator<WorkItem[]> {
    for (let pile = this.nextPile(); pile; pile = this.nextPile()) {
      pile.isBegun = true;
      while (pile.items.length > 0) yield takeConvoy(pile.items, maxFiles);
    }
  }

  /** Of the piles that nobody has begun, or else of all, the one with the largest file. */
  private nextPile(): Pile | undefined {
    const largestIn = ({ items }: Pile): number => items.at(-1)?.source.size ?? 0;
    const left = [...this.piles.values()].filter(({ items }) => items.length > 0);
    left.sort((a, b) => largestIn(b) - largestIn(a));
    return left.find(({ isBegun }) => !isBegun) ?? left[0];
  }
}
