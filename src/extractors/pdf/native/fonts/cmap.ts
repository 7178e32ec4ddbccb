import { RangeMap } from './range-map.js';

/** Each byte of a code must lie between the same bytes of `first` and `last`. */
interface CodeSpace {
  byteCount: number;
  first: number;
  last: number;
}

/** Maps the codes of a string to CIDs (ISO 32000-1, §9.7.5), or to text (§9.10.3). */
export class CMap {
  isVertical = false;
  /** What `usecmap` names. */
  parent: CMap | undefined;
  readonly codeSpaces: CodeSpace[] = [];
  readonly cids = new RangeMap<number>();
  readonly texts = new RangeMap<string>();

  cidOf(code: number): number | undefined {
    const range = this.cids.find(code);
    return range ? range.value + code - range.first : this.parent?.cidOf(code);
  }

  textOf(code: number): string | undefined {
    const range = this.texts.find(code);
    if (!range) return this.parent?.textOf(code);
    const { value, first } = range;
    if (code === first || value === '') return value;
    return value.slice(0, -1) + String.fromCharCode(value.charCodeAt(value.length - 1) + code - first);
  }

  inheritFrom(parent: CMap): void {
    this.parent = parent;
    for (const codeSpace of parent.codeSpaces) this.codeSpaces.push(codeSpace);
  }

  /** The length of every code, or 0 where they differ. */
  fixedCodeBytes(): number {
    const byteCount = this.codeSpaces[0]?.byteCount ?? 2;
    return this.codeSpaces.every((codeSpace) => codeSpace.byteCount === byteCount) ? byteCount : 0;
  }

  /** The length of the code at `start`. An invalid code is as long as the range that it matches furthest. */
  codeBytesAt(bytes: Uint8Array, start: number): number {
    let bestMatch = 0;
    let bestByteCount = 1;
    for (const { byteCount, first, last } of this.codeSpaces) {
      let matched = 0;
      for (; matched < byteCount; matched++) {
        const shift = 8 * (byteCount - 1 - matched);
        const byte = bytes[start + matched] ?? -1;
        if (byte < ((first >>> shift) & 0xff) || byte > ((last >>> shift) & 0xff)) break;
      }
      if (matched === byteCount) return byteCount;
      if (matched <= bestMatch) continue;
      bestMatch = matched;
      bestByteCount = byteCount;
    }
    return bestByteCount;
  }
}

/** UTF-16 with the high byte first. Some producers write a character below 256 as one byte. */
export function textOfBytes(bytes: Uint8Array, length: number): string {
  let text = length % 2 === 1 ? String.fromCharCode(bytes[0]!) : '';
  for (let index = length % 2; index < length; index += 2) {
    text += String.fromCharCode((bytes[index]! << 8) | bytes[index + 1]!);
  }
  return text;
}
