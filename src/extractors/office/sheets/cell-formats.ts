// A cell's value as its number format shows it (ECMA-376 5th edition, part 1, §18.8.30 and §18.8.31).
import { createRequire } from 'node:module';

type Numfmt = typeof import('numfmt');

export interface CellFormat {
  /** It shows a date, a time or a duration. */
  isDate: boolean;
  number(value: number): string;
  text(value: string): string;
}

/** These two follow the settings of whoever opens the file, so no one way to write them is right. */
export const shortDate = 'yyyy-mm-dd';
export const shortDateAndTime = 'yyyy-mm-dd hh:mm';

const amounts = (figure: string): string[] => [`${figure};(${figure})`, `${figure};[Red](${figure})`];
const accounting = (sign: string, figure: string): string => `${sign}${figure};${sign}(${figure});${sign}"-"`;
const numbered = (first: number, codes: string[]): [number, string][] =>
  codes.map((code, index) => [first + index, code]);
const plainNumbers = ['0', '0.00', '#,##0', '#,##0.00'];
const percentages = ['0%', '0.00%'];
const fractions = ['# ?/?', '# ??/??'];
const monthNames = ['d-mmm-yy', 'd-mmm', 'mmm-yy'];
const times = ['h:mm', 'h:mm:ss'];
const durations = ['mm:ss', '[h]:mm:ss', 'mm:ss.0'];

/** The formats that a file may use without defining them. */
const builtInCodes = new Map<number, string>([
  ...numbered(1, [...plainNumbers, ...amounts('$#,##0'), ...amounts('$#,##0.00')]),
  ...numbered(9, [...percentages, '0.00E+00', ...fractions, shortDate, ...monthNames]),
  ...numbered(18, ['h:mm AM/PM', 'h:mm:ss AM/PM', ...times, shortDateAndTime]),
  ...numbered(37, [...amounts('#,##0'), ...amounts('#,##0.00')]),
  ...numbered(
    41,
    ['#,##0', '#,##0.00'].flatMap((figure) => [accounting('', figure), accounting('$', figure)]),
  ),
  ...numbered(45, [...durations, '##0.0E+0']),
  // East Asian. Some are a date in one language and a time in another.
  ...[27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58].flatMap((id) => numbered(id, [shortDate])),
  ...[34, 35, 52, 53, 55, 56].flatMap((id) => numbered(id, [`[<1]h:mm:ss;${shortDate}`])),
  ...numbered(32, times),
  // Thai.
  ...numbered(59, plainNumbers),
  ...numbered(67, [...percentages, ...fractions, shortDate, ...monthNames, ...times, shortDateAndTime]),
  ...numbered(78, [...durations, shortDate]),
]);

const general: CellFormat = { isDate: false, number: generalNumber, text: (value) => value };

/** The number formats of one workbook, and the styles by which its cells refer to them. */
export class CellFormats {
  /** Days count from 1904, as they did on the Macintosh. Set it before any format is asked for. */
  is1904 = false;
  private readonly codes = new Map<number, string>();
  private readonly formatIdsByStyle: number[] = [];
  private readonly formatsByStyle: (CellFormat | undefined)[] = [];
  private readonly formatsByCode = new Map<string, CellFormat>();

  define(formatId: number, code: string): void {
    this.codes.set(formatId, code);
  }

  /** Styles are numbered from 0, in the order in which they are added. */
  addStyle(formatId: number): void {
    this.formatIdsByStyle.push(formatId);
    this.formatsByStyle.push(undefined);
  }

  ofStyle(style: number): CellFormat {
    const formatId = this.formatIdsByStyle[style];
    return formatId === undefined ? general : (this.formatsByStyle[style] ??= this.ofId(formatId));
  }

  ofId(formatId: number): CellFormat {
    return this.ofCode(this.codes.get(formatId) ?? builtInCodes.get(formatId) ?? '');
  }

  ofCode(code: string): CellFormat {
    let format = this.formatsByCode.get(code);
    if (!format) this.formatsByCode.set(code, (format = compile(code, this.is1904)));
    return format;
  }
}

/** The significant digits that Excel keeps. */
const maxDigits = 15;
const plainDecimal = /^-?[1-9]\d*(?:\.\d*[1-9])?$/;

/** A number that XML holds. Other programs than Excel put text there too, or more digits than a double keeps. */
export function writtenNumber(written: string, format: CellFormat): string {
  if (format === general && written.length <= maxDigits && plainDecimal.test(written)) return written;
  const value = Number(written);
  const isText = Number.isNaN(value) || (value > Number.MAX_SAFE_INTEGER && /^\d+$/.test(written));
  return isText ? written : format.number(value);
}

const msPerDay = 86_400_000;
/** The serial numbers of 1 January 1904 and 1970, in the 1900 system. */
const serialOf1904 = 1462;
const serialOf1970 = 25_569;
/** Before this day Excel counts a 29 February 1900, which never was. */
const serialOfMarch1900 = 61;
const serialOfYear10000 = 2_958_466;

/** The serial number of a date or time in ISO 8601, as strict XLSX and Excel 2003 XML write it. NaN if it is none. */
export function serialOfIsoDate(text: string, is1904: boolean): number {
  const [, day, time = '00:00'] = /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::[\d.]+)?)?/.exec(text.trim()) ?? [];
  if (day === undefined) return text.includes(':') ? Date.parse(`1970-01-01T${time}Z`) / msPerDay : NaN;
  const serial = Date.parse(`${day}T${time}Z`) / msPerDay + serialOf1970;
  if (is1904 && serial >= serialOf1904) return serial - serialOf1904;
  return serial >= 1 && serial < serialOfMarch1900 ? serial - 1 : serial;
}

/** All significant digits. Excel shows only as many as the column has room for. */
function generalNumber(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  if (!Number.isFinite(value)) return '#NUM!';
  const shortest = String(value);
  if (shortest.length <= maxDigits && !shortest.includes('e')) return shortest;
  const rounded = Number(value.toPrecision(maxDigits));
  const size = Math.abs(rounded);
  if (size >= 1e-6 && size < 1e15) return String(rounded);
  const [digits = '', exponent = ''] = rounded.toExponential().split('e');
  const isShort = size < 1 && size >= 1e-9;
  if (isShort) return rounded.toFixed(digits.replace(/\D/g, '').length - 1 - Number(exponent));
  return `${digits}E${exponent.charAt(0)}${exponent.slice(1).padStart(2, '0')}`;
}

/** Quoted and escaped characters, padding, and whatever stands in brackets. */
const literals = /"[^"]*"|[\\_*].|\[[^\]]*\]/g;
const generalCode = /^(?:\[[^\]$]*\]|\[\$-[^\]]*\])*(?:general|standard|@)?(?:_.)*(?:;@)?$/i;
/** A number with a fixed count of decimals, and perhaps a currency's sign before or after it. */
const fixedCode = /^("[^"]*"|\$)?(#,##)?0(?:\.(0{1,9}))?(%)?((?:\\ )?"[^"]*")?$/;

function compile(code: string, is1904: boolean): CellFormat {
  if (generalCode.test(code)) return general;
  const bare = code.replace(literals, '').replace(/general|e[+-]/gi, '');
  const hasDay = /[dye]|mmm/i.test(bare);
  const isDate = hasDay || /[hms]/i.test(bare) || /\[(?:h+|m+|s+)\]/i.test(code);
  const pattern = patternOf(code, isDate);
  // A value that its format hides is read, as a hidden row is. Hidden zeros are only clutter.
  const shown = (value: number): string => {
    const text = formatted(withoutExponent(pattern, value), value);
    return text === undefined || (text === '' && value !== 0) ? generalNumber(value) : text;
  };
  const addsToText = /@/.test(bare) && /["\\]/.test(code.slice(code.lastIndexOf(';') + 1));
  const text = addsToText ? (value: string): string => formatted(pattern, value) ?? value : general.text;

  if (!isDate) return { isDate, number: fixedNumber(code, shown) ?? shown, text };
  if (!hasDay) return { isDate, number: (value) => (value < 0 ? `-${shown(-value)}` : shown(value)), text };
  const number = (value: number): string => {
    const serial = is1904 ? value + serialOf1904 : value;
    // Excel shows #### for a number that is no date.
    if (!(Math.abs(serial) < serialOfYear10000)) return generalNumber(value);
    const isPlainDay = code === shortDate && Number.isInteger(serial) && serial >= serialOfMarch1900;
    return isPlainDay ? isoDate(serial) : shown(serial);
  };
  return { isDate, number, text };
}

/** Leaves out LibreOffice's own modifier, and a number's locale: in Excel it does not choose the separators. */
function patternOf(code: string, isDate: boolean): string {
  const pattern = code.replace(/\[NatNum[^\]]*\]/gi, '');
  if (isDate) return pattern;
  return pattern.replace(/\[\$([^\]-]*)-[^\]]*\]/g, (_, sign: string) => (sign ? `[$${sign}]` : ''));
}

/** General may stand among other parts of a format, where the library gives it only eleven digits. */
function withoutExponent(pattern: string, value: number): string {
  return Math.abs(value) >= 1e11 && Number.isSafeInteger(value) ? pattern.replace(/General/g, '0') : pattern;
}

let numfmt: Numfmt | undefined;

/** Gives nothing for a pattern that is not valid. */
function formatted(pattern: string, value: number | string): string | undefined {
  numfmt ??= createRequire(import.meta.url)('numfmt') as Numfmt;
  const text = numfmt.format(pattern, value, { throws: false, invalid: '###', overflow: '###' });
  return text === '###' ? undefined : text.trim();
}

/** The commonest formats, for the values that need no care in rounding. The library is several times slower. */
function fixedNumber(code: string, otherwise: CellFormat['number']): CellFormat['number'] | undefined {
  const [isFixed, before = '', grouping, zeros = '', percent = '', after = ''] = fixedCode.exec(code) ?? [];
  if (!isFixed) return undefined;
  const prefix = before.replaceAll('"', '');
  const suffix = percent + after.replace(/^\\|"/g, '');
  const scale = 10 ** (zeros.length + (percent ? 2 : 0));
  return (value) => {
    const scaled = Math.abs(value) * scale;
    const units = Math.round(scaled);
    if (!(units < 1e11) || Math.abs(scaled - units) > 0.499) return otherwise(value);
    const digits = String(units).padStart(zeros.length + 1, '0');
    const whole = digits.slice(0, digits.length - zeros.length);
    const sign = value < 0 && units > 0 ? '-' : '';
    const fraction = zeros && `.${digits.slice(whole.length)}`;
    const grouped = grouping ? whole.replace(/\B(?=(?:\d{3})+$)/g, ',') : whole;
    return `${sign}${prefix}${grouped}${fraction}${suffix}`.trim();
  };
}

function isoDate(serial: number): string {
  const date = new Date((serial - serialOf1970) * msPerDay);
  const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);
  return `${date.getUTCFullYear()}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
}
