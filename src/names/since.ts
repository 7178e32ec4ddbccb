// Compares hits with those of an earlier answer.
import { RequestError } from '../document/errors.js';
import type { NameHit } from './hits.js';

/** What `--json` printed, in this release or an earlier one. */
export interface EarlierAnswer {
  names: { name: string; count: number; hits: NameHit[] }[];
}

/** Call it early: what a user gives may be any JSON. */
export function checkedAnswer(answer: unknown): EarlierAnswer {
  const names = (answer as Partial<EarlierAnswer> | null)?.names;
  const isHit = (hit: NameHit | null): boolean =>
    typeof hit?.path === 'string' && typeof hit.text === 'string';
  const isWhole = (entry: EarlierAnswer['names'][number] | null): boolean =>
    Array.isArray(entry?.hits) && entry.hits.length === entry.count && entry.hits.every(isHit);
  if (Array.isArray(names) && names.every(isWhole)) return { names };
  const remedy = 'Give what "textmill names --json" printed, or an answer without a limit.';
  throw new RequestError('bad_request', `The earlier answer does not list all its hits. ${remedy}`);
}

/** One person's. A hit is known by its document and its words, since its line moves with every edit above it. */
export class EarlierHits {
  private readonly unseen = new Map<string, NameHit[]>();

  constructor(hits: NameHit[]) {
    for (const hit of hits) {
      const same = this.unseen.get(keyOf(hit)) ?? [];
      this.unseen.set(keyOf(hit), same);
      same.push(hit);
    }
  }

  /** Each earlier hit answers for one of today's. */
  isNew(hit: NameHit): boolean {
    return this.unseen.get(keyOf(hit))?.pop() === undefined;
  }

  gone(): NameHit[] {
    return [...this.unseen.values()].flat().map((hit) => ({ ...fieldsOf(hit), ...hit, isNew: undefined }));
  }
}

function keyOf({ path, part, where = 'text', text, matched }: NameHit): string {
  return JSON.stringify([path, part, where, text, matched]);
}

/** Those that an earlier release did not give. */
function fieldsOf({ line, matched }: NameHit): Partial<NameHit> {
  return { where: 'text', row: null, lineInPart: line, isFromOcr: false, via: matched, why: null };
}
