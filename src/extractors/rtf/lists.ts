// The list tables of Word 97 and the paragraph numbering of Word 6 (RTF 1.9.1, "List Tables" and
// "Bullets and Numbering"), as the lists that all Word formats share.
import { bullet } from '../../document/model.js';
import { formatOfNfc } from '../office/numbering/formats.js';
import {
  listLevelCount,
  type LevelOverride,
  type List,
  type ListDefinition,
  type ListLevel,
} from '../office/numbering/numbering.js';
import {
  childOf,
  childrenOf,
  ownTextOf,
  parameterOf,
  textOf,
  treeVocabularyOf,
  type Group,
} from './group.js';

/** What a `\pn` group says of its paragraph. */
export interface OldNumbering {
  levelIndex: number;
  /** Absent for a paragraph that belongs to a list and has no number. */
  level?: ListLevel;
  /** A level of the document's outline, whose count goes on across other paragraphs. */
  isOutline: boolean;
}

export const listVocabulary = treeVocabularyOf(
  'list listid listlevel levelnfc levelnfcn leveltext levelstartat levelnorestart levellegal'.split(' '),
);

/** Word 6 keeps at most this many characters around a number. */
const maxAffixLength = 32;

const oldFormats = new Map([
  ['pndec', 'decimal'],
  ['pnucltr', 'upperLetter'],
  ['pnlcltr', 'lowerLetter'],
  ['pnucrm', 'upperRoman'],
  ['pnlcrm', 'lowerRoman'],
  ['pnord', 'ordinal'],
  ['pncard', 'cardinalText'],
  ['pnordt', 'ordinalText'],
]);

export class ListTables {
  private readonly definitions = new Map<number | undefined, ListDefinition>();
  private readonly lists = new Map<number | undefined, List>();

  addDefinitions(table: Group): void {
    for (const list of childrenOf(table, 'list')) {
      const levels = childrenOf(list, 'listlevel').map(levelOfGroup);
      this.definitions.set(parameterOf(list, 'listid'), { levels });
    }
  }

  addOverrides(table: Group): void {
    for (const override of childrenOf(table, 'listoverride')) {
      const definition = this.definitions.get(parameterOf(override, 'listid'));
      const overrides = childrenOf(override, 'lfolevel').map(overrideOfGroup);
      if (definition) this.lists.set(parameterOf(override, 'ls'), { definition, overrides });
    }
  }

  /** The list that `\ls` names. */
  get(listNumber: number): List | undefined {
    return this.lists.get(listNumber);
  }
}

function levelOfGroup(group: Group): ListLevel {
  return {
    format: formatOfNfc(parameterOf(group, 'levelnfcn') ?? parameterOf(group, 'levelnfc') ?? 0),
    template: templateOf(ownTextOf(childOf(group, 'leveltext'))),
    start: parameterOf(group, 'levelstartat') ?? 1,
    restartAfter: parameterOf(group, 'levelnorestart') ? 0 : undefined,
    legal: Boolean(parameterOf(group, 'levellegal')),
  };
}

/** `\leveltext` begins with its length, and has the characters 0 to 8 for the numbers of the levels. */
function templateOf(levelText: string): string {
  return levelText
    .slice(1, 1 + levelText.charCodeAt(0))
    .replace(/[\0-\x08]/g, (level) => `%${level.charCodeAt(0) + 1}`);
}

function overrideOfGroup(group: Group): LevelOverride {
  const levelGroup = childOf(group, 'listlevel');
  const level = levelGroup && levelOfGroup(levelGroup);
  const restarts = parameterOf(group, 'listoverridestartat') !== undefined;
  return { level, start: restarts ? (parameterOf(group, 'levelstartat') ?? level?.start) : undefined };
}

/** Undefined where the group only turns numbering off. */
export function oldNumberingOf(group: Group): OldNumbering | undefined {
  const has = (word: string): boolean => parameterOf(group, word) !== undefined;
  if (has('pnlvlcont')) return { levelIndex: 0, isOutline: false };
  if (has('pnlvlblt')) {
    return { levelIndex: 0, isOutline: false, level: { format: 'bullet', template: bullet, start: 1 } };
  }
  const outlineLevel = parameterOf(group, 'pnlvl') ?? 0;
  const isOutline = outlineLevel >= 1 && outlineLevel <= listLevelCount;
  if (!isOutline && !has('pnlvlbody')) return undefined;

  const levelIndex = isOutline ? outlineLevel - 1 : 0;
  const placeholders = Array.from({ length: levelIndex + 1 }, (_, index) => `%${index + 1}`);
  const number = placeholders.slice(parameterOf(group, 'pnprev') ? 0 : -1).join('.');
  const affix = (name: string): string => textOf(childOf(group, name)).slice(0, maxAffixLength);
  const level = {
    format: [...oldFormats].find(([word]) => has(word))?.[1] ?? 'decimal',
    template: affix('pntxtb') + number + affix('pntxta'),
    start: parameterOf(group, 'pnstart') ?? 1,
  };
  return { levelIndex, level, isOutline };
}
