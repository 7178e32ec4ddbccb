// V8's own `flat` and `flatMap` take ten times as long as these loops, which shows in the time of a long PDF.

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
