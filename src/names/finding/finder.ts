// Finds the names of a list in a text: quickly by their surnames, and then with care around each.
import { keyOf } from '../../search/patterns/letter-forms.js';
import type { Span } from '../../search/query.js';
import { lookAlikesOf } from '../matching/look-alikes.js';
import { maxPiecesOfWord, withoutEnding, type Leniency } from '../matching/same-words.js';
import { titles } from '../spelling/name.js';
import type { Finding } from './findings.js';
import { MailAddresses } from './mail-addresses.js';
import { spareWords, type NameIndex, type Sought } from './name-index.js';
import { inSpacedLetters } from './spaced-letters.js';
import { edgeOfContext, Surroundings } from './surroundings.js';
import { hashOf, WordHashes } from './word-hashes.js';

/** A capitalized word that is somebody's surname, and was no part of any finding. */
export interface LoneSurname {
  hash: number;
  /** The offset after it. */
  end: number;
}

const titleHashes = new Set([...titles].map(hashOf));
/** `Ms van der Berg` */
const titleReach = 3;
const minSpacedLetters = 3;
const maxKnownWords = 100_000;
const none: never[] = [];

export class Finder {
  private readonly addresses: MailAddresses;
  private readonly leniency: Leniency;
  private readonly alternatives = new Map<string, number[]>();

  constructor(
    private readonly index: NameIndex,
    isFromOcr: boolean,
  ) {
    this.addresses = new MailAddresses(index);
    this.leniency = { isFromOcr, near: index.near };
  }

  /** The stretch in which a surname may end, if a word of the span is a part of its name. */
  stretchAround(text: Buffer, { start, end }: Span): Span {
    const { reach } = this.index;
    return { start: edgeOfContext(text, start, -1, reach), end: edgeOfContext(text, end, 1, reach) };
  }

  /**
   * The names whose surname ends in the stretch. One place may be found twice. It also yields nothing for each
   * spelling that it tries in vain, so that the caller can pause.
   */
  *find(text: Buffer, stretch: Span, lone: LoneSurname[] = []): Generator<Finding | undefined> {
    const { start, end } = this.stretchAround(text, stretch);
    const words = new WordHashes(text, start, end);
    const known = this.knownHashesOf(text, words);
    yield* this.addresses.find(text, stretch.start, stretch.end);
    let spacedCount = 0;
    for (let at = 0; at < words.ends.length; at += 1) {
      const wordEnd = words.ends[at] ?? 0;
      spacedCount = wordEnd - (words.ends[at - 1] ?? 0) === 2 ? spacedCount + 1 : 0;
      if (spacedCount === minSpacedLetters - 1) yield* inSpacedLetters(this.index, text, wordEnd);
      if (known[at] !== none && wordEnd > stretch.start && wordEnd <= stretch.end)
        yield* this.findAt(text, words, known, at, lone);
    }
  }

  /** For those of its bearers whom the document names in full. */
  *findAlone(text: Buffer, { end }: LoneSurname, bearers: Sought[]): Generator<Finding | undefined> {
    const around = new Surroundings(text, end, this.stretchAround(text, { start: end, end }));
    for (const sought of bearers) yield around.surnameAlone(sought);
  }

  private *findAt(
    text: Buffer,
    words: WordHashes,
    known: number[][],
    at: number,
    lone: LoneSurname[],
  ): Generator<Finding | undefined> {
    const { starts, ends } = words;
    const end = ends[at] ?? 0;
    const candidates = new Set<Sought>();
    let reach = 0;
    for (const hash of known[at] ?? none) {
      const ownReach = this.index.reachOf(hash);
      if (ownReach > 0) this.addCandidates(candidates, text, words, known, at, hash, ownReach);
      reach = Math.max(reach, ownReach);
    }
    if (reach === 0) return;

    const span = { start: ends[at - reach - 1] ?? words.from, end: ends[at + reach] ?? ends.at(-1) ?? end };
    const around = new Surroundings(text, end, span);
    let isTaken = false;
    for (const sought of candidates) {
      const finding = around.match(sought, this.leniency);
      isTaken ||= finding !== undefined;
      yield finding;
    }
    if (isTaken || isSmall(text, starts[at])) return;
    for (const hash of known[at] ?? none)
      if (this.index.withSurname(hash).length > 0) lone.push({ hash, end });
  }

  private addCandidates(
    candidates: Set<Sought>,
    text: Buffer,
    { starts, hashes }: WordHashes,
    known: number[][],
    at: number,
    surname: number,
    reach: number,
  ): void {
    const { index } = this;
    const add = (some: Sought[]): void => {
      for (const sought of some) candidates.add(sought);
    };
    const isCapitalized = !isSmall(text, starts[at]);
    add(index.withOneWord(surname));
    for (let near = Math.max(at - reach, 0); near <= Math.min(at + reach, hashes.length - 1); near += 1) {
      if (near === at || known[near] === none) continue;
      // `J. A. B. Smith`, and no further: single letters are common.
      const start = starts[near] ?? 0;
      const isLetter = (text[start] ?? 0) < 0x80 && (text[start + 1] ?? 0) < 0x30;
      if (isLetter && !(isCapitalized && Math.abs(near - at) <= reach - spareWords + 1)) continue;
      for (const companion of known[near] ?? none) add(index.withPair(surname, companion));
    }
    for (let near = Math.max(at - titleReach, 0); isCapitalized && near < at; near += 1)
      if (titleHashes.has(hashes[near] ?? 0)) add(index.withSurname(surname));
  }

  /** For each word, the hashes of the list's words that may end with it. */
  private knownHashesOf(text: Buffer, words: WordHashes): number[][] {
    const { index } = this;
    const { starts, ends, hashes } = words;
    const known: number[][] = [];
    for (let at = 0; at < hashes.length; at += 1) {
      let own: number[] = none;
      for (let first = at; first >= 0 && first > at - maxPiecesOfWord; first -= 1) {
        const hash = words.joined(first, at);
        if (index.mayKnow(hash)) own = [...own, hash];
      }
      const lastByte = text[(ends[at] ?? 0) - 1] ?? 0;
      const mayHaveEnding =
        (lastByte === 0x73 || lastByte <= 0x39) &&
        (text[starts[at] ?? 0] ?? 0) > 0x39 &&
        (known[at - 1] !== none || known[at - 2] !== none);
      const mayBeMisspelt = this.leniency.isFromOcr || (index.near && !isSmall(text, starts[at]));
      if (mayHaveEnding || mayBeMisspelt) {
        const others = this.alternativesOf(text.toString('utf8', starts[at], ends[at]));
        if (others.length > 0) own = [...own, ...others];
      }
      known.push(own);
    }
    return known;
  }

  private alternativesOf(word: string): number[] {
    let hashes = this.alternatives.get(word);
    if (hashes) return hashes;
    const key = keyOf(word);
    const keys = [withoutEnding(key), ...(this.leniency.isFromOcr ? lookAlikesOf(key) : none)];
    const all = new Set([...keys.map(hashOf), ...this.index.hashesNear(word)]);
    all.delete(hashOf(key));
    hashes = [...all].filter((hash) => this.index.mayKnow(hash));
    if (this.alternatives.size > maxKnownWords) this.alternatives.clear();
    this.alternatives.set(word, hashes);
    return hashes;
  }
}

/** Whether the word that starts here has only small letters of ASCII, as `long` has and `deLuca` has not. */
function isSmall(text: Buffer, start = 0): boolean {
  let end = start;
  while ((text[end] ?? 0) >= 0x61 && (text[end] ?? 0) <= 0x7a) end += 1;
  const next = text[end] ?? 0;
  return end > start && !(next >= 0x41 && next <= 0x5a);
}
