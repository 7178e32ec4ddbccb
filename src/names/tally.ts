// Counts and keeps the hits of one person.
import { HitList, type Mention, type NameHit } from './hits.js';
import { gradeOf, type Grade } from './matching/verdicts.js';
import type { EarlierHits } from './since.js';

export interface NameEntry<Hits extends Iterable<NameHit> = NameHit[]> {
  /** As the list has it. */
  name: string;
  count: number;
  /** Those with a hit. Copies of one count once. */
  documents: number;
  /** The same with every copy. */
  files: number;
  /** The first three of those files. */
  paths: string[];
  /** `count`, by how sure the hits are. */
  counts: Record<Grade, number>;
  /** All that was searched for. */
  spellings: string[];
  /** Only against an earlier answer. */
  newCount?: number;
  gone?: NameHit[];
  /** By path and line. */
  hits: Hits;
}

const maxPaths = 3;
const noHits = new HitList();

export class Tally {
  readonly counts: Record<Grade, number> = { exact: 0, variant: 0, possible: 0 };
  count = 0;
  private newCount = 0;
  private files = 0;
  private lastPath?: string;
  /** Made for the first hit, since most of a long list have none. */
  private found?: { paths: string[]; contents: Set<string>; hits: HitList };

  constructor(
    private readonly name: string,
    private readonly spellings: string[],
    private readonly earlier?: EarlierHits,
  ) {}

  /** `content` is the same for the copies of a file. The mentions of one path come together. */
  add(mention: Mention, path: string, content: string, limit: number): void {
    const { paths, contents, hits } = (this.found ??= {
      paths: [],
      contents: new Set(),
      hits: new HitList(),
    });
    if (path !== this.lastPath) {
      this.lastPath = path;
      this.files += 1;
      contents.add(content);
      if (paths.length < maxPaths) paths.push(path);
    }
    this.count += 1;
    this.counts[gradeOf(mention.finding.verdict)] += 1;
    const isListed = this.count <= limit;
    if (!isListed && !this.earlier) return;
    const hit = mention.hit();
    if (this.earlier) hit.isNew = this.earlier.isNew(hit);
    if (hit.isNew) this.newCount += 1;
    if (isListed) hits.push(hit);
  }

  /** A hit outside the scope has not gone. */
  entry(isInScope: (path: string) => boolean): NameEntry<HitList> {
    const { name, count, files, counts, spellings, newCount, earlier } = this;
    const { paths = [], contents, hits = noHits } = this.found ?? {};
    const changes = earlier && { newCount, gone: earlier.gone().filter(({ path }) => isInScope(path)) };
    return { name, count, documents: contents?.size ?? 0, files, paths, counts, spellings, ...changes, hits };
  }
}
