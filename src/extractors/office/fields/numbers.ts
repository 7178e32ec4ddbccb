// The fields that number paragraphs and store no result: AUTONUM, AUTONUMLGL, AUTONUMOUT and LISTNUM
// (ECMA-376 5th edition, part 4, §14.10.5, and part 1, §17.16.5.33).
import { listLevelCount, type List, type ListCounters, type ListLevel } from '../numbering/numbering.js';

/** The paragraph in which a field stands. */
export interface ParagraphFormat {
  /** 1 is the top. */
  headingLevel?: number;
  numbering?: { list: List; levelIndex: number };
}

const formatsBySample = new Map([
  ['1', 'decimal'],
  ['a', 'lowerLetter'],
  ['A', 'upperLetter'],
  ['i', 'lowerRoman'],
  ['I', 'upperRoman'],
]);

/** From the first label of each level. */
function levelsLike(samples: string): ListLevel[] {
  return samples.split(' ').map((sample, index) => {
    const sign = /\w/.exec(sample)?.[0] ?? '';
    return {
      format: formatsBySample.get(sign) ?? 'decimal',
      template: sample.replace(sign, `%${index + 1}`),
      start: 1,
    };
  });
}

const plainLevels = levelsLike('1. 1. 1. 1. 1. 1. 1. 1. 1.');
const outlineLevels = levelsLike('I. A. 1. a) (1) (a) (i) (a) (i)');
const numberLevels = levelsLike('1) a) i) (1) (a) (i) 1. a. i.');
const legalLevels = plainLevels.map((level, index) => ({
  ...level,
  template: '%1.%2.%3.%4.%5.%6.%7.%8.%9.'.slice(0, 3 * (index + 1)),
}));

const levelsByName = new Map([
  ['AUTONUM', plainLevels],
  ['AUTONUMLGL', legalLevels],
  ['AUTONUMOUT', outlineLevels],
  ['LEGALDEFAULT', legalLevels],
  ['OUTLINEDEFAULT', outlineLevels],
]);

/** By the word after `\*`. For letters and Roman numerals, its first letter gives the case. */
const switchedFormats = new Map([
  ['arabic', 'decimal'],
  ['alphabetic', 'lowerLetter'],
  ['Alphabetic', 'upperLetter'],
  ['roman', 'lowerRoman'],
  ['Roman', 'upperRoman'],
  ['ordinal', 'ordinal'],
  ['cardtext', 'cardinalText'],
  ['ordtext', 'ordinalText'],
]);

/** The counts of one story's fields. Call `next` for each, in order, after its paragraph has taken its own number. */
export class NumberFields {
  /** The three AUTONUM fields share one count, which each shows in its own way. */
  private readonly automatic: List['definition'] = { levels: [] };
  private lastHeadingLevel = 0;
  private readonly listsByName = new Map<string, List>();
  private lastListed: ParagraphFormat['numbering'];

  constructor(private readonly counters: ListCounters) {}

  /** `words` are those of the field's code. */
  next(words: string[], paragraph: ParagraphFormat): string {
    const type = words[0]?.toUpperCase() ?? '';
    return type === 'LISTNUM'
      ? this.nextListed(words, paragraph)
      : this.nextAutomatic(type, words, paragraph);
  }

  private nextAutomatic(type: string, words: string[], { headingLevel }: ParagraphFormat): string {
    this.lastHeadingLevel = headingLevel ?? this.lastHeadingLevel;
    // Body text is counted one level below the last heading that was.
    const levelIndex = Math.min(headingLevel ? headingLevel - 1 : this.lastHeadingLevel, listLevelCount - 1);
    const format = switchedFormatOf(words);
    const levels = levelsByName.get(type) ?? plainLevels;
    const overrides = levels.map((level) => ({ level: { ...level, format: format ?? level.format } }));
    const label = this.counters.nextLabel({ definition: this.automatic, overrides }, levelIndex);
    const separator = argumentOf(words, '\\s')?.charAt(0) || '.';
    const ended = words.some((word) => word.toLowerCase() === '\\e') ? label.replace(/\.$/, '') : label;
    return ended.split('.').join(separator);
  }

  private nextListed(words: string[], { numbering }: ParagraphFormat): string {
    const name = words[1]?.startsWith('\\') ? undefined : words[1]?.toUpperCase();
    // Without a name it goes on with its paragraph's list, one level down, or else with the field before it.
    const nearby = numbering ? { ...numbering, levelIndex: numbering.levelIndex + 1 } : this.lastListed;
    const implied = name === undefined && nearby ? nearby : { list: this.listNamed(name), levelIndex: 0 };
    const statedLevel = Number.parseInt(argumentOf(words, '\\l') ?? '');
    const levelIndex = Math.min(statedLevel >= 1 ? statedLevel - 1 : implied.levelIndex, listLevelCount - 1);
    this.lastListed = { list: implied.list, levelIndex };

    const overrides = [...implied.list.overrides];
    const start = Number.parseInt(argumentOf(words, '\\s') ?? '');
    if (start >= 0) overrides[levelIndex] = { ...overrides[levelIndex], start };
    return this.counters.nextLabel({ ...implied.list, overrides }, levelIndex);
  }

  private listNamed(name = 'NUMBERDEFAULT'): List {
    const levels = levelsByName.get(name) ?? numberLevels;
    const list = this.listsByName.get(name) ?? { definition: { levels }, overrides: [] };
    this.listsByName.set(name, list);
    return list;
  }
}

function argumentOf(words: string[], option: string): string | undefined {
  return words.find((_, index) => words[index - 1]?.toLowerCase() === option);
}

function switchedFormatOf(words: string[]): string | undefined {
  const name = argumentOf(words, '\\*') ?? '';
  return (
    switchedFormats.get(name.charAt(0) + name.slice(1).toLowerCase()) ??
    switchedFormats.get(name.toLowerCase())
  );
}
