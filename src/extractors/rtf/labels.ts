import { bullet } from '../../document/model.js';
import { NumberFields } from '../office/fields/numbers.js';
import { levelOf, ListCounters, listLevelCount, type List } from '../office/numbering/numbering.js';
import type { OldNumbering } from './lists.js';
import type { ParagraphFormat } from './state.js';
import type { Label } from '../office/paragraphs/paragraph.js';

/** One sign that is no letter or digit, or the `o` that Word draws as a hollow bullet. */
const bulletLike = /^(?:[^\p{L}\p{N}]|o)$/u;

/**
 * The labels of one story. Most producers store each label as it was shown (`\listtext`, `\pntext`), and
 * that is believed. Labels are counted too, for the producers that store none.
 */
export class Labels {
  private readonly counters = new ListCounters();
  private readonly numberFields = new NumberFields(this.counters);
  private readonly outline = emptyList();
  /** Word 6 counts a run of paragraphs that are numbered alike. */
  private run: { key: string; list: List } | undefined;
  /** Stored labels count the items that are deleted or hidden. */
  private storedAreStale = false;

  noteDroppedParagraph(format: ParagraphFormat): void {
    if (format.list) this.storedAreStale = true;
  }

  /** Undefined for a paragraph that is in no list. */
  next(format: ParagraphFormat, storedLabel: string | undefined): Label | undefined {
    const { list, oldNumbering } = format;
    if (!oldNumbering) this.run = undefined;
    const stored = storedLabel?.replaceAll('\t', ' ').trim();
    const levelIndex = Math.min(Math.max(format.listLevel, 0), listLevelCount - 1);
    const level = list && levelOf(list, levelIndex);

    if (list && level) {
      if (stored === undefined && format.storesAllLabels) return { level: levelIndex + 1, text: '' };
      const counted = this.counters.nextLabel(list, levelIndex);
      if (level.format === 'bullet') return { level: levelIndex + 1, text: stored ? bullet : counted };
      return { level: levelIndex + 1, text: stored && !this.storedAreStale ? shown(stored) : counted };
    }
    if (oldNumbering) {
      const counted = this.nextOldLabel(oldNumbering);
      const text = stored && counted !== bullet ? shown(stored) : counted;
      return { level: Math.max(oldNumbering.levelIndex, levelIndex) + 1, text };
    }
    return stored ? { level: levelIndex + 1, text: shown(stored) } : undefined;
  }

  /** The number of a field. Call after `next` for its paragraph. */
  nextOfField(words: string[], { headingLevel, list, listLevel }: ParagraphFormat): string {
    return this.numberFields.next(words, {
      headingLevel,
      numbering: list && { list, levelIndex: Math.max(listLevel, 0) },
    });
  }

  private nextOldLabel({ level, levelIndex, isOutline }: OldNumbering): string {
    if (!level) return '';
    const key = `${level.format} ${level.start} ${level.template}`;
    if (this.run?.key !== key) this.run = { key, list: emptyList() };
    const list = isOutline ? this.outline : this.run.list;
    list.definition.levels[levelIndex] = level;
    return this.counters.nextLabel(list, levelIndex);
  }
}

function emptyList(): List {
  return { definition: { levels: [] }, overrides: [] };
}

function shown(storedLabel: string): string {
  return bulletLike.test(storedLabel) ? bullet : storedLabel;
}
