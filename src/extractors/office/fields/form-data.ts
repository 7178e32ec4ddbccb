// The state of a check box or a drop-down list, as DOC and Word 2003 XML keep it: FFData ([MS-DOC] 12.0, §2.9.78).
import type { FormField } from './fields.js';

const word97Version = 0xffffffff;
const checkBoxType = 1;
const dropDownType = 2;
/** The user has not chosen, so the default holds. */
const noResult = 25;
/** The format, two help texts and two macros' names. */
const stringsBeforeEntries = 5;

/** Throws a `RangeError` where it cannot be read. Word 6 has no version, and its strings are bytes. */
export function readFormData(data: Buffer): FormField {
  let offset = 0;
  const isUnicode = data.readUInt32LE(offset) === word97Version;
  if (isUnicode) offset += 4;
  const unitBytes = isUnicode ? 2 : 1;
  const nextWord = (): number => data.readUInt16LE((offset += 2) - 2);
  const nextString = (terminatorUnits: number): string => {
    const start = offset + unitBytes;
    const end = start + data.readUIntLE(offset, unitBytes) * unitBytes;
    offset = end + terminatorUnits * unitBytes;
    return data.toString(isUnicode ? 'utf16le' : 'latin1', start, end);
  };

  const bits = nextWord();
  const type = bits & 0x03;
  if (type !== checkBoxType && type !== dropDownType) return {};
  // The longest text and the size of the box, then the field's name.
  offset += 4;
  nextString(1);
  const defaultValue = nextWord();
  const result = (bits >> 2) & 0x1f;
  const value = result === noResult ? defaultValue : result;
  if (type === checkBoxType) return { checked: value !== 0 };

  for (let index = 0; index < stringsBeforeEntries; index++) nextString(1);
  if (!isUnicode) throw new RangeError('The entries of a list of Word 6 are not read');
  // An STTB (§2.2.4): a mark, the count and the size of extra data.
  const count = data.readUInt16LE(offset + 2);
  offset += 6;
  return {
    entries: Array.from({ length: Math.min(count, value + 1) }, () => nextString(0)),
    selected: value,
  };
}
