import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { excerptOf } from '../search/excerpt.js';
import type { Place, Span } from '../search/query.js';
import { endOfLine, shownText } from '../search/text-file.js';
import type { Finding } from './finding/findings.js';
import { gradeOf, reasonFor, type Grade } from './matching/verdicts.js';

export interface NamePlace extends Place {
  path: string;
  /** 0 outside the text. */
  line: number;
  /** `path` is the name of the file, of a folder above it or of a part. For `property`, `text` says which. */
  where: 'text' | 'path' | 'property';
}

export interface NameHit extends NamePlace {
  text: string;
  /** The name as the document has it, and its place in `text`. */
  matched: string;
  matches: Span[];
  match: Grade;
  /** The spelling that it matched. */
  via: string;
  /** Why it is only possible. */
  why: string | null;
  /** Only against an earlier answer. */
  isNew?: boolean;
}

/** A finding whose hit is made only if it is wanted. */
export interface Mention {
  finding: Finding;
  hit(): NameHit;
}

/** Of a very long line, more than an excerpt can show. */
const maxMarginBytes = 1024;
const hitsInPack = 128;

export function hitOf(
  { start, end, verdict, sought }: Finding,
  bytes: Buffer,
  lineStart: number,
  place: NamePlace,
): NameHit {
  const before = shownText(bytes.subarray(Math.max(lineStart, start - maxMarginBytes), start));
  const matched = shownText(bytes.subarray(start, end)).replace(/ +/g, ' ');
  const margin = bytes.subarray(end, end + maxMarginBytes);
  const after = shownText(margin.subarray(0, endOfLine(margin, 0)));
  const { text, matches } = excerptOf(before + matched + after, [
    { start: before.length, end: before.length + matched.length },
  ]);
  const { path, part, page, sheet, row, line, lineInPart, isFromOcr, where } = place;
  const [match, via, why] = [gradeOf(verdict), sought.text, reasonFor(verdict)];
  return {
    path,
    part,
    page,
    sheet,
    row,
    line,
    lineInPart,
    isFromOcr,
    where,
    text,
    matches,
    matched,
    match,
    via,
    why,
  };
}

/** Such as `part old.zip/a.pdf, page 3`, for people to read. */
export function placeInWords({ where, part, sheet, page, row, lineInPart }: NameHit): string[] {
  const place = where !== 'text' ? { part } : { part, sheet, page, row, line: row ? null : lineInPart };
  const words = Object.entries(place).flatMap(([label, value]) => (value ? `${label} ${value}` : []));
  return where === 'text' ? words : [...words, where === 'path' ? 'in the path' : 'in the properties'];
}

/** One person's hits. They are kept compressed, since a million objects would take half a gibibyte. */
export class HitList implements Iterable<NameHit> {
  private readonly packs: Buffer[] = [];
  private loose: NameHit[] = [];

  push(hit: NameHit): void {
    if (this.loose.push(hit) < hitsInPack) return;
    // Copied, because zlib's result is a view of a much larger buffer.
    this.packs.push(Buffer.from(deflateRawSync(JSON.stringify(this.loose), { level: 1 })));
    this.loose = [];
  }

  /** As a JSON array, without unpacking them into objects. */
  *jsonPieces(): Generator<string> {
    yield '[';
    for (const [index, pack] of this.packs.entries())
      yield (index > 0 ? ',' : '') + inflateRawSync(pack).toString().slice(1, -1);
    yield (this.packs.length > 0 && this.loose.length > 0 ? ',' : '') + JSON.stringify(this.loose).slice(1);
  }

  *[Symbol.iterator](): Generator<NameHit> {
    for (const pack of this.packs) yield* JSON.parse(inflateRawSync(pack).toString()) as NameHit[];
    yield* this.loose;
  }
}
