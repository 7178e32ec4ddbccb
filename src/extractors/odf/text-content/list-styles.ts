import { bullet } from '../../../document/model.js';
import { formatNumber, formatOfSample } from '../../office/numbering/formats.js';
import type { XmlReader } from '../../markup/xml.js';
import { wholeNumber } from '../context.js';

/** LibreOffice has ten levels; deeper items look like those of the last. */
export const listLevelCount = 10;
/** A label is repeated for every item, so its fixed text is kept short. */
const maxAffixLength = 255;
/** Word writes garbage above this, and LibreOffice ignores it. */
const maxStartValue = 32_767;

interface BulletLevel {
  kind: 'bullet';
  label: string;
}

interface NumberLevel {
  kind: 'number';
  /** The first number, such as `a` or `I`. Empty where the level shows none. */
  sample: string;
  /** After z comes aa, bb rather than aa, ab. */
  repeatsLetters: boolean;
  /** The name that `formatNumber` knows, once it has been needed. */
  format?: string;
  prefix: string;
  suffix: string;
  /** Stands for prefix, suffix and `shownLevels` where present: `%1%.%2%)`. */
  template: string | undefined;
  shownLevels: number;
  /** Shows the numbers of all levels in digits. */
  isLegal: boolean;
  start: number;
}

export interface ListStyle {
  /** The top level is first. */
  levels: (BulletLevel | NumberLevel | undefined)[];
  /** One count runs through all levels. */
  isConsecutive: boolean;
}

/** Reads `text:list-style` or `text:outline-style` (ODF 1.2 part 1, §16.30 and §16.34). */
export function readListStyle(xml: XmlReader): ListStyle {
  const style: ListStyle = {
    levels: [],
    isConsecutive: xml.attribute('text:consecutive-numbering') === 'true',
  };
  const { depth } = xml;
  while (xml.nextChild(depth)) {
    const level = wholeNumber(xml.attribute('text:level')) ?? 1;
    if (level >= 1 && level <= listLevelCount) style.levels[level - 1] ??= readLevel(xml);
  }
  return style;
}

function readLevel(xml: XmlReader): BulletLevel | NumberLevel | undefined {
  switch (xml.name) {
    case 'text:list-level-style-image':
      return { kind: 'bullet', label: bullet };
    case 'text:list-level-style-bullet':
      return {
        kind: 'bullet',
        label: /^[\s\u200b]*$/.test(xml.attribute('text:bullet-char') ?? bullet) ? '' : bullet,
      };
    case 'text:list-level-style-number':
    case 'text:outline-level-style':
      return readNumberLevel(xml);
    default:
      return undefined;
  }
}

function readNumberLevel(xml: XmlReader): NumberLevel {
  const affix = (name: string): string | undefined => xml.attribute(name)?.slice(0, maxAffixLength);
  return {
    kind: 'number',
    sample: affix('style:num-format') ?? (xml.name === 'text:outline-level-style' ? '' : '1'),
    repeatsLetters: xml.attribute('style:num-letter-sync') === 'true',
    prefix: affix('style:num-prefix') ?? '',
    suffix: affix('style:num-suffix') ?? '',
    template: affix('loext:num-list-format') ?? affix('style:num-list-format'),
    shownLevels: wholeNumber(xml.attribute('text:display-levels')) || 1,
    isLegal: xml.attribute('loext:is-legal') === 'true',
    start: startValueOf(xml) ?? 1,
  };
}

export function startValueOf(xml: XmlReader): number | undefined {
  const value = wholeNumber(xml.attribute('text:start-value'));
  return value !== undefined && value <= maxStartValue ? value : undefined;
}

export function startOf(style: ListStyle | undefined, levelIndex: number): number {
  const level = style?.levels[levelIndex];
  return level?.kind === 'number' ? level.start : 1;
}

/** `counts` has the number of each level down to the item's own. Gives nothing for an undefined level. */
export function labelOf(style: ListStyle, levelIndex: number, counts: number[]): string | undefined {
  const level = style.levels[levelIndex];
  if (level?.kind !== 'number') return level?.label;

  const numberAt = (index: number): string => {
    const shown = style.levels[index];
    const count = counts[index];
    if (count === undefined || shown?.kind === 'bullet' || shown?.sample === '') return '';
    return !shown || level.isLegal ? String(count) : formatNumber(count, (shown.format ??= formatOf(shown)));
  };
  let label: string;
  if (level.sample === '' || level.template === undefined) {
    const shownLevels = level.sample === '' || style.isConsecutive ? 1 : level.shownLevels;
    let numbers = '';
    for (let index = Math.max(counts.length - shownLevels, 0); index < counts.length; index++) {
      const number = numberAt(index);
      if (number !== '') numbers += numbers === '' ? number : `.${number}`;
    }
    label = level.prefix + numbers + level.suffix;
  } else {
    label = level.template.replace(/%(\d+)%/g, (_, number: string) => numberAt(Number(number) - 1));
  }
  // Documents that came from Word store a symbol font's bullet as the text of a numbered level.
  return label.replace(/[\uf020-\uf0ff]/g, bullet).trim();
}

function formatOf(level: NumberLevel): string {
  if (level.sample === '1') return 'decimal';
  const format = formatOfSample(level.sample);
  const isLatin = format === 'lowerLetter' || format === 'upperLetter';
  return isLatin && !level.repeatsLetters ? `${format}Sequence` : format;
}
