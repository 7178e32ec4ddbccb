import { bullet } from '../../document/model.js';
import { formatNumber } from '../office/numbering/formats.js';
import { childrenOf, type XmlElement } from '../markup/xml-tree.js';
import type { Style } from './styles.js';

/** By the `type` attribute, and by `list-style-type`. */
const formats = new Map(
  Object.entries({
    1: 'decimal',
    a: 'lowerLetter',
    A: 'upperLetter',
    i: 'lowerRoman',
    I: 'upperRoman',
    decimal: 'decimal',
    'decimal-leading-zero': 'decimalZero',
    'lower-alpha': 'lowerLetter',
    'lower-latin': 'lowerLetter',
    'upper-alpha': 'upperLetter',
    'upper-latin': 'upperLetter',
    'lower-roman': 'lowerRoman',
    'upper-roman': 'upperRoman',
    disc: 'bullet',
    circle: 'bullet',
    square: 'bullet',
    none: 'none',
  }),
);

/** The count of one `ol` or `ul`. */
export class HtmlList {
  /** 1 is the top. */
  readonly level: number;
  private readonly format: string;
  private readonly step: number;
  private next: number;

  constructor(element: XmlElement, style: Style, outer: HtmlList | undefined) {
    this.level = (outer?.level ?? 0) + 1;
    this.format = formatOf(element, style) ?? (element.name === 'ol' ? 'decimal' : 'bullet');
    const isReversed = element.attributes.has('reversed');
    this.step = isReversed ? -1 : 1;
    this.next = integerOf(element, 'start') ?? (isReversed ? childrenOf(element, 'li').length : 1);
  }

  nextLabel(item: XmlElement, style: Style): string {
    const value = integerOf(item, 'value') ?? this.next;
    this.next = value + this.step;
    const format = formatOf(item, style) ?? this.format;
    if (format === 'none') return '';
    return format === 'bullet' ? bullet : `${formatNumber(value, format)}.`;
  }
}

function formatOf(element: XmlElement, style: Style): string | undefined {
  const type = style.get('list-style-type') ?? style.get('list-style') ?? element.attributes.get('type');
  return type === undefined ? undefined : formats.get(type);
}

export function integerOf(element: XmlElement, attribute: string): number | undefined {
  const value = Number.parseInt(element.attributes.get(attribute) ?? '', 10);
  return Number.isSafeInteger(value) ? value : undefined;
}
