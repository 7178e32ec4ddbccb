// Gives the headings of a document their levels, by how they differ from each other.
import { median } from '../sorting.js';

/** What is known of a heading. */
export interface Title {
  page: number;
  size: number;
  bold: boolean;
  isCentred: boolean;
  isInCapitals: boolean;
  /** By the tags or the outline. */
  statedLevel: number | undefined;
  /** How many parts its number has; 0 if it has none. */
  depth: number;
}

const maxLevel = 6;
/** Sizes within this share of each other are meant as one. */
const sizeTolerance = 0.04;
/** Among so many headings, a look that stands on one page alone is a cover's or a figure's, and is no level. */
const minManyHeadings = 10;

export function levelsOf(titles: Title[]): number[] {
  const looks = looksOf(titles);
  const isStated = titles.some(({ statedLevel }) => statedLevel !== undefined);
  const levelsOfLooks = isStated ? levelsAmongStated(looks) : levelsByRank(looks, titles);
  const byLook = new Map(
    looks.flatMap((look, index) => look.map((title) => [title, levelsOfLooks[index]!] as const)),
  );
  const levels = titles.map((title) => title.statedLevel ?? byLook.get(title)!);
  return withoutSkips(titles, byNumbers(titles, levels)).map((level) =>
    Math.min(Math.max(level, 1), maxLevel),
  );
}

/** The headings that look alike, the most prominent first. */
function looksOf(titles: Title[]): Title[][] {
  const bySize: Title[][] = [];
  for (const title of titles.toSorted((a, b) => b.size - a.size)) {
    const last = bySize.at(-1);
    if (last && title.size > (1 - sizeTolerance) * last[0]!.size) last.push(title);
    else bySize.push([title]);
  }
  const splitBy = (looks: Title[][], trait: 'isCentred' | 'isInCapitals' | 'bold'): Title[][] =>
    looks.flatMap((look) => [true, false].map((has) => look.filter((title) => title[trait] === has)));
  return splitBy(splitBy(splitBy(bySize, 'isCentred'), 'isInCapitals'), 'bold').filter(
    (look) => look.length > 0,
  );
}

/** Each look is one level under the last before it that counts. */
function levelsByRank(looks: Title[][], titles: Title[]): number[] {
  let level = 1;
  return looks.map((look, index) => {
    const isTitle = index === 0 && look.some(({ page }) => page === titles[0]!.page);
    const recurs = look.some(({ page }) => page !== look[0]!.page);
    return isTitle || recurs || titles.length < minManyHeadings ? level++ : level;
  });
}

/** A look that stated headings have takes their level, and any other goes under the last such look. */
function levelsAmongStated(looks: Title[][]): number[] {
  let above = 0;
  return looks.map((look) => {
    const stated = look.flatMap(({ statedLevel }) => statedLevel ?? []);
    return stated.length === 0 ? above + 1 : (above = median(stated));
  });
}

/** A heading stands one level under the last that is above it, whatever looks other parts of the document have. */
function withoutSkips(titles: Title[], ranks: number[]): number[] {
  const open: { rank: number; level: number }[] = [];
  return ranks.map((rank, index) => {
    while (open.length > 0 && open.at(-1)!.rank >= rank) open.pop();
    const level = titles[index]!.statedLevel ?? Math.min(rank, (open.at(-1)?.level ?? 1) + 1);
    open.push({ rank, level });
    return level;
  });
}

/** `2.1` is one level under `2`, whatever its look. */
function byNumbers(titles: Title[], levels: number[]): number[] {
  const topDepth = titles.reduce((least, { depth }) => Math.min(least, depth || Infinity), Infinity);
  const topLevel = median(levels.filter((_, index) => titles[index]!.depth === topDepth));
  return titles.map(({ depth, statedLevel }, index) =>
    depth > topDepth && statedLevel === undefined ? topLevel + depth - topDepth : levels[index]!,
  );
}
