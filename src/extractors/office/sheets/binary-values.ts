// The values that XLS and XLSB store alike. Section numbers are those of [MS-XLS].

/** §2.5.10 */
const errorNames = new Map([
  [0x00, '#NULL!'],
  [0x07, '#DIV/0!'],
  [0x0f, '#VALUE!'],
  [0x17, '#REF!'],
  [0x1d, '#NAME?'],
  [0x24, '#NUM!'],
  [0x2a, '#N/A'],
  [0x2b, '#GETTING_DATA'],
]);

export function booleanOrError(value: number, isError: boolean): string {
  if (isError) return errorNames.get(value) ?? '#N/A';
  return value === 0 ? 'FALSE' : 'TRUE';
}

const double = new DataView(new ArrayBuffer(8));

/** Thirty bits that are an integer or the top of a double, perhaps a hundred times too large (§2.5.217). */
export function numberOfRk(rk: number): number {
  double.setInt32(0, rk & ~3);
  const value = rk & 2 ? rk >> 2 : double.getFloat64(0);
  return rk & 1 ? value / 100 : value;
}
