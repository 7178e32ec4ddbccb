// Plain loops in place of those array methods whose cost shows in the time of a long PDF.

/** Once it is optimized, V8's own `map` makes another kind of array, and all that reads those is compiled again. */
export function mapped<Item, Result>(
  items: readonly Item[],
  resultOf: (item: Item, index: number) => Result,
): Result[] {
  const results = items.slice() as unknown as Result[];
  for (let index = 0; index < items.length; index++) results[index] = resultOf(items[index]!, index);
  return results;
}

/** V8's own `flat` and `flatMap` take ten times as long. */
export function flat<Item>(lists: readonly (readonly Item[])[]): Item[] {
  return flatMap(lists, (list) => list);
}

export function flatMap<Item, Part>(
  items: readonly Item[],
  partsOf: (item: Item) => readonly Part[],
): Part[] {
  const all: Part[] = [];
  for (let index = 0; index < items.length; index++) {
    const parts = partsOf(items[index]!);
    for (let place = 0; place < parts.length; place++) all.push(parts[place]!);
  }
  return all;
}

/** V8's own sort first sets up as much as it takes to sort this many by insertion. */
const maxInsertedItems = 40;

/** A copy. Items of which neither is after the other keep their order. */
export function sorted<Item>(items: readonly Item[], isAfter: (a: Item, b: Item) => boolean): Item[] {
  if (items.length > maxInsertedItems) return items.toSorted((a, b) => (isAfter(b, a) ? -1 : 1));
  const list = items.slice();
  for (let index = 1; index < list.length; index++) {
    const item = list[index]!;
    let place = index;
    for (; place > 0 && isAfter(list[place - 1]!, item); place--) list[place] = list[place - 1]!;
    list[place] = item;
  }
  return list;
}

/** The lower of the two in the middle; 0 for none. */
export function median(values: number[]): number {
  return sorted(values, (a, b) => a > b)[(values.length - 1) >> 1] ?? 0;
}

export function countOf<Item>(items: Item[], test: (item: Item, index: number) => boolean): number {
  let count = 0;
  for (let index = 0; index < items.length; index++) if (test(items[index]!, index)) count++;
  return count;
}
