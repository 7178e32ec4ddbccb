// Who of a list is mentioned where, and who is not.
import { readFileSync } from 'node:fs';
import type { Mirror } from '../mirror/mirror.js';
import { Pacer } from '../mirror/sources/pacer.js';
import { textPathIn } from '../mirror/record/lines.js';
import { locationOf } from '../mirror/sources/walk.js';
import type { ScopeQuery } from '../search/query.js';
import { Scope } from '../search/scope.js';
import { NameIndex } from './finding/name-index.js';
import { OutsideText } from './finding/outside-text.js';
import { stretchesWithSigns } from './finding/signs.js';
import { TextSearch } from './finding/text-search.js';
import type { HitList, Mention, NameHit } from './hits.js';
import type { NameList } from './list/list.js';
import { Near } from './matching/near.js';
import { EarlierHits, type EarlierAnswer } from './since.js';
import { spellingsOf } from './spelling/spellings.js';
import { Tally, type NameEntry } from './tally.js';

export interface NamesAnswer<Hits extends Iterable<NameHit> = NameHit[]> {
  /** One for each of the list's, in its order. */
  names: NameEntry<Hits>[];
  /** How the list was read. */
  understood: string;
  /** The list's own file and its copies, which would be a hit for every name. */
  setAside: string[];
  /** What else limits this answer. */
  notes: string[];
}

/** Its hits are unpacked as they are gone through. */
export type PackedAnswer = NamesAnswer<HitList>;

export interface ReportOptions {
  /** For each name. The counts are of all hits even so. */
  limit?: number;
  near?: boolean;
  since?: EarlierAnswer;
  /** More paths to set aside. */
  except?: string[];
  /** The folder's files. Some have no entry in the record, and their names count too. */
  files?: { path: string }[];
  signal?: AbortSignal;
}

export async function reportOnNames(...request: Parameters<typeof packedReportOn>): Promise<NamesAnswer> {
  return unpacked(await packedReportOn(...request));
}

export function unpacked(answer: PackedAnswer): NamesAnswer {
  return { ...answer, names: answer.names.map((entry) => ({ ...entry, hits: [...entry.hits] })) };
}

export async function packedReportOn(
  mirror: Mirror,
  query: ScopeQuery,
  list: NameList,
  options: ReportOptions = {},
): Promise<PackedAnswer> {
  const { limit = Infinity, except = [], files = [], signal = new AbortController().signal } = options;
  const pacer = new Pacer(signal);
  const { index, tallies } = await prepare(list, options, pacer);
  const scope = new Scope(mirror, query);
  const copies = copiesOfList(mirror, scope, list);
  const setAside = new Set([...copies, ...except]);

  const stretches = index.signs.areTooMany
    ? undefined
    : await stretchesWithSigns(mirror, scope, index.signs.patterns(options.near ?? false), signal);
  const outside = new OutsideText(index);
  const { inParts, lackingCount } = await searchProperties(mirror, scope, outside, pacer);
  const texts = new TextSearch(mirror, index, pacer);
  const { entries } = mirror.record;
  for (const path of [...new Set([...entries.keys(), ...files.map((file) => file.path)])].sort()) {
    if (pacer.isDue()) await pacer.pause();
    if (!scope.holdsPath(path) || setAside.has(path)) continue;
    const entry = entries.get(path);
    const inText = entry?.text
      ? await texts.search(entry, stretches && (stretches.get(textPathIn(entry)) ?? []))
      : [];
    let isDeleted: boolean | undefined;
    for (const mentions of [outside.inPath(path), inParts.get(path) ?? [], inText]) {
      for (const mention of mentions) {
        if ((isDeleted ??= scope.isDeleted(path))) break;
        tallies[mention.finding.sought.person]?.add(mention, path, entry?.fingerprint ?? path, limit);
        if (pacer.isDue()) await pacer.pause();
      }
    }
  }

  let taken = 0;
  const names = list.people.map(({ otherReadings = [] }) => {
    const readings = tallies.slice(taken, (taken += 1 + otherReadings.length));
    return readings.reduce(mostFound).entry((path) => scope.holdsPath(path));
  });
  const sentences = copies.map((path) => ` The list itself, "${path}", is not counted as a hit.`);
  const notes = lackingCount > 0 ? [lackingNote(lackingCount)] : [];
  return { names, understood: list.understood + sentences.join(''), setAside: [...setAside], notes };
}

/** There is a tally for each reading of each person, in the list's order. */
async function prepare(
  { people }: NameList,
  { near, since }: ReportOptions,
  pacer: Pacer,
): Promise<{ index: NameIndex; tallies: Tally[] }> {
  const index = new NameIndex(near ? await Near.load() : undefined);
  const earlier = new Map(since?.names.map(({ name, hits }) => [name, hits]));
  const tallies: Tally[] = [];
  for (const person of people.flatMap((each) => [each, ...(each.otherReadings ?? [])])) {
    const spellings = spellingsOf(person, index.near?.inLatin);
    for (const { text, kind, doubt } of spellings)
      index.add({ text, kind, doubt, person: tallies.length, name: undefined });
    const texts = spellings.map(({ text }) => text);
    tallies.push(new Tally(person.name, texts, since && new EarlierHits(earlier.get(person.name) ?? [])));
    if (pacer.isDue()) await pacer.pause();
  }
  return { index, tallies };
}

async function searchProperties(
  mirror: Mirror,
  scope: Scope,
  outside: OutsideText,
  pacer: Pacer,
): Promise<{ inParts: Map<string, Mention[]>; lackingCount: number }> {
  const inParts = new Map<string, Mention[]>();
  let lackingCount = 0;
  for await (const { path, parts } of mirror.properties.of((each) => scope.holdsPath(each))) {
    if (!parts) lackingCount += 1;
    const mentions: Mention[][] = [];
    for (const part of parts ?? []) {
      mentions.push(outside.inPart(path, part));
      if (pacer.isDue()) await pacer.pause();
    }
    if (mentions.some((some) => some.length > 0)) inParts.set(path, mentions.flat());
  }
  return { inParts, lackingCount };
}

function lackingNote(count: number): string {
  const cause = `The authors and titles of ${count === 1 ? '1 file' : `${count} files`} were not searched, because an earlier release made the text`;
  return `${cause}. Convert the folder again to add them.`;
}

/** The documents tell which code page the list is in. */
function mostFound(best: Tally, other: Tally): Tally {
  return other.counts.exact > best.counts.exact || (best.count === 0 && other.count > 0) ? other : best;
}

export function copiesOfList({ root, record }: Mirror, scope: Scope, { bytes }: NameList): string[] {
  const isCopy = (path: string): boolean => {
    try {
      return bytes?.equals(readFileSync(locationOf(root, { path }))) ?? false;
    } catch {
      // The coverage names a source that cannot be read.
      return false;
    }
  };
  const entries = bytes ? [...record.entries.values((path) => scope.holdsPath(path))] : [];
  return entries
    .filter(({ path, size }) => size === bytes?.length && isCopy(path))
    .map(({ path }) => path)
    .sort();
}
