import type { PdfObject } from './objects.js';

/** Nearly all dictionaries are shorter. Lists of fonts or destinations may have thousands of entries. */
const maxSearchedEntries = 16;

/** What a `Map` would hold. A book has tens of thousands of dictionaries, and a `Map` for each takes twice the memory. */
export class Entries {
  /** Where each key of a long list stands in it. */
  private places: Map<PdfObject, number> | undefined = undefined;

  /** Takes each key, followed by its value. Of two entries with one key, the later holds. */
  constructor(private readonly list: PdfObject[] = []) {}

  get isEmpty(): boolean {
    return this.list.length === 0;
  }

  get(key: string): PdfObject | undefined {
    const place = this.placeOf(key);
    return place < 0 ? undefined : this.list[place + 1];
  }

  has(key: string): boolean {
    return this.placeOf(key) >= 0;
  }

  set(key: string, value: PdfObject): void {
    const place = this.placeOf(key);
    if (place >= 0) {
      this.list[place + 1] = value;
    } else {
      this.places?.set(key, this.list.length);
      this.list.push(key, value);
    }
  }

  keys(): string[] {
    return [...new Set(this.list.filter((_, place) => place % 2 === 0) as string[])];
  }

  private placeOf(key: string): number {
    const { list } = this;
    if (list.length > 2 * maxSearchedEntries) return (this.places ??= placesIn(list)).get(key) ?? -1;
    let place = list.length - 2;
    while (place >= 0 && list[place] !== key) place -= 2;
    return place;
  }
}

function placesIn(list: PdfObject[]): Map<PdfObject, number> {
  const places = new Map<PdfObject, number>();
  for (let place = 0; place < list.length; place += 2) places.set(list[place]!, place);
  return places;
}
