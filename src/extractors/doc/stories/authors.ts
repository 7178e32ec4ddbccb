// The authors of comments and of tracked changes, who have a list each.
import type { Mentions } from '../../office/metadata/mentions.js';
import type { WordFile } from '../file/fib.js';
import type { Fonts } from '../formatting/fonts.js';

/** A table of strings begins with its length in Word 6, and later with a mark, a count and a size (§2.2.4). */
const tableHeadBytes = { word6: 2, word97: 6 };
/** Word 6 puts a number after each author of changes. */
const word6NumberBytes = 2;

export function addAuthors(file: WordFile, fonts: Fonts, mentions: Mentions): void {
  const { isWord6 } = file.fib;
  const size = isWord6 ? 1 : 2;
  const namesIn = (list: Buffer, extraBytes = 0): string[] => {
    const names: string[] = [];
    for (let offset = 0; offset + size <= list.length; offset += extraBytes) {
      const start = offset + size;
      offset = start + list.readUIntLE(offset, size) * size;
      names.push(
        isWord6 ? fonts.decodeBytes(list.subarray(start, offset)) : list.toString('utf16le', start, offset),
      );
    }
    return names;
  };

  try {
    for (const name of namesIn(file.part('GrpXstAtnOwners'))) mentions.add('comment author', name);
    const changers = file.part('SttbfRMark').subarray(tableHeadBytes[isWord6 ? 'word6' : 'word97']);
    // The first is always "Unknown", in the language of Word.
    for (const name of namesIn(changers, isWord6 ? word6NumberBytes : 0).slice(1))
      mentions.add('change author', name);
  } catch {
    // No text depends on them.
  }
}
