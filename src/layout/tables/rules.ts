// Finds the ruling lines among a page's shapes, and the grids that they make.
import type { Box } from '../placed.js';
import { countOf, mapped } from '../lists.js';
import { sortedBy } from '../sorting.js';

/** A line at `at` on one axis, which reaches from `from` to `to` on the other. */
export interface Rule {
  at: number;
  from: number;
  to: number;
}

/** Each list is sorted by `at`. */
export interface Rules {
  level: Rule[];
  upright: Rule[];
}

/** In points. Lines this close are one, or touch: borders are often drawn in bits, or twice with a gap. */
export const reach = 2.5;
/** A filled rectangle up to this thick is a line. */
const maxThickness = 3.5;
/** Shorter lines are ticks, or parts of letters. */
const minLength = 5;
/** Between a cell's edge and its text. */
const maxPadding = 10;
/** Between lines of one length that nothing connects: a row of about ten lines of text. */
const maxRowHeight = 140;
/** More lines than this are a drawing, and comparing them all would be slow. */
const maxRules = 600;
/** A table has few rules that end in the open. */
const maxLooseShare = 0.3;

const noRules: Rules = { level: [], upright: [] };

export function rulesOf(shapes: Box[]): Rules {
  if (shapes.length === 0) return noRules;
  const level: Rule[] = [];
  const upright: Rule[] = [];
  let fill: Box | undefined;
  for (const shape of shapes) {
    const { left, right, top, bottom } = shape;
    if (bottom - top <= maxThickness || right - left <= maxThickness) {
      if (right - left >= bottom - top) level.push({ at: (top + bottom) / 2, from: left, to: right });
      else upright.push({ at: (left + right) / 2, from: top, to: bottom });
    } else if (!fill || !shadesLineOf(fill, shape)) {
      fill = shape;
      level.push({ at: top, from: left, to: right }, { at: bottom, from: left, to: right });
      upright.push({ at: left, from: top, to: bottom }, { at: right, from: top, to: bottom });
    }
  }
  const rules = { level: merged(level), upright: merged(upright) };
  return rules.level.length + rules.upright.length > maxRules ? noRules : rules;
}

/** Word fills a cell, and then each line of its text once more. */
function shadesLineOf(cell: Box, line: Box): boolean {
  const padding = line.left - cell.left;
  const isInside = line.top > cell.top - 1 && line.bottom < cell.bottom + 1;
  return (
    isInside && padding > -1 && padding < maxPadding && Math.abs(cell.right - line.right - padding) < reach
  );
}

function merged(drawn: Rule[]): Rule[] {
  const bits = sortedBy(drawn, ({ at }) => at);
  const rules: Rule[] = [];
  for (let start = 0, end = 1; start < bits.length; start = end++) {
    while (end < bits.length && bits[end]!.at - bits[start]!.at <= reach) end++;
    const at = bits[(start + end) >> 1]!.at;
    let open: Rule | undefined;
    for (const { from, to } of sortedBy(bits.slice(start, end), ({ from }) => from)) {
      if (open && from <= open.to + reach) open.to = Math.max(open.to, to);
      else rules.push((open = { at, from, to }));
    }
  }
  return rules.filter(({ from, to }) => to - from >= minLength);
}

export function covers({ from, to }: Rule, place: number): boolean {
  return from - reach <= place && place <= to + reach;
}

/** Groups the rules that touch, or that lie under each other with the same ends. The largest group comes first. */
export function gridsOf({ level, upright }: Rules): Rules[] {
  if (level.length < 2) return [];
  const parents = mapped(level.concat(upright), (_, index) => index);
  const rootOf = (index: number): number => {
    while (parents[index] !== index) index = parents[index] = parents[parents[index]!]!;
    return index;
  };
  level.forEach((rule, index) => {
    for (let place = 0; place < upright.length && upright[place]!.at <= rule.to + reach; place++) {
      const { at, from, to } = upright[place]!;
      if (at >= rule.from - reach && from - reach <= rule.at && rule.at <= to + reach)
        parents[rootOf(level.length + place)] = rootOf(index);
    }
    for (let next = index + 1; next < level.length && level[next]!.at - rule.at < maxRowHeight; next++) {
      if (haveSameEnds(rule, level[next]!)) parents[rootOf(next)] = rootOf(index);
    }
  });

  const grids = new Map<number, Rules>();
  level.forEach((rule, index) => {
    const grid = grids.get(rootOf(index)) ?? { level: [], upright: [] };
    grid.level.push(rule);
    grids.set(rootOf(index), grid);
  });
  upright.forEach((rule, place) => grids.get(rootOf(level.length + place))?.upright.push(rule));
  const heightOf = (grid: Rules): number => grid.level.at(-1)!.at - grid.level[0]!.at;
  return [...grids.values()]
    .filter((grid) => grid.level.length > 2 || (grid.level.length === 2 && grid.upright.length > 2))
    .filter(isRegular)
    .sort((a, b) => heightOf(b) - heightOf(a));
}

/** A table's rules end at its edge, or at a rule that goes on. Those of a diagram or a chart end anywhere. */
function isRegular({ level, upright }: Rules): boolean {
  const looseCount = countLoose(level, upright) + countLoose(upright, level);
  return looseCount <= maxLooseShare * (level.length + upright.length);
}

function countLoose(rules: Rule[], across: Rule[]): number {
  const first = Math.min(...mapped(rules, ({ from }) => from)) + reach;
  const last = Math.max(...mapped(rules, ({ to }) => to)) - reach;
  const isOuter = (rule: Rule): boolean => rule.at === rules[0]!.at || rule.at === rules.at(-1)!.at;
  const isHeld = (rule: Rule, end: number): boolean =>
    end <= first ||
    end >= last ||
    across.some(
      ({ at, from, to }) => Math.abs(at - end) <= reach && from < rule.at - reach && to > rule.at + reach,
    );
  return countOf(rules, (rule) => !isOuter(rule) && !(isHeld(rule, rule.from) && isHeld(rule, rule.to)));
}

function haveSameEnds(a: Rule, b: Rule): boolean {
  return Math.abs(a.from - b.from) <= reach && Math.abs(a.to - b.to) <= reach;
}

/** As the text of a right-to-left page is mirrored. */
export function mirrored({ level, upright }: Rules): Rules {
  return {
    level: mapped(level, ({ at, from, to }) => ({ at, from: -to, to: -from })),
    upright: mapped(upright, (rule) => ({ ...rule, at: -rule.at })).reverse(),
  };
}
