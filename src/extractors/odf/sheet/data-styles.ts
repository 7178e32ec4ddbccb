// Turns a data style (ODF 1.2 part 1, §16.27) into a format code of Excel's, which a library can apply.
import { childOf, childrenOf, textOf, type XmlElement } from '../../markup/xml-tree.js';
import { shortDate, shortDateAndTime } from '../../office/sheets/cell-formats.js';
import { wholeNumber } from '../context.js';
import type { Styles } from '../styles.js';

const maxDigits = 30;

/** The short and the long form of each. */
const dateParts = new Map([
  ['number:day', ['d', 'dd']],
  ['number:month', ['m', 'mm']],
  ['number:year', ['yy', 'yyyy']],
  ['number:day-of-week', ['ddd', 'dddd']],
  ['number:hours', ['h', 'hh']],
  ['number:minutes', ['m', 'mm']],
  ['number:seconds', ['s', 'ss']],
  ['number:am-pm', ['AM/PM', 'AM/PM']],
]);

/** Gives nothing for the General format. */
export function formatCodeOf(styles: Styles, name: string | undefined): string | undefined {
  const style = styles.dataStyle(name);
  if (!style) return undefined;
  if (isReadersShortDate(style)) return childOf(style, 'number:hours') ? shortDateAndTime : shortDate;
  const sections = childrenOf(style, 'style:map').flatMap(({ attributes }) => {
    const [, condition] =
      /^value\(\) *([<>=!]+ *-?[\d.]+)$/.exec(attributes.get('style:condition') ?? '') ?? [];
    const other = styles.dataStyle(attributes.get('style:apply-style-name'));
    return condition && other ? [{ condition: condition.replace('!=', '<>'), code: sectionOf(other) }] : [];
  });
  // Sections for what is positive, negative and zero need no condition, and then write their own sign.
  const isBySign = /^(?:>=0|>0,<0(?:,=0)?)$/.test(sections.map(({ condition }) => condition).join());
  const codes = sections.map(({ condition, code }) => (isBySign ? code : `[${condition}]${code}`));
  const code = [...codes, sectionOf(style)].join(';');
  return code === 'General' || code === '' ? undefined : code;
}

function isReadersShortDate(style: XmlElement): boolean {
  return (
    style.name === 'number:date-style' &&
    style.attributes.get('number:format-source') === 'language' &&
    childOf(style, 'number:month')?.attributes.get('number:textual') !== 'true'
  );
}

function sectionOf(style: XmlElement): string {
  const code = childrenOf(style)
    .map((part) => partOf(part, style))
    .join('');
  const isDuration = style.attributes.get('number:truncate-on-overflow') === 'false';
  return isDuration ? code.replace(/^(?:h+|m+|s+)/, '[$&]') : code;
}

function partOf(part: XmlElement, style: XmlElement): string {
  const setting = (name: string): string | undefined => part.attributes.get(`number:${name}`);
  const digits = (name: string, sign: string, fallback = 0): string =>
    sign.repeat(Math.min(wholeNumber(setting(name)) ?? fallback, maxDigits));
  const decimals = digits('decimal-places', '0').replace(/^0/, '.0');
  const whole = digits('min-integer-digits', '0', 1) || '#';

  switch (part.name) {
    case 'number:text':
    case 'number:currency-symbol':
      // Only in a percentage does the sign multiply.
      return textOf(part).replace(/[^]/gu, (character) =>
        character === '%' && style.name === 'number:percentage-style' ? character : `\\${character}`,
      );
    case 'number:text-content':
      return '@';
    case 'number:number':
      if (setting('grouping') === 'true') return `#,${whole.padStart(3, '#')}${decimals}`;
      return setting('decimal-places') === undefined && whole.length === 1 ? 'General' : whole + decimals;
    case 'number:scientific-number':
      return `${whole}${decimals}E+${digits('min-exponent-digits', '0', 2)}`;
    case 'number:fraction':
      return `# ?/${wholeNumber(setting('denominator-value')) ?? digits('min-denominator-digits', '?', 1)}`;
    default: {
      const code = dateParts.get(part.name)?.[setting('style') === 'long' ? 1 : 0] ?? '';
      return code && (setting('textual') === 'true' ? `mm${code}` : code + decimals);
    }
  }
}
