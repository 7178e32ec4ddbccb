// Mail addresses that the list states, and those that are made of a name, such as `john.smith@` and `jsmith@`.
import { keyOf } from '../../search/patterns/letter-forms.js';
import { isBetter, isDoubt, type Verdict } from '../matching/verdicts.js';
import { keyOfGroup, spelledOutKeyOfGroup, type Group, type Name } from '../spelling/name.js';
import { domain, localPart } from '../spelling/spellings.js';
import type { Finding } from './findings.js';
import { nameOfSought, type NameIndex, type Sought } from './name-index.js';
import { hashOf } from './word-hashes.js';

type Owner = Pick<Finding, 'sought' | 'verdict'>;

const atSign = 0x40;
/** RFC 5321, §4.5.3.1. */
const maxLocalPartBytes = 64;
const maxDomainBytes = 255;
const maxKnownAddresses = 10_000;
const localPartAtEnd = new RegExp(`${localPart}$`, 'u');
const domainAtStart = new RegExp(`^${domain}`);

export class MailAddresses {
  private readonly known = new Map<string, Owner[]>();

  constructor(private readonly index: NameIndex) {}

  *find(text: Buffer, from: number, to: number): Generator<Finding> {
    const stretch = text.subarray(0, to);
    for (let at = stretch.indexOf(atSign, from); at >= 0; at = stretch.indexOf(atSign, at + 1)) {
      const local = localPartAtEnd.exec(text.toString('utf8', Math.max(at - maxLocalPartBytes, 0), at))?.[0];
      const host = domainAtStart.exec(text.toString('latin1', at, at + maxDomainBytes))?.[0];
      if (!local || !host) continue;
      const span = { start: at - Buffer.byteLength(local), end: at + host.length };
      for (const sought of this.index.withAddress(local + host)) yield { sought, verdict: 'exact', ...span };
      if (this.known.size > maxKnownAddresses) this.known.clear();
      const owners = this.known.get(local) ?? this.ownersOf(local);
      this.known.set(local, owners);
      for (const owner of owners) yield { ...owner, ...span };
    }
  }

  /** `local` is what stands before the `@`. */
  ownersOf(local: string): Owner[] {
    const pieces = keyOf(local.replace(/\+.*|\d+$/, '')).match(/[\p{L}\d]+/gu) ?? [];
    const letters = pieces.join('');
    // The surname ends the letters and an initial starts them, or the other way round.
    const candidates = new Set<Sought>();
    for (let cut = 1; cut < letters.length; cut += 1) {
      for (const [surname, initial] of [
        [letters.slice(cut), letters.charAt(0)],
        [letters.slice(0, cut), letters.charAt(cut)],
      ] as const)
        for (const sought of this.index.withPair(hashOf(surname), hashOf(initial))) candidates.add(sought);
    }
    for (const sought of this.index.withOneWord(hashOf(letters))) candidates.add(sought);

    return [...candidates].flatMap((sought) => {
      const verdict = verdictOn(pieces, nameOfSought(sought));
      if (!verdict || (sought.doubt && isDoubt(verdict))) return [];
      return { sought, verdict: sought.doubt ?? verdict };
    });
  }
}

function verdictOn(pieces: string[], name: Name): Verdict | undefined {
  // `joh.nsmith` is made of other words.
  if (name.given.length === 0 || pieces.length > name.listed.length + 1 || !isCutAtWords(pieces, name))
    return undefined;
  // `john.a.smith`, for a name that the list has without a middle one.
  const addsInitial = pieces.length === 3 && pieces[1]?.length === 1 && name.middles.length === 0;
  const wanted = [pieces.join(''), ...(addsInitial ? [`${pieces[0]}${pieces[2]}`] : [])];
  let best: Verdict | undefined;
  for (const [letters, verdict] of [...formsOf(name, keyOfGroup), ...formsOf(name, spelledOutKeyOfGroup)])
    if (wanted.includes(letters) && (!best || isBetter(verdict, best))) best = verdict;
  return best;
}

function* formsOf(name: Name, spell: (group: Group) => string): Generator<[string, Verdict]> {
  const given = spell(name.given);
  const middles = name.middles.map(spell);
  const middleInitials = middles.map((middle) => middle.charAt(0)).join('');
  const surname = spell(name.surnames.flat());
  const particles = spell(name.particles);
  for (const last of [particles + surname, surname]) {
    const verdict = last === surname && particles !== '' ? 'shortened' : 'variant';
    for (const middle of ['', middleInitials, middles.join('')]) {
      yield [given + middle + last, verdict];
      yield [last + given + middle, verdict];
      yield [given.charAt(0) + middle + last, 'initial'];
    }
    yield [last + given.charAt(0), 'initial'];
  }
}

function isCutAtWords(pieces: string[], { listed }: Name): boolean {
  const startsAsWord = (piece: string): boolean =>
    piece.length === 1 || listed.some(({ key }) => key.startsWith(piece.charAt(0)));
  return pieces.every(startsAsWord);
}
