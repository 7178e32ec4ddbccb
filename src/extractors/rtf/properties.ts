// Small destinations that are read from a tree.
import type { Metadata } from '../../document/model.js';
import type { FormField } from '../office/fields/fields.js';
import { metadataOf } from '../../document/metadata.js';
import {
  childOf,
  childrenOf,
  ownTextOf,
  parameterOf,
  textOf,
  treeVocabularyOf,
  type Group,
} from './group.js';
import { headingLevelOf, headingLevelOfStyle } from '../office/paragraphs/headings.js';

/** `\ffres` of a form field that still has its default (RTF 1.9.1, "Form Fields"). */
const unchangedResult = 25;

export function metadataOfInfo(info: Group): Metadata {
  const unicodeVersions = childrenOf(info, 'upr').flatMap((pair) => childrenOf(childOf(pair, 'ud')));
  const properties = unicodeVersions.concat(childrenOf(info));
  const property = (name: string): Group | undefined => properties.find((group) => group.name === name);
  const numberOf = (word: string): number | undefined => parameterOf(property(word) ?? info, word);
  const metadata = metadataOf({
    title: textOf(property('title')),
    author: textOf(property('author')),
    subject: textOf(property('subject')),
    keywords: textOf(property('keywords')),
    description: textOf(property('doccomm')),
    lastAuthor: textOf(property('operator')),
    revision: numberOf('version')?.toString(),
    created: dateOf(property('creatim')),
    modified: dateOf(property('revtim')),
  });
  const statedPageCount = numberOf('nofpages') ?? 0;
  if (statedPageCount > 0) metadata.statedPageCount = statedPageCount;
  return metadata;
}

function dateOf(group: Group | undefined): Date | undefined {
  const [year, month, day, hour = 0, minute = 0, second = 0] = ['yr', 'mo', 'dy', 'hr', 'min', 'sec'].map(
    (word) => parameterOf(group, word),
  );
  if (!year || !month || !day) return undefined;
  return new Date(Date.UTC(year, month - 1, day, hour, minute, second));
}

export const styleVocabulary = treeVocabularyOf(['s', 'outlinelevel']);

/** Paragraphs repeat the format of their style, but not every producer gives headings `\outlinelevel`. */
export function addHeadingLevels(styleSheet: Group, levels: Map<number, number>): void {
  for (const style of childrenOf(styleSheet)) {
    const number = parameterOf(style, 's');
    const name = ownTextOf(style).split(/[,;]/, 1)[0]!.trim();
    const level = headingLevelOfStyle(name) ?? headingLevelOf(parameterOf(style, 'outlinelevel'));
    if (number !== undefined && level) levels.set(number, level);
  }
}

export function formFieldOf(group: Group): FormField {
  // Word wraps the properties in one more group.
  const form = parameterOf(group, 'fftype') === undefined ? (childrenOf(group)[0] ?? group) : group;
  const stated = parameterOf(form, 'ffres') ?? unchangedResult;
  const result = stated === unchangedResult ? (parameterOf(form, 'ffdefres') ?? 0) : stated;
  return { checked: result !== 0, selected: result, entries: childrenOf(form, 'ffl').map(textOf) };
}
