// Selectors of tags, classes and ids, one within another (Selectors Level 3, §8.1 and §8.2).
import type { XmlElement } from '../markup/xml-tree.js';

/** An element with those around it. */
export interface Lineage {
  element: XmlElement;
  parent?: Lineage;
}

/** From the innermost step outwards. A step is `>`, or the tag, `.class` and `#id` that an element must have. */
export type Selector = string[][];

/** Undefined for one with anything else, such as `:hover`. */
export function selectorOf(written: string): Selector | undefined {
  if (!/^[\w\s.#>-]+$/.test(written)) return undefined;
  const steps = written.match(/>|[^\s>]+/g) ?? [];
  return steps.map((step) => step.split(/(?=[.#])/)).reverse();
}

/** What a step may ask of it. */
export function marksOf({ name, attributes }: XmlElement): string[] {
  const classes = attributes.get('class')?.toLowerCase().split(/\s+/) ?? [];
  return [name, `#${attributes.get('id')?.toLowerCase() ?? ''}`, ...classes.map((each) => `.${each}`)];
}

export function selects(selector: Selector, lineage: Lineage): boolean {
  let candidate: Lineage | undefined = lineage;
  let mayBeFurtherOut = false;
  for (const step of selector) {
    if (step[0] === '>') {
      mayBeFurtherOut = false;
      continue;
    }
    while (candidate && mayBeFurtherOut && !fits(step, candidate.element)) candidate = candidate.parent;
    if (!candidate || !fits(step, candidate.element)) return false;
    candidate = candidate.parent;
    mayBeFurtherOut = true;
  }
  return true;
}

function fits(step: string[], element: XmlElement): boolean {
  const marks = marksOf(element);
  return step.every((mark) => marks.includes(mark));
}
