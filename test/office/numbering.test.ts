import { describe, expect, test } from 'vitest';
import { formatNumber, formatOfNfc, formatOfSample } from '../../src/extractors/office/numbering/formats.js';
import { ListCounters } from '../../src/extractors/office/numbering/numbering.js';

describe('number formats', () => {
  test.each([
    ['upperRoman', 1994, 'MCMXCIV'],
    ['lowerRoman', 0, '0'],
    ['lowerLetter', 28, 'bb'],
    ['lowerLetterSequence', 28, 'ab'],
    ['upperLetter', 2_000_000_000, '2000000000'],
    ['upperLetter', 781, '781'],
    ['ordinal', 112, '112th'],
    ['ordinal', 23, '23rd'],
    ['cardinalText', 121, 'One hundred twenty-one'],
    ['ordinalText', 22, 'Twenty-second'],
    ['ordinalText', 40, 'Fortieth'],
    ['decimalZero', 7, '07'],
    ['chicago', 6, '††'],
    ['decimalEnclosedCircle', 20, '⑳'],
    ['decimalEnclosedCircle', 21, '21'],
    ['decimalFullWidth', 10, '１０'],
    ['japaneseCounting', 111, '百十一'],
    ['chineseCounting', 12, '十二'],
    ['chineseCountingThousand', 1010, '一千〇一十'],
    ['chineseLegalSimplified', 12, '壹拾贰'],
    ['ideographZodiacTraditional', 11, '甲戌'],
    ['koreanLegal', 21, '스물하나'],
    ['hebrew1', 115, 'קטו'],
    ['hebrew2', 23, 'תא'],
    ['russianLower', 10, 'к'],
    ['none', 3, ''],
    ['constructor', 3, '3'],
  ])('%s writes %i as "%s"', (format, value, text) => {
    expect(formatNumber(value, format)).toBe(text);
  });

  test('the codes of DOC and RTF name the same formats', () => {
    expect([0, 4, 22, 23, 45, 59, 200, 255].map(formatOfNfc).join(' ')).toBe(
      'decimal lowerLetter decimalZero bullet hebrew1 russianUpper decimal none',
    );
  });

  test('a sample finds its format', () => {
    expect(['1', 'I', 'a', '001, 002, 003, ...', 'α, β, γ, ...', '?'].map(formatOfSample).join(' ')).toBe(
      'decimal upperRoman lowerLetter decimalZero3 lowerGreek decimal',
    );
  });
});

describe('list labels', () => {
  const level = (template, rest = {}) => ({ format: 'decimal', template, start: 1, ...rest });
  const listOf = (...levels) => ({ definition: { levels }, overrides: [] });

  function labels(...items) {
    const counters = new ListCounters();
    return items.map(([list, index]) => counters.nextLabel(list, index)).join(' ');
  }

  const walk = (list, indexes) => labels(...indexes.map((index) => [list, index]));

  test('a level counts anew after one above it', () => {
    expect(walk(listOf(level('%1.'), level('%1.%2')), [0, 1, 1, 0, 1])).toBe('1. 1.1 1.2 2. 2.1');
  });

  test('a skipped level counts as begun', () => {
    expect(walk(listOf(level('%1.'), level('%1.%2')), [1, 0])).toBe('1.1 2.');
  });

  test('a level that never restarts counts through', () => {
    expect(walk(listOf(level('%1.'), level('%2)', { restartAfter: 0 })), [0, 1, 0, 1])).toBe('1. 1) 2. 2)');
  });

  test('legal numbering shows every level in digits', () => {
    const list = listOf(level('%1', { format: 'upperRoman' }), level('%1.%2', { legal: true }));
    expect(walk(list, [0, 1])).toBe('I 1.1');
  });

  test('lists of one definition share a count, and an override restarts it once', () => {
    const first = listOf(level('%1'));
    const second = { ...first, overrides: [{ start: 7 }] };
    expect(labels([first, 0], [{ ...first }, 0], [second, 0], [second, 0], [first, 0])).toBe('1 2 7 8 9');
  });

  test('every bullet is •, and an undefined level has no label', () => {
    expect(walk(listOf(level('o', { format: 'bullet' }), level('\uf0a7')), [0, 1, 2])).toBe('• • ');
  });
});
