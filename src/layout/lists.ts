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

export function countOf<Item>(items: Item[], test: (item: Item, index: number) => boolean): number {
  let count = 0;
  for (let index = 0; index < items.length; index++) if (test(items[index]!, index)) count++;
  return count;
}
