// Lists as Word counts them, in DOCX, DOC and RTF alike (ECMA-376 5th edition, part 1, §17.9).
import { bullet } from '../../../document/model.js';
import { formatNumber } from './formats.js';

export const listLevelCount = 9;

/** Word allows a label 255 characters, and a longer one would be repeated for every item. */
const maxTemplateLength = 255;

export interface ListLevel {
  /** A name that `formatNumber` knows, or `bullet`. */
  format: string;
  /** The label, with `%1` to `%9` for the numbers of the levels: `%1.%2)`. */
  template: string;
  start: number;
  /** Counts anew only after one of the first so many levels; 0 is never. By default, after any above it. */
  restartAfter?: number;
  /** Shows the numbers of all levels in digits. */
  legal?: boolean;
}

/** `w:abstractNum`, `LSTF`, `\list`. Lists with the same definition object share one count. */
export interface ListDefinition {
  levels: (ListLevel | undefined)[];
}

export interface LevelOverride {
  level?: ListLevel;
  /** The count begins here at the first item of this list and level. */
  start?: number;
}

/** `w:num`, `LFO`, `\listoverride`: what a paragraph refers to. */
export interface List {
  definition: ListDefinition;
  overrides: (LevelOverride | undefined)[];
}

export function levelOf(list: List, levelIndex: number): ListLevel | undefined {
  return list.overrides[levelIndex]?.level ?? list.definition.levels[levelIndex];
}

/** The counts of one story. Call `nextLabel` for each numbered paragraph, in order. */
export class ListCounters {
  private readonly counts = new Map<ListDefinition, (number | undefined)[]>();
  private readonly usedStarts = new Set<LevelOverride>();

  /** `levelIndex` is 0 at the top. The label is empty where the level shows none or is not defined. */
  nextLabel(list: List, levelIndex: number): string {
    const level = levelOf(list, levelIndex);
    if (!level || levelIndex >= listLevelCount) return '';
    const counts = this.advance(list, levelIndex);
    if (level.format === 'bullet') return level.template.trim() === '' ? '' : bullet;

    const numberAt = (_: string, digit: string): string => {
      const index = Number(digit) - 1;
      const format = levelOf(list, index)?.format ?? 'decimal';
      const inDigits = level.legal && format !== 'decimalZero' && format !== 'none';
      return index > levelIndex ? '' : formatNumber(counts[index] ?? 1, inDigits ? 'decimal' : format);
    };
    const label = level.template.slice(0, maxTemplateLength).replace(/%([1-9])/g, numberAt);
    // Producers also store a symbol font's bullet as the text of a numbered level.
    return label.replace(/[\uf020-\uf0ff]/g, bullet).trim();
  }

  private advance(list: List, levelIndex: number): (number | undefined)[] {
    const counts = this.counts.get(list.definition) ?? [];
    this.counts.set(list.definition, counts);

    for (let index = 0; index <= levelIndex; index++) {
      const override = list.overrides[index];
      const count = counts[index];
      const isOwnLevel = index === levelIndex;
      const startsHere = isOwnLevel && override?.start !== undefined && !this.usedStarts.has(override);
      // A level that was skipped counts as begun: after 1.1 with no 1 before it comes 2.
      if (count === undefined || startsHere) {
        counts[index] = override?.start ?? levelOf(list, index)?.start ?? 1;
        if (override) this.usedStarts.add(override);
      } else if (isOwnLevel) {
        counts[index] = count + 1;
      }
    }
    for (let index = levelIndex + 1; index < counts.length; index++) {
      if (levelIndex < (levelOf(list, index)?.restartAfter ?? index)) counts[index] = undefined;
    }
    return counts;
  }
}
