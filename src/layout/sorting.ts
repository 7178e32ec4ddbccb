// V8's own sort calls back for each comparison, and first sets up as much as it takes to sort a page's lines.

/** Of the list in hand: each item's key, the items' indexes in the order so far, and room for merging. */
let keys = new Float64Array(0);
let order = new Int32Array(0);
let lowerHalf = new Int32Array(0);

/** A copy, with the least key first. Items of one key keep their order. */
export function sortedBy<Item>(items: readonly Item[], keyOf: (item: Item) => number): Item[] {
  const { length } = items;
  if (length > keys.length) {
    keys = new Float64Array(2 * length);
    order = new Int32Array(2 * length);
    lowerHalf = new Int32Array(length);
  }
  for (let index = 0; index < length; index++) {
    keys[index] = keyOf(items[index]!);
    order[index] = index;
  }
  if (length > 1) mergeSort(0, length);
  const list = items.slice();
  for (let index = 0; index < length; index++) list[index] = items[order[index]!]!;
  return list;
}

export function ascending(values: readonly number[]): number[] {
  return sortedBy(values, itself);
}

function itself(value: number): number {
  return value;
}

/** The lower of the two in the middle; 0 for none. */
export function median(values: number[]): number {
  return ascending(values)[(values.length - 1) >> 1] ?? 0;
}

function mergeSort(start: number, end: number): void {
  const middle = (start + end) >> 1;
  if (middle - start > 1) mergeSort(start, middle);
  if (end - middle > 1) mergeSort(middle, end);
  // Most lists are drawn nearly in order.
  if (!(keys[order[middle - 1]!]! > keys[order[middle]!]!)) return;
  const lowerCount = middle - start;
  for (let index = 0; index < lowerCount; index++) lowerHalf[index] = order[start + index]!;
  for (let place = start, lower = 0, upper = middle; lower < lowerCount; place++) {
    const isUpperFirst = upper < end && keys[lowerHalf[lower]!]! > keys[order[upper]!]!;
    order[place] = isUpperFirst ? order[upper++]! : lowerHalf[lower++]!;
  }
}
