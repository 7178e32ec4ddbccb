// List items as real ODF lists that show the labels which the items came with.
import { bullet } from '../model.js';
import { element, startTag, type Attributes } from './markup.js';

/** LibreOffice has no more levels than this. */
export const deepestLevel = 10;
const indentInches = 0.3;
/** LibreOffice counts in 16 bits, so a longer number stays text. */
const numberAtEnd = /(?<!\d)([1-9]\d{0,3})(\D*)$/;
const singleLetter = /^(\(?)([a-z])([.)]?)$/i;

/** A label as a counter that goes on counting when the list is edited. Without a `format`, all is prefix. */
interface Counter {
  prefix: string;
  format: '' | '1' | 'a' | 'A';
  value?: number;
  suffix: string;
}

function counterOf(label: string): Counter {
  const number = numberAtEnd.exec(label);
  if (number) {
    const [, digits, suffix = ''] = number;
    return { prefix: label.slice(0, number.index), format: '1', value: Number(digits), suffix };
  }
  const [, prefix = '', letter, suffix = ''] = singleLetter.exec(label) ?? [];
  if (letter === undefined) return { prefix: label, format: '', suffix: '' };
  const value = letter.toLowerCase().charCodeAt(0) - 'a'.charCodeAt(0) + 1;
  return { prefix, format: letter === letter.toLowerCase() ? 'a' : 'A', value, suffix };
}

/** The list styles of one document: one for each level and pattern of label. */
export class ListStyles {
  markup = '';
  private readonly names = new Map<string, string>();

  nameFor(level: number, counter: Counter): string {
    const key = JSON.stringify([level, counter.prefix, counter.format, counter.suffix]);
    let name = this.names.get(key);
    if (name === undefined) {
      name = `List${this.names.size + 1}`;
      this.names.set(key, name);
      this.markup += element('text:list-style', { 'style:name': name }, levelStyle(level, counter));
    }
    return name;
  }
}

function levelStyle(level: number, { prefix, format, suffix }: Counter): string {
  const alignment = element('style:list-level-label-alignment', {
    'text:label-followed-by': 'listtab',
    'fo:text-indent': `-${indentInches}in`,
    'fo:margin-left': `${(indentInches * (level + 1)).toFixed(1)}in`,
  });
  const mode = { 'text:list-level-position-and-space-mode': 'label-alignment' };
  const properties = element('style:list-level-properties', mode, alignment);
  if (prefix === bullet && format === '') {
    const attributes = { 'text:level': level, 'text:bullet-char': bullet };
    return element('text:list-level-style-bullet', attributes, properties);
  }
  const attributes: Attributes = {
    'text:level': level,
    'style:num-prefix': prefix || undefined,
    'style:num-format': format,
    'style:num-suffix': suffix || undefined,
  };
  return element('text:list-level-style-number', attributes, properties);
}

/** Gives the tags between the paragraphs of one run of list items. */
export class ListNesting {
  /** The lists that are open, each with an open item. One that only leads to a deeper list has no style. */
  private readonly open: { style?: string; value?: number }[] = [];

  constructor(private readonly styles: ListStyles) {}

  /** The tags that come before an item's paragraph. */
  startItem(itemLevel: number, label: string): string {
    const level = Math.min(itemLevel, deepestLevel);
    const counter = counterOf(label);
    const { value } = counter;
    const style = this.styles.nameFor(level, counter);
    const sibling = this.open[level - 1];
    const continues = sibling?.style === style;

    let tags = continues ? `${this.closeTo(level)}</text:list-item>` : this.closeTo(level - 1);
    while (this.open.length < level - 1) {
      tags += '<text:list><text:list-item>';
      this.open.push({});
    }
    if (!continues) tags += startTag('text:list', { 'text:style-name': style });
    this.open[level - 1] = { style, value };
    const countsOn = continues && value === (sibling.value ?? 0) + 1;
    return tags + startTag('text:list-item', { 'text:start-value': countsOn ? undefined : value });
  }

  /** The tags that leave `depth` lists open. */
  closeTo(depth: number): string {
    return '</text:list-item></text:list>'.repeat(this.open.splice(depth).length);
  }
}
